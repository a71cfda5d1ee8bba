using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>Everything that can be set for one site.</summary>
internal sealed record SiteSettings
{
    public ForecastOptions Forecast { get; init; } = new();

    public StaffingRules Rules { get; init; } = new();

    public StaffingMethod Method { get; init; } = StaffingMethod.Effective;

    /// <summary>With none, staff follow the requirements.</summary>
    public IReadOnlyList<ShiftType> Shifts { get; init; } = ShiftType.Defaults;

    public double Wage { get; init; } = 1;

    public double SolverEffort { get; init; } = 1;

    /// <summary>How often the horizon is simulated; null leaves it to the simulator.</summary>
    public int? Replicates { get; init; }

    public ShiftProblem ShiftsFor(Timeline timeline, bool[] open, int[] required) => new(timeline, open, required, Shifts) { Wage = Wage, SolverEffort = SolverEffort };

    public int[] Serving(Schedule schedule) => Array.ConvertAll(schedule.OnDuty, staff => Shrinkage.Serving(staff, Rules.Shrinkage));
}
