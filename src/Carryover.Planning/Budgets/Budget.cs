using Carryover.Planning.Judging;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Budgets;

/// <summary>What all the sites of a plan may use together, overtime included: paid hours, or money.</summary>
internal sealed record Budget(double Amount, bool IsHours)
{
    // A search knows overtime only from its own simulation, so it leaves room for a report to find this much more.
    private const double SpareShareOfOvertime = 0.1;

    public double UseOf(Labor labor) => IsHours ? labor.PaidHours : labor.Cost;

    public double UseOf(Outcome outcome) =>
        IsHours ? outcome.ScheduledHours + outcome.Service.OvertimeHours : outcome.Cost;

    /// <summary>What has to be set aside for a staffing.</summary>
    public double RoomFor(CurvePoint point) =>
        UseOf(point.Scheduled) + ((1 + SpareShareOfOvertime) * UseOf(point.Overtime));

    public string InWords(double amount) => IsHours ? $"{amount:#,0.#} hours" : $"{amount:#,0.##}";
}
