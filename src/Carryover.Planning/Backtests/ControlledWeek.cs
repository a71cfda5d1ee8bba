using Carryover.Core.Forecasting;
using Carryover.Planning.Control;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Backtests;

/// <summary>A past week's staffing after each of its days was adjusted.</summary>
/// <param name="ForCustomers">On duty in each period.</param>
/// <param name="Added">To each day's paid hours and cost.</param>
internal sealed record ControlledWeek(int[] ForCustomers, Labor[] Added)
{
    /// <param name="site">With its whole history.</param>
    /// <param name="forecast">The week's, made before it.</param>
    /// <param name="schedule">What was planned.</param>
    /// <param name="timesOfDay">When each day is adjusted, in minutes on the wall clock.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static ControlledWeek Of(
        SiteTask site,
        Forecast forecast,
        Schedule schedule,
        int[] timesOfDay,
        CancellationToken cancellation
    )
    {
        var timeline = forecast.Timeline;
        var shifts = PlanDays.ShiftsOf(schedule, timeline).ToList();
        var added = new Labor[timeline.Days];
        for (int day = 0; day < timeline.Days; day++)
        {
            var planned = PlanDays.Of(forecast, day);
            if (Array.Find(site.History.Days, past => past.Date == planned.Timeline.FirstDay) is not { } came)
            {
                continue;
            }

            var morning = new AdjustTask(
                site.Name,
                site.Settings,
                planned,
                Actuals.Of(null, planned, 0),
                PlanDays.Of(shifts, timeline, day),
                site.Seed
            );
            var controlled = DayControl.Run(
                morning,
                came,
                timesOfDay.Select(time => planned.Timeline.MinuteOf(0, time)),
                cancellation
            );
            int start = timeline.MinuteOf(day, 0);
            shifts.RemoveAll(worked =>
                worked.Shift.StartMinute >= start && worked.Shift.StartMinute < timeline.MinuteOf(day + 1, 0)
            );
            shifts.AddRange(
                controlled
                    .Shifts.Where(worked => worked.Shift.StartMinute >= 0)
                    .Select(worked => worked with { Shift = PlanDays.Moved(worked.Shift, start) })
            );
            int minutes = controlled.Changes.Sum(change => change.MinutesAdded());
            added[day] = new(minutes / 60.0, controlled.Changes.Sum(change => change.Cost));
        }

        var duties = site.Pipeline(cancellation).DutiesOn(forecast);
        return new(
            duties.ForCustomers(
                Headcount.OnDuty(shifts.Select(worked => worked.Shift), timeline.PeriodMinutes, duties.Worked)
            ),
            added
        );
    }
}
