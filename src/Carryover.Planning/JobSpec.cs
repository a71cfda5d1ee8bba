using Carryover.Planning.Experiments;

namespace Carryover.Planning;

/// <summary>What the units of a job have in common.</summary>
/// <param name="Sites">The name of each site, in the order of the inputs.</param>
/// <param name="Warnings">About the files and settings as a whole.</param>
internal sealed record JobSpec(string[] Sites, string[] Warnings)
{
    /// <summary>A backtest's weeks; each site has a unit for each.</summary>
    public int? Weeks { get; init; }

    /// <summary>An experiment's design.</summary>
    public Design? Design { get; init; }
}
