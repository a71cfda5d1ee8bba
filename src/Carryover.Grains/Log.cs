using Microsoft.Extensions.Logging;

namespace Carryover.Grains;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Job {JobId}: attending to {Missing} of {Units} units")]
    public static partial void JobAttended(this ILogger log, string jobId, int missing, int units);

    [LoggerMessage(LogLevel.Information, "Job {JobId} is done")]
    public static partial void JobDone(this ILogger log, string jobId);

    [LoggerMessage(LogLevel.Warning, "Job {JobId}: its coordinator stopped and will be started again")]
    public static partial void CoordinatorFaulted(this ILogger log, Exception error, string jobId);

    [LoggerMessage(LogLevel.Warning, "Job {JobId}: unit {Unit} will be tried again")]
    public static partial void UnitFaulted(this ILogger log, Exception error, string jobId, int unit);

    [LoggerMessage(LogLevel.Error, "Job {JobId}: unit {Unit} is held up: {Cause}")]
    public static partial void UnitHeldUp(this ILogger log, string jobId, int unit, string cause);

    [LoggerMessage(LogLevel.Error, "Job {JobId}: unit {Unit} is set aside: {Reason}")]
    public static partial void UnitSetAside(this ILogger log, string jobId, int unit, string reason);
}
