namespace Carryover.Server.Jobs;

/// <summary>The silos that work on a store's jobs.</summary>
internal interface IJobRunner
{
    /// <summary>Gets a coordinator to attend to a job.</summary>
    Task Wake(string job);

    /// <summary>Asked of the coordinator, since a store that takes no writes could not hold the answer.</summary>
    Task<string?> WhyStalled(string job);
}
