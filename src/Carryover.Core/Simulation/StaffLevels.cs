namespace Carryover.Core.Simulation;

/// <summary>Staffing as the queue sees it. One closed period without end follows the timeline.</summary>
internal sealed class StaffLevels
{
    public StaffLevels(int periodMinutes, bool[] open, int[] staff, double waitLimitSeconds)
    {
        Periods = open.Length;
        PeriodMs = periodMinutes * 60_000;
        WaitLimitMs = (int)Math.Round(waitLimitSeconds * 1000);
        Servers = new int[Periods + 1];
        int lastOpen = 0;
        for (int period = 0; period <= Periods; period++)
        {
            bool isOpen = period < Periods && open[period];
            lastOpen = isOpen ? staff[period] : lastOpen;
            Servers[period] = isOpen ? lastOpen : Math.Max(1, lastOpen);
        }

        MostServers = Servers.Max();
    }

    public int Periods { get; }

    public int PeriodMs { get; }

    public int WaitLimitMs { get; }

    /// <summary>
    /// The staff of an open period. After closing, the last open period's, and at least one, stay to clear the queue.
    /// </summary>
    public int[] Servers { get; }

    public int MostServers { get; }
}
