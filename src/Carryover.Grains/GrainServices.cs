using Carryover.Storage;

namespace Carryover.Grains;

/// <summary>What a process keeps for its grains. It outlives any one silo, since a silo that was lost is replaced.</summary>
internal sealed record GrainServices(JobStore Jobs, ResultStore Results, ComputePool Compute, Intake Intake)
{
    public static GrainServices Start(Database database, int? threads = null)
    {
        var services = new GrainServices(new(database), new(database), new(threads), new());
        Instruments.Observe(services.Compute);
        return services;
    }
}
