using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning;

/// <summary>A site's shifts, and what they delivered on simulated days that the search had not seen.</summary>
public sealed class PlanResult
{
    private readonly SitePlan _plan;

    internal PlanResult(SitePlan plan) => _plan = plan;

    /// <summary>The demand that was planned for. Its timeline gives the times of periods and shifts.</summary>
    public Forecast Forecast => _plan.Forecast;

    /// <summary>The shifts, their paid hours, and the people on duty in each period.</summary>
    public Schedule Schedule => _plan.Schedule;

    /// <summary>The people serving in each period: those on duty less shrinkage, to the nearest person.</summary>
    public IReadOnlyList<int> Staff => _plan.Serving;

    /// <summary>Of the shifts, and of the overtime that finishing with customers is expected to take.</summary>
    public double Cost => _plan.Outcomes[0].Cost;

    /// <summary>For each period, each day and the whole plan.</summary>
    public ServiceReport Service => _plan.Service;

    /// <summary>
    /// The verdict: each day meets the target and each period the floor. If not, <see cref="Warnings"/> says where.
    /// </summary>
    public bool MeetsTarget => _plan.Outcomes[0].Status() == Status.Ok;

    /// <summary>What a planner should check. The wording may change.</summary>
    public IReadOnlyList<string> Warnings => _plan.Warnings;
}
