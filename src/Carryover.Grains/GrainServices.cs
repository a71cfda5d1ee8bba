using Carryover.Contracts;
using Carryover.Storage;

namespace Carryover.Grains;

/// <summary>What a process keeps for its grains. It outlives any one silo, since a lost silo is replaced.</summary>
internal sealed record GrainServices(
    JobStore Jobs,
    ResultStore Results,
    ComputePool Compute,
    RunningUnits RunningUnits,
    OpenWork OpenWork
)
{
    /// <summary>How often a slow unit tells its coordinator that it is still at work.</summary>
    public TimeSpan ReportEvery { get; init; } = TimeSpan.FromSeconds(10);

    public static GrainServices Start(Database database, OpenWork openWork, int? threads = null)
    {
        var services = new GrainServices(new(database), new(database), new(threads), new(), openWork);
        Instruments.Observe(services.Compute);
        return services;
    }
}
