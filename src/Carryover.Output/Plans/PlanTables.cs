using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Time;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>
/// The CSV files of a plan, written site by site. Scripts rely on the columns: add at the right, rename none.
/// </summary>
internal sealed class PlanTables(ITables folder, string forecastName = "forecast.csv")
{
    private static readonly string[] SummaryColumns = Columns(
        """
        site method arrivals scheduled_hours overtime_hours cost service_level service_level_low service_level_high
        status planned target mean_wait_seconds abandoned occupancy optimality_gap uncovered_periods model
        shift_cost period_floor worst_day worst_day_service_level worst_period worst_period_service_level
        turned_away customer_cost total_cost implied_waiting_cost confidence chance_of_target
        """
    );
    private static readonly string[] ForecastColumns = Columns(
        """
        site start arrivals handle_seconds arrivals_low arrivals_high
        day_cv period_cv handle_cv handle_day_cv patience_seconds morning_weight rest_cv day_correlation
        """
    );

    private static readonly string[] ServiceColumns = Columns(
        """
        site start arrivals staff service_level mean_wait_seconds abandoned occupancy
        service_level_low service_level_high overtime_hours turned_away
        """
    );

    private static readonly string[] DayColumns = Columns(
        """
        site date arrivals scheduled_hours cost service_level service_level_low service_level_high
        worst_period_service_level chance_of_target status
        """
    );

    private CsvFile Forecast => folder.Table(forecastName, ForecastColumns);

    private CsvFile Requirements =>
        folder.Table(
            "requirements.csv",
            Columns("site start arrivals effective_arrivals required required_with_shrinkage formula_required")
        );

    private CsvFile Shifts => folder.Table("shifts.csv", Columns("site shift start end breaks count paid_hours"));

    private CsvFile Staffing => folder.Table("staffing.csv", Columns("site start staff on_duty paid_hours cost"));

    private CsvFile Uncovered => folder.Table("uncovered.csv", Columns("site start required_with_shrinkage scheduled"));

    private CsvFile Service => folder.Table("service.csv", ServiceColumns);

    private CsvFile Days => folder.Table("days.csv", DayColumns);

    private CsvFile Summary => folder.Table("summary.csv", SummaryColumns);

    private CsvFile Warnings => folder.Table("warnings.csv", "site", "warning");

    /// <summary>
    /// Every file of a plan is replaced even if it gets no row, so that none is left from an earlier plan.
    /// </summary>
    public void BeginAll() =>
        _ = (Forecast, Requirements, Shifts, Staffing, Service, Days, Summary, Uncovered, Warnings);

    public void Add(SitePlan plan)
    {
        AddForecast(plan.Name, plan.Forecast);
        AddRequirements(plan.Name, plan.Forecast, plan.Requirements, plan.FormulaRequired);
        AddShifts(plan.Name, plan.Forecast.Timeline, plan.Schedule, plan.ToCover ?? plan.Requirements.WithShrinkage);
        AddStaffing(plan.Name, plan.Forecast.Timeline, plan.Forecast.Open, plan.Serving, plan.Labor);
        AddService(plan);
        Array.ForEach(plan.Warnings, warning => AddWarning(plan.Name, warning));
    }

    public void AddWarning(string? site, string warning) => Warnings.Text(site).Text(warning).EndRow();

    public void AddFailure(string site, string reason)
    {
        Dictionary<string, string> cells = new() { ["site"] = site, ["status"] = "failed" };
        Summary.Texts(SummaryColumns.Select(cells.GetValueOrDefault)).EndRow();
        AddWarning(site, $"failed: {reason}");
    }

    public void AddForecast(string site, Forecast forecast)
    {
        var customers = forecast.Customers;
        var timeline = forecast.Timeline;
        foreach (var (row, period) in OpenRows(Forecast, site, timeline, forecast.Open))
        {
            row.Number(forecast.Arrivals[period], 4)
                .Number(forecast.HandleSeconds[period], 3)
                .Number(forecast.Low?[period], 2)
                .Number(forecast.High?[period], 2)
                .Number(customers.VariationOn(timeline.DayAt(period * timeline.PeriodMinutes)), 4)
                .Number(customers.PeriodVariation?[period] ?? 0, 4)
                .Number(customers.ServiceTimes == ServiceTimeShape.Exponential ? null : customers.HandleVariation, 4)
                .Number(customers.HandleDayVariation, 4)
                .Number(customers.PatienceSeconds, 3)
                .Number(customers.MorningWeights?[period], 3)
                .Number(customers.RestVariation?[period], 3)
                .Number(customers.DayCorrelation, 4)
                .EndRow();
        }
    }

    public void AddRequirements(string site, Forecast forecast, StaffRequirements needs, int[]? byFormula)
    {
        foreach (var (row, period) in OpenRows(Requirements, site, forecast.Timeline, forecast.Open))
        {
            row.Number(forecast.Arrivals[period], 4)
                .Number(needs.EffectiveArrivals[period], 4)
                .Number(needs.Required[period])
                .Number(needs.WithShrinkage[period])
                .Number(byFormula?[period])
                .EndRow();
        }
    }

    public void AddShifts(string site, Timeline timeline, Schedule schedule, int[] toCover)
    {
        var shifts = Shifts;
        foreach (var shift in schedule.Shifts)
        {
            shifts
                .Text(site)
                .Text(shift.Type)
                .Time(timeline, shift.StartMinute)
                .Time(timeline, shift.EndMinute)
                .Text(Labels.Breaks(shift, timeline))
                .Number(shift.Count)
                .Number(shift.PaidMinutes / 60.0, 4)
                .EndRow();
        }

        var uncovered = Uncovered;
        foreach (int period in schedule.Uncovered)
        {
            uncovered
                .Text(site)
                .Time(timeline, period * timeline.PeriodMinutes)
                .Number(toCover[period])
                .Number(schedule.OnDuty[period])
                .EndRow();
        }
    }

    public void AddStaffing(string site, Timeline timeline, bool[] open, int[] serving, PeriodLabor? labor)
    {
        // Each row is the step in a rounded running total, so that the column adds up to the schedule's own figure.
        const int Decimals = 4;
        Labor before = default;
        foreach (var (row, period) in OpenRows(Staffing, site, timeline, open))
        {
            var after = before + (labor?.Paid[period] ?? default);
            row.Number(serving[period])
                .Number(labor?.ForCustomers[period])
                .Number(Step(before.PaidHours, after.PaidHours), Decimals)
                .Number(Step(before.Cost, after.Cost), Decimals)
                .EndRow();
            before = after;
        }

        double? Step(double from, double to) =>
            labor is null ? null : Math.Round(to, Decimals) - Math.Round(from, Decimals);
    }

    /// <summary>The service of each period and day, and the lines of the summary.</summary>
    public void AddService(SitePlan plan)
    {
        foreach (var (row, period) in OpenRows(Service, plan.Name, plan.Forecast.Timeline, plan.Forecast.Open))
        {
            var service = plan.Service.Periods[period];
            row.Number(service.Arrivals, 3)
                .Number(plan.Serving[period])
                .Number(service.ServiceLevel.Value, 4)
                .Number(service.MeanWaitSeconds, 2)
                .Number(service.Abandoned, 4)
                .Number(service.Occupancy, 4)
                .Number(service.ServiceLevel.Low, 4)
                .Number(service.ServiceLevel.High, 4)
                .Number(service.OvertimeHours, 4)
                .Number(service.TurnedAway, 4)
                .EndRow();
        }

        var days = Days;
        foreach (var day in plan.Days())
        {
            var (level, low, high) = day.Service.ServiceLevel;
            days.Text(plan.Name)
                .Text($"{day.Date:yyyy-MM-dd}")
                .Number(day.Service.Arrivals, 1)
                .Number(day.PaidHours, 2)
                .Number(day.Cost, 2)
                .Numbers([level, low, high], 4)
                .Number(day.WorstPeriod?.ServiceLevel, 4)
                .Number(day.Chance, 4)
                .Text(Labels.Code(day.Status))
                .EndRow();
        }

        foreach (var (index, outcome) in plan.AllOutcomes().Index())
        {
            AddSummary(plan.Name, outcome, isPlanned: index == 0);
        }
    }

    private static string[] Columns(string names) =>
        names.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Begins a row for each open period.</summary>
    private static IEnumerable<(CsvFile Row, int Period)> OpenRows(
        CsvFile file,
        string site,
        Timeline timeline,
        bool[] open
    ) =>
        Enumerable
            .Range(0, open.Length)
            .Where(period => open[period])
            .Select(period => (file.Text(site).Time(timeline, period * timeline.PeriodMinutes), period));

    private void AddSummary(string site, Outcome outcome, bool isPlanned)
    {
        var service = outcome.Service;
        var (level, low, high) = service.ServiceLevel;
        var worstDay = outcome.Verdict?.WorstDay();
        var worstPeriod = outcome.Verdict?.WorstPeriod();
        Summary
            .Text(site)
            .Text(Labels.Method(outcome))
            .Number(service.Arrivals, 1)
            .Numbers([outcome.ScheduledHours, service.OvertimeHours, outcome.Cost], 2)
            .Numbers([level, low, high], 4)
            .Text(Labels.Code(outcome.Status()))
            .Text(isPlanned ? "true" : "false")
            .Text(outcome.Target.ToString())
            .Number(service.MeanWaitSeconds, 2)
            .Numbers([service.Abandoned, service.Occupancy], 4)
            .Number(outcome.Gap, 6)
            .Number(outcome.UncoveredPeriods)
            .Text(outcome.Model)
            .Number(outcome.ShiftCost, 2)
            .Number(outcome.Verdict?.Floor, 4)
            .Text($"{worstDay?.Date:yyyy-MM-dd}")
            .Number(worstDay?.Service.ServiceLevel.Value, 4)
            .Text($"{worstPeriod?.Start:yyyy-MM-ddTHH:mm}")
            .Number(worstPeriod?.ServiceLevel, 4)
            .Number(service.TurnedAway, 4)
            .Number(outcome.CustomerCost, 2)
            .Number(outcome.TotalCost(), 2)
            .Number(outcome.ImpliedWaitingCost, 4)
            .Number(outcome.Verdict?.Confidence, 4)
            .Number(Verdict.MeanChance(outcome.Verdict?.Days ?? []), 4)
            .EndRow();
    }
}
