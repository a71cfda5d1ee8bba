using Microsoft.Extensions.Logging;

namespace Carryover.Server.Hosting;

internal static partial class ServerLog
{
    [LoggerMessage(LogLevel.Information, "Joined the cluster")]
    public static partial void Joined(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "Cannot join the cluster yet: {Reason}")]
    public static partial void CannotJoin(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Warning, "Declared dead, or missing from the membership table; joining afresh")]
    public static partial void Rejoining(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "Out of reach: {Reason}")]
    public static partial void OutOfReach(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Information, "Taking no new units, and waiting up to {Seconds} s for those under way")]
    public static partial void Draining(this ILogger log, double seconds);

    [LoggerMessage(LogLevel.Error, "A request failed")]
    public static partial void RequestFailed(this ILogger log, Exception error);
}
