using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Time;
using Carryover.Planning.Shifts;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Sites;

/// <summary>Everything that can be set for one site.</summary>
internal sealed record SiteSettings
{
    public ForecastOptions Forecast { get; init; } = new();

    public StaffingRules Rules { get; init; } = new();

    /// <summary>Null leaves it to the command: verified for a plan, effective for requirements alone.</summary>
    public StaffingMethod? Method { get; init; }

    public TargetScope Scope { get; init; }

    /// <summary>The service level that no period may fall below in a verified plan; null for half the target.</summary>
    public double? PeriodFloor { get; init; }

    /// <summary>With none, staff follow the requirements.</summary>
    public IReadOnlyList<ShiftType> Shifts { get; init; } = ShiftType.Defaults;

    public double Wage { get; init; } = 1;

    public double SolverEffort { get; init; } = 1;

    /// <summary>How often the horizon is simulated; null leaves it to the simulator.</summary>
    public int? Replicates { get; init; }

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

    public ShiftProblem ShiftsFor(Timeline timeline, bool[] open, int[] required) =>
        new(timeline, open, required, Shifts) { Wage = Wage, SolverEffort = SolverEffort };

    public int[] Serving(Schedule schedule) =>
        Array.ConvertAll(schedule.OnDuty, staff => Shrinkage.Serving(staff, Rules.Shrinkage));
}
