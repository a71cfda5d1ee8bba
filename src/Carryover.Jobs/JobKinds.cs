using Carryover.Core;

namespace Carryover.Jobs;

/// <summary>The kinds of job that a process knows. The first is what a request without a kind means.</summary>
internal sealed class JobKinds(params JobKind[] all)
{
    public static JobKinds Standard { get; } =
        new(
            PlanJob.Kind,
            ExperimentJob.Kind,
            BacktestJob.Kind,
            ScheduleJob.Kind,
            RosterJob.Kind,
            CheckJob.Kind,
            AdjustJob.Kind
        );

    public IReadOnlyList<JobKind> All => all;

    public string[] FileFields { get; } = [.. all.SelectMany(kind => kind.FileFields).Distinct()];

    public IJob Open(string kind, byte[] spec)
    {
        var known = Array.Find(all, candidate => candidate.Name == kind)
            ?? throw new PlanningException($"this Carryover has no jobs of the kind '{kind}'; upgrade it");
        return known.Open(spec);
    }
}
