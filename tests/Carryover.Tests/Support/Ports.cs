using System.Net;
using Carryover.Server.Hosting;

namespace Carryover.Tests.Support;

internal static class Ports
{
    private static int _last = 20_000 + (Environment.ProcessId % 100 * 100);

    /// <summary>
    /// Below the range that the system hands to outgoing connections, so it is still free after a server's restart.
    /// </summary>
    public static int Free()
    {
        while (true)
        {
            try
            {
                return OrleansHost.ProbePort(IPAddress.Loopback, Interlocked.Increment(ref _last));
            }
            catch (System.Net.Sockets.SocketException)
            {
                // Taken; try the next.
            }
        }
    }
}
