using System.Numerics;
using Carryover.Core.Time;
using Carryover.Output.Rosters;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>plan.xlsx: the summary, the shifts, a grid of staff, and the figures of each day and period.</summary>
internal sealed class PlanWorkbook
{
    private readonly RosterSheets _rosters = new();
    private readonly List<object?[]> _summary = [];
    private readonly List<object?[]> _shifts = [];
    private readonly List<object?[]> _days = [];
    private readonly List<object?[]> _periods = [];
    private readonly List<GridRow> _grid = [];

    public void Add(SitePlan plan)
    {
        var timeline = plan.Forecast.Timeline;
        _summary.AddRange(plan.AllOutcomes().Select((outcome, index) => SummaryRow(plan, outcome, isPlan: index == 0)));
        SheetRows.Fill(_shifts, plan.Schedule.Shifts.Select(shift => ShiftRow(plan.Name, shift, timeline)));
        SheetRows.Fill(_days, plan.Days().Select(day => DayRow(plan.Name, day)));
        SheetRows.Fill(_periods, PeriodRows(plan));
        SheetRows.Fill(_grid, Enumerable.Range(0, timeline.Days).Select(day => GridRowOf(plan, day)));
        if (plan.Roster is { } roster)
        {
            _rosters.Add(plan.Name, roster);
        }
    }

    public void AddFailure(string site, string reason) => _summary.Add([site, .. new object?[8], "failed", reason]);

    public void Save(Stream stream) =>
        Xlsx.Write(
            stream,
            [
                new Xlsx.Sheet(
                    "Summary",
                    [
                        new("Site", 28),
                        new("Method", 12),
                        new("Role", 12),
                        new("Customers", 13),
                        new("Paid hours", 13),
                        new("Overtime", 12),
                        new("Cost", 12),
                        new("In time", 10),
                        new("Target", 10),
                        new("Status", 14),
                        new("Warnings", 50),
                        new("Worst day", 13),
                        new("Worst period", 15),
                    ],
                    _summary
                ),
                new Xlsx.Sheet(
                    "Shifts",
                    [
                        new("Site", 28),
                        new("Shift", 12),
                        new("Start", 22),
                        new("End", 22),
                        new("Breaks", 24),
                        new("People", 10),
                        new("Paid hours each", 18),
                    ],
                    SheetRows.Cut(_shifts, "shifts.csv")
                ),
                StaffingSheet(),
                new Xlsx.Sheet(
                    "Days",
                    [
                        new("Site", 28),
                        new("Day", 16),
                        new("Customers", 13),
                        new("Paid hours", 13),
                        new("Cost", 12),
                        new("In time", 10),
                        new("Worst period", 15),
                        new("Chance of target", 19),
                        new("Status", 14),
                    ],
                    SheetRows.Cut(_days, "days.csv")
                ),
                new Xlsx.Sheet(
                    "Periods",
                    [
                        new("Site", 28),
                        new("Start", 22),
                        new("Customers", 13),
                        new("On shift", 11),
                        new("Serving", 11),
                        new("In time", 10),
                    ],
                    SheetRows.Cut(_periods, "service.csv")
                ),
                .. _rosters.IsEmpty ? [] : _rosters.Sheets(),
            ]
        );

    private static Xlsx.Share? Share(double? value) => value is { } share ? new(Math.Round(share, 4)) : null;

    private static object?[] SummaryRow(SitePlan plan, Outcome outcome, bool isPlan) =>
        [
            plan.Name,
            Labels.Method(outcome),
            isPlan ? "plan" : "comparison",
            Math.Round(outcome.Service.Arrivals),
            Math.Round(outcome.ScheduledHours, 2),
            Math.Round(outcome.Service.OvertimeHours, 2),
            Math.Round(outcome.Cost, 2),
            Share(outcome.Service.ServiceLevel.Value),
            $"{outcome.Target}",
            Labels.Code(outcome.Status()),
            isPlan ? string.Join("; ", plan.Warnings) : null,
            Share(outcome.Verdict?.WorstDay()?.Service.ServiceLevel.Value),
            Share(outcome.Verdict?.WorstPeriod()?.ServiceLevel),
        ];

    private static object?[] ShiftRow(string site, ScheduledShift shift, Timeline timeline) =>
        [
            site,
            shift.Type,
            timeline.LocalAt(shift.StartMinute),
            timeline.LocalAt(shift.EndMinute),
            Labels.Breaks(shift, timeline),
            shift.Count,
            Math.Round(shift.PaidMinutes / 60.0, 4),
        ];

    private static object?[] DayRow(string site, DayVerdict day) =>
        [
            site,
            day.Date,
            Math.Round(day.Service.Arrivals),
            Math.Round(day.PaidHours, 2),
            day.Cost is { } cost ? Math.Round(cost, 2) : null,
            Share(day.Service.ServiceLevel.Value),
            Share(day.WorstPeriod?.ServiceLevel),
            Share(day.Chance),
            Labels.Code(day.Status),
        ];

    /// <summary>Those that are open, or in which somebody is on shift.</summary>
    private static IEnumerable<object?[]> PeriodRows(SitePlan plan)
    {
        var forecast = plan.Forecast;
        int[] onShift =
            plan.Schedule.Shifts.Length > 0
                ? Headcount.OnShift(plan.Schedule.Shifts, forecast.Timeline)
                : plan.Schedule.OnDuty;
        for (int period = 0; period < onShift.Length; period++)
        {
            var start = forecast.Timeline.StartOf(period);
            if (forecast.Open[period])
            {
                yield return
                [
                    plan.Name,
                    start,
                    Math.Round(forecast.Arrivals[period], 1),
                    onShift[period],
                    plan.Serving[period],
                    Share(plan.Service.Periods[period].ServiceLevel.Value),
                ];
            }
            else if (onShift[period] > 0)
            {
                yield return [plan.Name, start, null, onShift[period]];
            }
        }
    }

    private static GridRow GridRowOf(SitePlan plan, int day)
    {
        var timeline = plan.Forecast.Timeline;
        var staff = new int?[Timeline.MinutesPerDay / timeline.PeriodMinutes];
        var (from, to) = timeline.PeriodsOf(day);
        for (int period = from; period < to; period++)
        {
            int column = (int)timeline.StartOf(period).TimeOfDay.TotalMinutes / timeline.PeriodMinutes;
            staff[column] ??= plan.Forecast.Open[period] ? plan.Serving[period] : null;
        }

        return new(plan.Name, timeline.FirstDay.AddDays(day), timeline.PeriodMinutes, staff);
    }

    /// <summary>
    /// One set of columns for all sites: the finest period, and only times at which any site is open.
    /// </summary>
    private Xlsx.Sheet StaffingSheet()
    {
        int step = (int)
            _grid
                .Select(row => (BigInteger)row.Minutes)
                .Distinct()
                .Aggregate((BigInteger)Timeline.MinutesPerDay, BigInteger.GreatestCommonDivisor);
        int[] times =
        [
            .. Enumerable
                .Range(0, Timeline.MinutesPerDay / step)
                .Select(column => column * step)
                .Where(minute => _grid.Exists(row => row.At(minute) is not null)),
        ];
        var rows = _grid.Select(row =>
            (object?[])[row.Site, row.Date, .. times.Select(minute => (object?)row.At(minute))]
        );
        Xlsx.Column[] columns =
        [
            new("Site", 28),
            new("Day", 16),
            .. times.Select(minute => new Xlsx.Column(new TimeOnly(0).AddMinutes(minute), 6)),
        ];
        return new("Staffing", columns, SheetRows.Cut(rows, "staffing.csv")) { LeadingColumns = 2 };
    }

    private sealed record GridRow(string Site, DateOnly Date, int Minutes, int?[] Staff)
    {
        public int? At(int minute) => Staff[minute / Minutes];
    }
}
