using Carryover.Core;
using Carryover.Core.Requirements;
using Carryover.Planning.Shifts;

namespace Carryover.Planning;

/// <summary>What a verified plan has to deliver, and with which shifts. The defaults are the command line's.</summary>
public sealed record PlanOptions
{
    /// <summary>The target and limits. At least one person serves while the site is open.</summary>
    public StaffingRules Rules
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Rules));
    } = new();

    /// <summary>The shifts on offer; with none, staff are set period by period. Default: 4, 6 and 8 hours.</summary>
    public IReadOnlyList<ShiftType> Shifts
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Shifts));
    } = ShiftType.Defaults;

    /// <summary>The cost of a paid hour: 0.01 to a million. Default: 1.</summary>
    public double Wage
    {
        get;
        init => field = Require.InRange(value, 0.01, 1e6, nameof(Wage));
    } = 1;

    /// <summary>The least service level of any period: 0 to 0.999. Default: three quarters of the target.</summary>
    public double? PeriodFloor
    {
        get;
        init => field = value is { } share ? Require.InRange(share, 0, 0.999, nameof(PeriodFloor)) : null;
    }

    /// <summary>The chance with which each day has to meet the target: 0.5 to 0.99. Default: on average.</summary>
    public double? Confidence
    {
        get;
        init => field = value is { } chance ? Require.InRange(chance, 0.5, 0.99, nameof(Confidence)) : null;
    }

    /// <summary>Picks the simulated customers. The same input and seed give the same plan. Default: 1.</summary>
    public long Seed { get; init; } = 1;
}
