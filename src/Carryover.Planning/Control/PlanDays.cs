using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Control;

/// <summary>Cuts one day out of a plan.</summary>
internal static class PlanDays
{
    public static Forecast Of(Forecast plan, int day)
    {
        var timeline = plan.Timeline;
        var alone = new Timeline(timeline.FirstDay.AddDays(day), 1, timeline.PeriodMinutes, timeline.Clock);
        int first = timeline.PeriodsOf(day).From;
        var customers = plan.Customers;
        return new(alone, Cut(plan.Open), Cut(plan.Arrivals), Cut(plan.HandleSeconds))
        {
            Customers = customers with
            {
                DayVariation = customers.VariationOn(day),
                DayVariations = null,
                DayCorrelation = 0,
                PeriodVariation = CutIfAny(customers.PeriodVariation),
                MorningWeights = CutIfAny(customers.MorningWeights),
                RestVariation = CutIfAny(customers.RestVariation),
                SitePace = CutIfAny(customers.SitePace),
            },
            Low = CutIfAny(plan.Low),
            High = CutIfAny(plan.High),
            StartsEmpty = plan.StartsEmpty,
        };

        // After a clock change that is no whole number of periods, the day alone may have one period more.
        T[] Cut<T>(T[] values) =>
            [.. Enumerable.Range(first, alone.Count).Select(period => values[Math.Min(period, values.Length - 1)])];

        T[]? CutIfAny<T>(T[]? values) => values is null ? null : Cut(values);
    }

    /// <summary>
    /// Those that start on a day or run into it, one for each person, on the timeline of that day alone.
    /// </summary>
    public static WorkedShift[] Of(IEnumerable<WorkedShift> shifts, Timeline plan, int day)
    {
        int start = plan.MinuteOf(day, 0);
        int end = plan.MinuteOf(day + 1, 0);
        return
        [
            .. shifts
                .Where(worked => worked.Shift.EndMinute > start && worked.Shift.StartMinute < end)
                .SelectMany(worked =>
                    Enumerable.Repeat(
                        worked with
                        {
                            Shift = Moved(worked.Shift, -start) with { Count = 1 },
                        },
                        worked.Shift.Count
                    )
                ),
        ];
    }

    /// <summary>
    /// A plan's shifts. Staff who follow the requirements are taken as working each unbroken stretch that they are
    /// needed.
    /// </summary>
    public static IEnumerable<WorkedShift> ShiftsOf(Schedule schedule, Timeline plan) =>
        (schedule.Shifts.Length > 0 ? schedule.Shifts : Stretches(schedule.OnDuty, plan)).Select(
            shift => new WorkedShift(null, shift)
        );

    public static IEnumerable<ScheduledShift> Stretches(int[] onDuty, Timeline plan)
    {
        int length = plan.PeriodMinutes;
        for (int day = 0; day < plan.Days; day++)
        {
            var (first, end) = plan.PeriodsOf(day);
            int[] staff = onDuty[first..end];
            foreach (int level in Enumerable.Range(1, staff.Max()))
            {
                foreach (var (from, to) in Runs.Where(staff.Length, period => staff[period] >= level))
                {
                    yield return new("", (first + from) * length, (first + to) * length, [], 1, (to - from) * length);
                }
            }
        }
    }

    public static ScheduledShift Moved(ScheduledShift shift, int minutes) =>
        shift with
        {
            StartMinute = shift.StartMinute + minutes,
            EndMinute = shift.EndMinute + minutes,
            Breaks = Array.ConvertAll(shift.Breaks, rest => new ScheduledBreak(
                rest.StartMinute + minutes,
                rest.EndMinute + minutes
            )),
        };
}
