using Carryover.Core.Forecasting;

namespace Carryover.Planning.Control;

/// <summary>A day after all its adjustments.</summary>
/// <param name="Shifts">As they were worked.</param>
/// <param name="ForCustomers">On duty in each period, off break and not on a task.</param>
/// <param name="Changes">Absences and actions. Their costs add up to what the day cost beyond its schedule.</param>
internal sealed record ControlledDay(WorkedShift[] Shifts, int[] ForCustomers, Change[] Changes);

/// <summary>Runs a past or simulated day as a manager would have, who took every action that was proposed.</summary>
internal static class DayControl
{
    /// <param name="morning">The day as it was scheduled. Its absences are known at the first moment.</param>
    /// <param name="came">The whole day's arrivals. Each decision sees only those before its moment.</param>
    /// <param name="moments">Minutes on the day's timeline.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static ControlledDay Run(
        AdjustTask morning,
        HistoryDay came,
        IEnumerable<int> moments,
        CancellationToken cancellation
    )
    {
        var first = new DayAdjuster(morning with { Actuals = Actuals.Of(null, morning.Planned, now: 0) }, cancellation);
        var task = morning with { Shifts = first.Unchanged, Absences = [], Earlier = [.. first.Known] };
        foreach (int now in moments.Order())
        {
            var (_, actions, shifts) = new DayAdjuster(
                task with
                {
                    Actuals = Actuals.Of(came, task.Planned, now),
                },
                cancellation
            ).Decide();
            task = task with { Shifts = shifts, Earlier = [.. task.Earlier, .. actions] };
        }

        return new(task.Shifts, first.ForCustomers(task.Shifts), task.Earlier);
    }
}
