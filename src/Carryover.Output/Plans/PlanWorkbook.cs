using System.Numerics;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>plan.xlsx: the summary, the shifts, and a grid of staff by day and period.</summary>
internal sealed class PlanWorkbook
{
    // Well under what a sheet can hold, and about what is pleasant to open.
    private const int MostRows = 200_000;

    private readonly List<object?[]> _summary = [],
        _shifts = [];
    private readonly List<(string Site, DateOnly Date, int Minutes, int?[] Staff)> _grid = [];

    public void Add(SitePlan plan)
    {
        var timeline = plan.Forecast.Timeline;
        _summary.AddRange(
            plan.Outcomes.Select(
                (outcome, index) =>
                    (object?[])
                        [
                            plan.Name,
                            PlanTables.MethodOf(outcome),
                            index == 0 ? "plan" : "comparison",
                            Math.Round(outcome.Service.Arrivals),
                            Math.Round(outcome.ScheduledHours, 2),
                            Math.Round(outcome.Service.OvertimeHours, 2),
                            Math.Round(outcome.Cost, 2),
                            new Xlsx.Share(Math.Round(outcome.Service.ServiceLevel.Value, 4)),
                            $"{outcome.Target}",
                            PlanTables.StatusOf(outcome),
                            index == 0 ? string.Join("; ", plan.Warnings) : null,
                        ]
            )
        );
        _shifts.AddRange(
            plan.Schedule.Shifts.Take(MostRows + 1 - _shifts.Count)
                .Select(shift =>
                    (object?[])
                        [
                            plan.Name,
                            shift.Type,
                            timeline.LocalAt(shift.StartMinute),
                            timeline.LocalAt(shift.EndMinute),
                            PlanTables.BreaksOf(shift, timeline),
                            shift.Count,
                            Math.Round(shift.PaidMinutes / 60.0, 4),
                        ]
                )
        );
        for (int day = 0; day < timeline.Days && _grid.Count <= MostRows; day++)
        {
            var staff = new int?[Timeline.MinutesPerDay / timeline.PeriodMinutes];
            for (var (period, end) = timeline.PeriodsOf(day); period < end; period++)
            {
                staff[(int)timeline.StartOf(period).TimeOfDay.TotalMinutes / timeline.PeriodMinutes] ??=
                    plan.Forecast.Open[period] ? plan.Serving[period] : null;
            }

            _grid.Add((plan.Name, timeline.FirstDay.AddDays(day), timeline.PeriodMinutes, staff));
        }
    }

    public void AddFailure(string site, string reason) => _summary.Add([site, .. new object?[8], "failed", reason]);

    public void Save(Stream stream)
    {
        // One set of columns for all sites: the finest period, and only times at which any site is open.
        int step = (int)
            _grid
                .Select(row => row.Minutes)
                .Distinct()
                .Aggregate(new BigInteger(Timeline.MinutesPerDay), (common, minutes) =>
                    BigInteger.GreatestCommonDivisor(common, minutes)
                );
        int[] times =
        [
            .. Enumerable
                .Range(0, Timeline.MinutesPerDay / step)
                .Select(column => column * step)
                .Where(minute => _grid.Exists(row => row.Staff[minute / row.Minutes] is not null)),
        ];
        Xlsx.Write(
            stream,
            [
                new(
                    "Summary",
                    [
                        "Site",
                        "Method",
                        "Role",
                        "Customers",
                        "Paid hours",
                        "Overtime",
                        "Cost",
                        "In time",
                        "Target",
                        "Status",
                        "Warnings",
                    ],
                    [28, 12, 12, 12, 12, 12, 12, 10, 10, 14, 80],
                    _summary
                ),
                new(
                    "Shifts",
                    ["Site", "Shift", "Start", "End", "Breaks", "People", "Paid hours each"],
                    [28, 12, 22, 22, 24, 9, 16],
                    Cut(_shifts, "shifts.csv")
                ),
                new(
                    "Staffing",
                    ["Site", "Day", .. times.Select(minute => (object)new TimeOnly(0).AddMinutes(minute))],
                    [28, 16, .. times.Select(_ => 6)],
                    Cut(
                        _grid.Select(row =>
                            (object?[])
                                [
                                    row.Site,
                                    row.Date,
                                    .. times.Select(minute => (object?)row.Staff[minute / row.Minutes]),
                                ]
                        ),
                        "staffing.csv"
                    )
                ),
            ]
        );

        static IEnumerable<object?[]> Cut(IEnumerable<object?[]> rows, string file) =>
            rows.Take(MostRows + 1).Select((row, index) => index < MostRows ? row : [$"{file} has the rest"]);
    }
}
