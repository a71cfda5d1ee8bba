using Carryover.Core.Queueing;

namespace Carryover.Core.Requirements;

/// <summary>What each open period's staff must satisfy.</summary>
public sealed record StaffingRules
{
    /// <summary>The service to deliver. Default: 80% within 20 seconds, the call centre's convention.</summary>
    public ServiceTarget Target { get; init; } = new(0.8, 20);

    /// <summary>The mean patience that requirements allow for, by Erlang A. Default: none, which is Erlang C.</summary>
    public double? PatienceSeconds { get; init; }

    /// <summary>
    /// The share of scheduled staff who are not serving, for absence, training and the like: 0 (the default) to 0.95.
    /// </summary>
    public double Shrinkage
    {
        get;
        init => field = Require.InRange(value, 0, 0.95);
    }

    /// <summary>The most of their time that staff may spend serving: 0.05 to 1 (the default, no cap).</summary>
    public double MaxOccupancy
    {
        get;
        init => field = Require.InRange(value, 0.05, 1);
    } = 1;

    /// <summary>The least staff serving while open: 0 (the default) to 20,000.</summary>
    public int MinStaff
    {
        get;
        init => field = Require.InRange(value, 0, Limits.Staff);
    }
}
