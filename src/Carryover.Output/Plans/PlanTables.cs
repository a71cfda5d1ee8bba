using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>
/// The CSV files of a plan, written site by site. Users' scripts rely on the columns: add at the right, rename none.
/// </summary>
internal sealed class PlanTables(OutputFolder folder)
{
    private static readonly string[] SummaryColumns =
    [
        "site",
        "method",
        "arrivals",
        "scheduled_hours",
        "overtime_hours",
        "cost",
        "service_level",
        "service_level_low",
        "service_level_high",
        "status",
        "planned",
        "target",
        "mean_wait_seconds",
        "abandoned",
        "occupancy",
        "optimality_gap",
        "uncovered_periods",
        "model",
    ];

    public CsvFile Forecast =>
        folder.Table(
            "forecast.csv",
            "site",
            "start",
            "arrivals",
            "handle_seconds",
            "arrivals_low",
            "arrivals_high",
            "day_cv",
            "period_cv",
            "handle_cv",
            "handle_day_cv",
            "patience_seconds"
        );

    public CsvFile Requirements =>
        folder.Table(
            "requirements.csv",
            "site",
            "start",
            "arrivals",
            "effective_arrivals",
            "required",
            "required_with_shrinkage"
        );

    public CsvFile Shifts =>
        folder.Table("shifts.csv", "site", "shift", "start", "end", "breaks", "count", "paid_hours");

    public CsvFile Staffing => folder.Table("staffing.csv", "site", "start", "staff");

    public CsvFile Uncovered => folder.Table("uncovered.csv", "site", "start", "required_with_shrinkage", "scheduled");

    public CsvFile Service =>
        folder.Table(
            "service.csv",
            "site",
            "start",
            "arrivals",
            "staff",
            "service_level",
            "mean_wait_seconds",
            "abandoned",
            "occupancy",
            "service_level_low",
            "service_level_high",
            "overtime_hours"
        );

    public CsvFile Summary => folder.Table("summary.csv", SummaryColumns);

    public CsvFile Warnings => folder.Table("warnings.csv", "site", "warning");

    public static string MethodOf(Outcome outcome) => outcome.Method is { } method ? MethodNames.Of(method) : "given";

    /// <summary>In the hour that the clocks repeat, a time needs its offset.</summary>
    public static string BreaksOf(ScheduledShift shift, Timeline timeline) =>
        string.Join(
            ' ',
            shift.Breaks.Select(rest =>
                timeline.Clock.Occurrences(timeline.LocalAt(rest.StartMinute))
                    + timeline.Clock.Occurrences(timeline.LocalAt(rest.EndMinute))
                > 2
                    ? $"{CsvFile.Format(timeline, rest.StartMinute)[11..]}/{CsvFile.Format(timeline, rest.EndMinute)[11..]}"
                    : $"{timeline.LocalAt(rest.StartMinute):HH:mm}-{timeline.LocalAt(rest.EndMinute):HH:mm}"
            )
        );

    public static string StatusOf(Outcome outcome) =>
        outcome.UncoveredPeriods > 0 ? "uncovered"
        : outcome.MeetsTarget() ? "ok"
        : "below-target";

    public void Add(SitePlan plan)
    {
        var (timeline, open) = (plan.Forecast.Timeline, plan.Forecast.Open);
        AddForecast(plan.Name, plan.Forecast);
        AddRequirements(plan.Name, plan.Forecast, plan.Requirements);
        AddSchedule(plan.Name, timeline, open, plan.Requirements.WithShrinkage, plan.Schedule, plan.Serving);
        AddService(plan.Name, timeline, open, plan.Serving, plan.Service, plan.Outcomes);
        Array.ForEach(plan.Warnings, warning => Warnings.Text(plan.Name).Text(warning).EndRow());
    }

    public void AddFailure(string site, string reason)
    {
        Summary
            .Texts(
                SummaryColumns.Select(column =>
                    column switch
                    {
                        "site" => site,
                        "status" => "failed",
                        _ => null,
                    }
                )
            )
            .EndRow();
        Warnings.Text(site).Text($"failed: {reason}").EndRow();
    }

    public void AddForecast(string site, Forecast forecast) =>
        EachOpen(Forecast, site, forecast.Timeline, forecast.Open, (row, period) =>
            row.Number(forecast.Arrivals[period], 4)
                .Number(forecast.HandleSeconds[period], 3)
                .Number(forecast.Low?[period], 2)
                .Number(forecast.High?[period], 2)
                .Number(forecast.Customers.DayVariation, 4)
                .Number(forecast.Customers.PeriodVariation?[period] ?? 0, 4)
                .Number(
                    forecast.Customers.ServiceTimes == ServiceTimeShape.Exponential
                        ? null
                        : forecast.Customers.HandleVariation,
                    4
                )
                .Number(forecast.Customers.HandleDayVariation, 4)
                .Number(forecast.Customers.PatienceSeconds, 3)
        );

    public void AddRequirements(string site, Forecast forecast, StaffRequirements needs) =>
        EachOpen(Requirements, site, forecast.Timeline, forecast.Open, (row, period) =>
            row.Number(forecast.Arrivals[period], 4)
                .Number(needs.EffectiveArrivals[period], 4)
                .Number(needs.Required[period])
                .Number(needs.WithShrinkage[period])
        );

    public void AddSchedule(
        string site,
        Timeline timeline,
        bool[] open,
        int[] required,
        Schedule schedule,
        int[] serving
    )
    {
        var (shifts, uncovered) = (Shifts, Uncovered);
        foreach (var shift in schedule.Shifts)
        {
            shifts
                .Text(site)
                .Text(shift.Type)
                .Time(timeline, shift.StartMinute)
                .Time(timeline, shift.EndMinute)
                .Text(BreaksOf(shift, timeline))
                .Number(shift.Count)
                .Number(shift.PaidMinutes / 60.0, 4)
                .EndRow();
        }

        EachOpen(Staffing, site, timeline, open, (row, period) => row.Number(serving[period]));
        foreach (int period in schedule.Uncovered)
        {
            uncovered
                .Text(site)
                .Time(timeline, period * timeline.PeriodMinutes)
                .Number(required[period])
                .Number(schedule.OnDuty[period])
                .EndRow();
        }
    }

    public void AddService(
        string site,
        Timeline timeline,
        bool[] open,
        int[] staff,
        ServiceReport report,
        Outcome[] outcomes
    )
    {
        EachOpen(Service, site, timeline, open, (row, period) =>
        {
            var service = report.Periods[period];
            return row.Number(service.Arrivals, 3)
                .Number(staff[period])
                .Number(service.ServiceLevel.Value, 4)
                .Number(service.MeanWaitSeconds, 2)
                .Number(service.Abandoned, 4)
                .Number(service.Occupancy, 4)
                .Number(service.ServiceLevel.Low, 4)
                .Number(service.ServiceLevel.High, 4)
                .Number(service.OvertimeHours, 4);
        });
        foreach (var (index, outcome) in outcomes.Index())
        {
            var service = outcome.Service;
            Summary
                .Text(site)
                .Text(MethodOf(outcome))
                .Number(service.Arrivals, 1)
                .Number(outcome.ScheduledHours, 2)
                .Number(service.OvertimeHours, 2)
                .Number(outcome.Cost, 2)
                .Number(service.ServiceLevel.Value, 4)
                .Number(service.ServiceLevel.Low, 4)
                .Number(service.ServiceLevel.High, 4)
                .Text(StatusOf(outcome))
                .Text(index == 0 ? "true" : "false")
                .Text(outcome.Target.ToString())
                .Number(service.MeanWaitSeconds, 2)
                .Number(service.Abandoned, 4)
                .Number(service.Occupancy, 4)
                .Number(outcome.Gap, 6)
                .Number(outcome.UncoveredPeriods)
                .Text(outcome.Model)
                .EndRow();
        }
    }

    private static void EachOpen(
        CsvFile file,
        string site,
        Timeline timeline,
        bool[] open,
        Func<CsvFile, int, CsvFile> cells
    )
    {
        for (int period = 0; period < open.Length; period++)
        {
            if (open[period])
            {
                cells(file.Text(site).Time(timeline, period * timeline.PeriodMinutes), period).EndRow();
            }
        }
    }
}
