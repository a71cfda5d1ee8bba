using Carryover.Core.Requirements;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

internal readonly record struct Labor(double PaidHours, double Cost)
{
    public static Labor operator +(Labor a, Labor b) => new(a.PaidHours + b.PaidHours, a.Cost + b.Cost);
}

/// <summary>A staffing period by period, with all its pay shared out over the open periods.</summary>
/// <param name="ForCustomers">On duty, off break and not on a task.</param>
/// <param name="Paid">Adds up to the schedule's hours and cost.</param>
internal sealed record PeriodLabor(int[] ForCustomers, Labor[] Paid);

/// <summary>
/// Who is at work when, and at what price: what a method makes of a forecast, or what a user brought.
/// </summary>
/// <param name="Method">Null for what a user brought.</param>
/// <param name="Schedule">It has no shifts where staff were given by period.</param>
/// <param name="ToCover">The people on duty that it had to provide, tasks included.</param>
/// <param name="ForCustomers">On duty, off break and not on a task.</param>
/// <param name="Shrinkage">The share of the time that each of those is away.</param>
internal sealed record Staffing(
    StaffingMethod? Method,
    Schedule Schedule,
    int[] ToCover,
    int[] ForCustomers,
    double Shrinkage
)
{
    /// <summary>Null for what a user brought.</summary>
    public StaffRequirements? Requirements { get; init; }

    /// <summary>Where a user gave staff by period: what each period is paid.</summary>
    public Labor[]? GivenLabor { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Who works the shifts, at a site with people.</summary>
    public Roster? Roster { get; init; }

    public int[] Serving() =>
        Array.ConvertAll(ForCustomers, staff => Core.Requirements.Shrinkage.Serving(staff, Shrinkage));

    /// <summary>A shift belongs to the day on which it starts, or to the first if that is earlier.</summary>
    public Labor[] LaborByDay(Duties duties)
    {
        var timeline = duties.Timeline;
        var days = new Labor[timeline.Days];
        foreach (var (start, _, labor) in Stretches(duties))
        {
            days[Math.Clamp(timeline.DayAt(start), 0, days.Length - 1)] += labor;
        }

        return days;
    }

    /// <summary>
    /// Each shift is spread over the open periods that it meets, its cost by their rates of pay, or booked on the
    /// nearest.
    /// </summary>
    public PeriodLabor ByPeriod(Duties duties)
    {
        int length = duties.Timeline.PeriodMinutes;
        var paid = new Labor[duties.Open.Length];
        List<int> open = [.. Enumerable.Range(0, paid.Length).Where(period => duties.Open[period])];
        foreach (var (start, end, labor) in open.Count > 0 ? Stretches(duties) : [])
        {
            int from = Math.Min(FirstFrom(start / length), open.Count - 1);
            int to = Math.Max(FirstFrom((end + length - 1) / length), from + 1);
            var periods = open[from..to];
            double rates = periods.Sum(period => duties.Rates[period]);
            foreach (int period in periods)
            {
                paid[period] += new Labor(labor.PaidHours / periods.Count, labor.Cost * duties.Rates[period] / rates);
            }
        }

        return new(ForCustomers, paid);

        int FirstFrom(int period) => open.BinarySearch(period) is var found && found >= 0 ? found : ~found;
    }

    /// <summary>All that is paid: shifts, or else single periods.</summary>
    private IEnumerable<(int Start, int End, Labor Labor)> Stretches(Duties duties)
    {
        if (Schedule.Shifts.Length > 0)
        {
            return Schedule.Shifts.Zip(Schedule.CostEach, (shift, cost) =>
                (
                    shift.StartMinute,
                    shift.EndMinute,
                    new Labor(shift.Count * (shift.PaidMinutes / 60.0), shift.Count * cost)
                )
            );
        }

        var timeline = duties.Timeline;
        double[] hours = Array.ConvertAll(Schedule.OnDuty, staff => staff * timeline.PeriodHours);
        double hoursAtTheWage = hours.Zip(duties.Rates, (paid, rate) => paid * rate).Sum();
        double wage = hoursAtTheWage > 0 ? Schedule.Cost / hoursAtTheWage : 0;
        var periods = GivenLabor ?? hours.Zip(duties.Rates, (paid, rate) => new Labor(paid, paid * rate * wage));
        return periods.Select(
            (labor, period) => (period * timeline.PeriodMinutes, (period + 1) * timeline.PeriodMinutes, labor)
        );
    }
}
