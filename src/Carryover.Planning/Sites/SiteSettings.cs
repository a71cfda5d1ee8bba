using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Time;
using Carryover.Planning.Control;
using Carryover.Planning.Judging;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>So many people at some times of the week. A task has a name.</summary>
internal sealed record StaffAtTimes(WeeklyTimes When, int Staff, string Name = "");

/// <summary>
/// Everything that can be set for one site. A property's default is what stored jobs that lack it were made with; new
/// jobs start from <see cref="ForNewJobs"/>.
/// </summary>
internal sealed record SiteSettings
{
    public const double Half = 0.5;
    public const double ThreeQuarters = 0.75;

    public static SiteSettings ForNewJobs { get; } =
        new() { FloorShareOfTarget = ThreeQuarters, MinStaffUnlessSet = 1 };

    public ForecastOptions Forecast { get; init; } = new();

    public StaffingRules Rules { get; init; } = new();

    /// <summary>Null leaves it to the command: verified for a plan, effective for requirements alone.</summary>
    public StaffingMethod? Method { get; init; }

    public TargetScope Scope { get; init; }

    /// <summary>The chance with which each day has to meet the target; null for on average.</summary>
    public double? Confidence { get; init; }

    /// <summary>The service level that no period may fall below; null for <see cref="FloorShareOfTarget"/>.</summary>
    public double? PeriodFloor { get; init; }

    public double FloorShareOfTarget { get; init; } = Half;

    public bool IsFloorSet { get; init; }

    /// <summary>Applies where neither the rules' minimum nor one by time does.</summary>
    public int MinStaffUnlessSet { get; init; }

    public IReadOnlyList<StaffAtTimes> MinStaffByTime { get; init; } = [];

    /// <summary>People on duty who are not serving.</summary>
    public IReadOnlyList<StaffAtTimes> Tasks { get; init; } = [];

    /// <summary>When service is faster or slower than the history's handle times.</summary>
    public IReadOnlyList<PaceAtTimes> Paces { get; init; } = [];

    /// <summary>With none, staff follow the requirements.</summary>
    public IReadOnlyList<ShiftType> Shifts { get; init; } = ShiftType.Defaults;

    public int? MaxStarts { get; init; }

    public double Wage { get; init; } = 1;

    /// <summary>The times that are paid more than the wage.</summary>
    public IReadOnlyList<PayAtTimes> Pay { get; init; } = [];

    /// <summary>What an hour of one customer's waiting costs.</summary>
    public double? WaitingCost { get; init; }

    /// <summary>What a customer costs who hangs up or is turned away.</summary>
    public double? LostCost { get; init; }

    /// <summary>The customers that one person serves in an hour, by the rule of thumb.</summary>
    public double? PerStaffHour { get; init; }

    public DayOfWeek WeekStarts { get; init; } = DayOfWeek.Monday;

    /// <summary>Skills that must be on duty. They apply only where there are people.</summary>
    public IReadOnlyList<SkillNeed> Needs { get; init; } = [];

    public RosterWeights RosterWeights { get; init; } = new();

    public ControlOptions Control { get; init; } = new();

    public double SolverEffort { get; init; } = 1;

    /// <summary>How often the horizon is simulated; null goes on until the verdict is clear.</summary>
    public int? Replicates { get; init; }

    /// <summary>
    /// With a limit on starts a proof is seldom reached, and not worth its time for a mere comparison.
    /// </summary>
    public double EffortBesideThePlan() => MaxStarts is null ? SolverEffort : SolverEffort / 20;

    /// <summary>For the steps that give a formula's own answer, to which only a minimum that was set applies.</summary>
    public SiteSettings WithoutDefaultMinStaff() => this with { MinStaffUnlessSet = 0 };

    public SiteSettings OnAverage() => this with { Confidence = null };

    public PayRates PayOn(Timeline timeline) => Pay.Count == 0 ? PayRates.Plain : new(timeline, Pay, Forecast);

    /// <summary>Null if neither cost is set.</summary>
    public CustomerCosts? CustomerCosts() =>
        WaitingCost is null && LostCost is null ? null : new(WaitingCost ?? 0, LostCost ?? 0);

    /// <summary>The service level that each period is held to.</summary>
    public double Floor() => Scope == TargetScope.Period ? Rules.Target.Share : FloorBesideTheTarget();

    /// <summary>Total cost takes the target's place, so it has only a floor that was asked for.</summary>
    public double FloorBesideTheTarget()
    {
        double target = Rules.Target.Share;
        bool hasFloor = IsFloorSet || Method != StaffingMethod.TotalCost;
        return hasFloor ? Math.Min(target, PeriodFloor ?? (target * FloorShareOfTarget)) : 0;
    }

    /// <summary>
    /// The formulas allow for patience only where a user has asked for it; left to the history, it enters the
    /// simulation alone.
    /// </summary>
    public StaffingRules RulesFor(Forecast forecast) =>
        Forecast.Customers.Patience == PatienceSource.Auto
            ? Rules
            : Rules with
            {
                PatienceSeconds = forecast.Customers.PatienceSeconds,
            };
}
