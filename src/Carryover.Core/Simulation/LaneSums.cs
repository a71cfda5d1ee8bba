using Carryover.Core.Queueing;

namespace Carryover.Core.Simulation;

/// <summary>One replicate's customers over some periods.</summary>
internal record struct LaneSums(long InTime, long Arrived, long Abandoned, long TurnedAway, long Wait)
{
    public void Add(LaneCounts counts, int cell)
    {
        InTime += counts.InTime[cell];
        Arrived += counts.Arrived[cell];
        Abandoned += counts.Abandoned[cell];
        TurnedAway += counts.TurnedAway[cell];
        Wait += counts.Wait[cell];
    }

    public readonly bool Meets(ServiceTarget target) =>
        Arrived == 0
        || target.IsMetBy(
            (double)InTime / Arrived,
            Wait / 1000.0 / Arrived,
            (double)Abandoned / Arrived,
            (double)TurnedAway / Arrived
        );
}
