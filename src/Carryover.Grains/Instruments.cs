using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Carryover.Core;

namespace Carryover.Grains;

/// <summary>The metrics of jobs and units, and the way that a trace follows a call to another grain.</summary>
internal static class Instruments
{
    private const string TraceKey = "carryover.trace";

    // With at most so many units and replicates traced, a job's trace has a few thousand spans however large the job
    // is.
    private const int MostUnitsTraced = 100,
        MostReplicatesTraced = 6;

    private static readonly Counter<long> UnitsFinished = Telemetry.Meter.CreateCounter<long>(
        "carryover.units.finished",
        "{unit}",
        "Units whose result was stored"
    );
    private static readonly Counter<long> Retries = Telemetry.Meter.CreateCounter<long>(
        "carryover.unit.retries",
        "{unit}",
        "Units that were started again"
    );
    private static readonly Counter<long> JobsFinished = Telemetry.Meter.CreateCounter<long>(
        "carryover.jobs.finished",
        "{job}",
        "Jobs that were completed"
    );
    private static readonly ConcurrentDictionary<Dispatcher, bool> Dispatchers = new();

    public static void Observe(ComputePool compute)
    {
        Telemetry.Meter.CreateObservableGauge(
            "carryover.units.pending",
            () => Dispatchers.Keys.Sum(job => job.Pending),
            "{unit}",
            "Unfinished units of the jobs coordinated here"
        );
        Telemetry.Meter.CreateObservableGauge(
            "carryover.compute.queued",
            () => compute.Queued,
            "{task}",
            "Pieces of work queued or running on the compute threads"
        );
        Telemetry.Meter.CreateObservableGauge(
            "carryover.compute.threads",
            () => compute.Threads,
            "{thread}",
            "Compute threads"
        );
    }

    public static void DispatchStarted(Dispatcher dispatcher)
    {
        Dispatchers[dispatcher] = true;

        // A counter that has never been added to is not exported, and a dashboard could not tell none from no data.
        Retries.Add(0);
    }

    public static void DispatchEnded(Dispatcher dispatcher) => Dispatchers.TryRemove(dispatcher, out _);

    public static void UnitFinished(string kind, bool failed) =>
        UnitsFinished.Add(1, new("kind", kind), new("outcome", failed ? "failed" : "ok"));

    public static void UnitRetried() => Retries.Add(1);

    public static void JobFinished(string kind) => JobsFinished.Add(1, new KeyValuePair<string, object?>("kind", kind));

    public static void TraceUnit(int unit, int units) =>
        PassTrace(unit % ((units + MostUnitsTraced - 1) / MostUnitsTraced) == 0);

    public static void TraceReplicate(int replicate) => PassTrace(replicate < MostReplicatesTraced);

    /// <summary>The called grain's span, if its caller passed the trace on.</summary>
    public static Activity? Span(string name)
    {
        Activity.Current = null;
        return Telemetry.Continue(name, RequestContext.Get(TraceKey) as string);
    }

    private static void PassTrace(bool isTraced)
    {
        if (isTraced && Activity.Current?.Id is { } parent)
        {
            RequestContext.Set(TraceKey, parent);
        }
        else
        {
            RequestContext.Remove(TraceKey);
        }
    }
}
