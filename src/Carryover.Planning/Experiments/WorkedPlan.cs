using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Control;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Experiments;

/// <summary>What some simulated horizons came to, summed over them.</summary>
/// <param name="Tally">Their service.</param>
/// <param name="Beyond">The hours and pay beyond the schedule's, overtime aside; negative for a saving.</param>
/// <param name="ControlCost">What they cost beyond the same horizons without control, overtime included.</param>
/// <param name="Actions">How many were taken.</param>
internal sealed record WorkedHorizons(ServiceTally Tally, Labor Beyond, double ControlCost, int Actions)
{
    public static WorkedHorizons operator +(WorkedHorizons a, WorkedHorizons b) =>
        new(a.Tally + b.Tally, a.Beyond + b.Beyond, a.ControlCost + b.ControlCost, a.Actions + b.Actions);
}

/// <summary>
/// A plan as it is worked: day by day, with some people absent, and perhaps adjusted as customers come.
/// </summary>
/// <param name="pipeline">The one that made the plan.</param>
/// <param name="forecast">The one that it was made for.</param>
/// <param name="staffing">The plan.</param>
/// <param name="conditions">The cell's.</param>
internal sealed class WorkedPlan(SitePipeline pipeline, Forecast forecast, Staffing staffing, DayConditions conditions)
{
    private readonly WorkedShift[] _scheduled = [.. PlanDays.ShiftsOf(staffing.Schedule, forecast.Timeline)];

    /// <param name="customers">One horizon in each lane. They are read several times.</param>
    /// <param name="first">The number of the first horizon, which names its random streams.</param>
    /// <param name="lanes">How many there are.</param>
    public WorkedHorizons Run(IEnumerable<CustomerBatch> customers, int first, int lanes)
    {
        var came = ObservedDays.Of(customers, forecast.Timeline, lanes);
        var worked = Simulate(conditions);
        if (!conditions.IsAdjusted)
        {
            return worked;
        }

        return worked with
        {
            ControlCost = CostOf(worked) - CostOf(Simulate(conditions with { IsAdjusted = false })),
        };

        WorkedHorizons Simulate(DayConditions under)
        {
            Horizon[] horizons = [.. came.Select((days, lane) => Work(days, first + lane, under))];
            Change[] changes = [.. horizons.SelectMany(horizon => horizon.Changes)];
            double minutes = changes.Sum(change => change.MinutesAdded());
            return new(
                Serve(customers, first, horizons),
                new(minutes / 60, changes.Sum(change => change.Cost)),
                ControlCost: 0,
                changes.Count(change => change.IsAction())
            );
        }

        double CostOf(WorkedHorizons horizons) =>
            horizons.Beyond.Cost
            + (lanes * pipeline.DutiesOn(forecast).OvertimeCost(horizons.Tally, 0, forecast.Timeline.Count));
    }

    /// <summary>A day's changes stay in the shifts, since some run on into the next day.</summary>
    private Horizon Work(HistoryDay[] came, int number, DayConditions under)
    {
        var timeline = forecast.Timeline;
        var horizon = new Horizon(new int[timeline.Count], []);
        List<WorkedShift> shifts = [.. _scheduled];
        for (int day = 0; day < timeline.Days; day++)
        {
            pipeline.Cancellation.ThrowIfCancellationRequested();
            var morning = MorningOf(day, shifts, number);
            var controlled = DayControl.Run(
                morning,
                came[day],
                under.MomentsOn(morning.Planned),
                pipeline.Cancellation
            );
            var (from, to) = timeline.PeriodsOf(day);
            for (int period = from; period < to; period++)
            {
                horizon.ForCustomers[period] = controlled.ForCustomers[
                    Math.Min(period - from, controlled.ForCustomers.Length - 1)
                ];
            }

            int start = timeline.MinuteOf(day, 0);
            int end = timeline.MinuteOf(day + 1, 0);
            shifts.RemoveAll(worked => worked.Shift.EndMinute > start && worked.Shift.StartMinute < end);
            shifts.AddRange(
                controlled.Shifts.Select(worked => worked with { Shift = PlanDays.Moved(worked.Shift, start) })
            );
            horizon.Changes.AddRange(controlled.Changes);
        }

        return horizon;
    }

    private AdjustTask MorningOf(int day, List<WorkedShift> shifts, int number)
    {
        var planned = PlanDays.Of(forecast, day);
        var today = PlanDays.Of(shifts, forecast.Timeline, day);
        long seed = (long)KeyOf("control").Value;
        return new("", pipeline.Settings, planned, Actuals.Of(null, planned, now: 0), today, seed)
        {
            Absences = [.. AbsencesFrom(today, KeyOf("absence"))],
            Effort = conditions.Effort,
        };

        StreamKey KeyOf(string purpose) =>
            pipeline.Customers.Then(purpose).Then(number).Then(planned.Timeline.FirstDay.DayNumber);
    }

    /// <summary>
    /// Luck goes by a person's place among those who start today, which no control changes. So cells share their
    /// absences as far as their shifts allow, and a higher chance only adds to them.
    /// </summary>
    private IEnumerable<Absence> AbsencesFrom(WorkedShift[] today, StreamKey key)
    {
        var starting = Enumerable.Range(0, today.Length).Where(index => today[index].Shift.StartMinute >= 0);
        foreach (var (place, index) in starting.Index())
        {
            if (new RandomStream(key.Then(place)).NextUniform() < conditions.Absence)
            {
                yield return new(Person: null, index, ArrivesAt: null);
            }
        }
    }

    /// <summary>Each lane has a staffing of its own, and so a kernel of its own.</summary>
    private ServiceTally Serve(IEnumerable<CustomerBatch> customers, int first, Horizon[] horizons)
    {
        var timeline = forecast.Timeline;
        var target = pipeline.Settings.Rules.Target;
        var away = Absences.For(staffing.Shrinkage, timeline, pipeline.Customers, first);
        var counts = new LaneCounts(timeline.Count, CustomerBatch.FullWidth);
        List<HeapKernel> kernels = [.. horizons.Select(KernelOf)];
        foreach (var batch in customers)
        {
            kernels.ForEach(kernel => kernel.Run(batch));
        }

        kernels.ForEach(kernel => kernel.Finish());
        return ServiceTally.Of(counts, timeline, forecast.Open, horizons.Length, target);

        HeapKernel KernelOf(Horizon horizon, int lane) =>
            new(StaffLevels.For(forecast, horizon.ForCustomers, target.WaitSeconds, away), counts, lane);
    }

    private sealed record Horizon(int[] ForCustomers, List<Change> Changes);
}
