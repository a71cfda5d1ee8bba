using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Output.Backtests;
using Carryover.Planning.Backtests;
using Carryover.Planning.Control;
using Carryover.Planning.Sites;
using Carryover.Tests.Support;

namespace Carryover.Benchmarks;

/// <summary>What adjusting during the day gains on real weeks, and how long it takes.</summary>
internal static class ControlBenchmark
{
    private const int Eleven = 11 * 60;
    private static readonly int[] TwiceADay = [Eleven, 14 * 60];

    /// <summary>The error of the rest of the day's total at 11:00, before and after the update.</summary>
    public static Task Outlook()
    {
        foreach (var (name, weeks, least) in new[] { ("airports", Airports(), 30), ("bank", Bank(), 8) })
        {
            var days = weeks.AsParallel().AsOrdered().SelectMany(RestsOfDays).ToList();
            Bound.AtLeast($"{name}: percent less error", Gain(name, days), least);
        }

        return Task.CompletedTask;
    }

    /// <summary>
    /// The fixed plan of the same cost lies between two that were planned for neighbouring targets. All are judged by
    /// the first target.
    /// </summary>
    public static Task BadDays()
    {
        foreach (var (name, weeks) in new[] { ("bank", Bank()), ("airports", Airports()) })
        {
            double target = weeks[0].Settings.Rules.Target.Share;
            var atTarget = Replayed(weeks, target, TwiceADay);
            var adjusted = Total($"{name}, adjusted", atTarget.Select(week => week.Methods[1]));
            var fixedPlans = new[]
            {
                Total($"{name}, fixed for {target:P0}", atTarget.Select(week => week.Methods[0])),
            }.ToList();
            double step = adjusted.Cost > fixedPlans[0].Cost ? 0.08 : -0.08;
            for (
                double other = target + step;
                other is > 0 and < 1 && (fixedPlans[^1].Cost - adjusted.Cost) * step < 0;
                other += step
            )
            {
                fixedPlans.Add(
                    Total($"{name}, fixed for {other:P0}", Replayed(weeks, other, []).Select(week => week.Methods[0]))
                );
            }

            var (near, far) = (fixedPlans[^2], fixedPlans[^1]);
            double atSameCost = double.Lerp(
                near.BadDays,
                far.BadDays,
                (adjusted.Cost - near.Cost) / (far.Cost - near.Cost)
            );
            Bound.AtLeast(
                $"{name}: percent fewer bad days than the {atSameCost:0.0} of a fixed plan of the same cost",
                100 * (1 - (adjusted.BadDays / atSameCost)),
                100 / 3.0
            );

            (double Cost, int BadDays) Total(string label, IEnumerable<Delivery> deliveries)
            {
                var days = deliveries.SelectMany(week => week.Days).ToList();
                int bad = days.Count(day => day.Replayed.ServiceLevel.Value < target - BacktestTotal.BadShortfall);
                double served =
                    days.Sum(day => day.Replayed.Arrivals * day.Replayed.ServiceLevel.Value)
                    / days.Sum(day => day.Replayed.Arrivals);
                Console.WriteLine(
                    $"{label}: cost {days.Sum(day => day.Cost):N0}, {served:P1} in time, "
                        + $"{bad} of {days.Count} days over 10 points under"
                );
                return (days.Sum(day => day.Cost), bad);
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>The dearest of a week's days, each made 20% busier than forecast, against planning that week.</summary>
    public static Task Speed()
    {
        foreach (var week in new[] { Bank()[^1], Airports()[0] })
        {
            SitePlan plan = null!;
            double planning = Measured.BestSeconds(2, () =>
                plan = SitePlanner.Plan(Before(week), new ThisThread(), default).GetAwaiter().GetResult()
            );
            double adjusting = Enumerable
                .Range(0, 7)
                .Max(day =>
                {
                    var planned = PlanDays.Of(plan.Forecast, day);
                    float[] busy = Array.ConvertAll(planned.Arrivals, arrivals => (float)(1.2 * arrivals));
                    var came = HistoryDay.Empty(planned.Timeline.FirstDay, busy.Length) with { Arrivals = busy };
                    var shifts = PlanDays.Of(
                        PlanDays.ShiftsOf(plan.Schedule, plan.Forecast.Timeline),
                        plan.Forecast.Timeline,
                        day
                    );
                    var task = new AdjustTask(
                        week.Name,
                        week.Settings,
                        planned,
                        Actuals.Of(came, planned, Eleven),
                        shifts,
                        week.Seed
                    );
                    return Measured.BestSeconds(2, () => DayAdjuster.Adjust(task, default));
                });
            Bound.AtMost(
                $"{week.Name}: {adjusting:0.00} s for a day over {planning:0.00} s for its week",
                adjusting / planning,
                0.5
            );
        }

        return Task.CompletedTask;
    }

    private static double Gain(string label, List<RestOfDay> days)
    {
        double before = days.Sum(day => Math.Abs(day.Came - day.Planned)) / days.Sum(day => day.Came);
        double after = days.Sum(day => Math.Abs(day.Came - day.Updated)) / days.Sum(day => day.Came);
        Console.WriteLine(
            $"{label}: {days.Count} days, {before:P1} as planned, {after:P1} updated, {1 - (after / before):P1} less"
        );
        return 100 * (1 - (after / before));
    }

    private static SiteTask Before(SiteTask week) => week with { History = week.History.Before(week.Start) };

    /// <summary>Few replicates, since what these plans predict is not used.</summary>
    private static List<SiteTask> Airports() =>
        Weeks(
            [Repository.Shared("data/airport-years/hourly.csv")],
            new(2021, 11, 1),
            10,
            new()
            {
                ["handle_time"] = "20s",
                ["target"] = "80/5m",
                ["replicates"] = "32",
            }
        );

    private static List<SiteTask> Bank() =>
        Weeks(
            [.. Enumerable.Range(2, 3).Select(month => Repository.Shared($"data/bank-calls/1999-0{month}.csv"))],
            new(1999, 3, 6),
            8,
            []
        );

    private static List<SiteTask> Weeks(string[] paths, DateOnly first, int count, Dictionary<string, string> flags)
    {
        var sites = SiteTasks.Read(
            InputFile.Find(paths),
            new HistoryReader(new PlanSettings(null, flags)) { KeepCustomers = true }
        );
        return
        [
            .. sites.SelectMany(site =>
                Enumerable.Range(0, count).Select((site with { Start = first, Days = 7 }).WeeksLater)
            ),
        ];
    }

    private static IEnumerable<RestOfDay> RestsOfDays(SiteTask week)
    {
        var forecast = Before(week).Predict().Forecast;
        foreach (
            var came in week.History.Days.Where(day =>
                day.Date >= week.Start && day.Date < week.Start.AddDays(7) && day.Total() > 0
            )
        )
        {
            var planned = PlanDays.Of(forecast, came.Date.DayNumber - week.Start.DayNumber);
            var updated = DayOutlook.Of(planned, Actuals.Of(came, planned, Eleven)).Forecast;
            int now = Eleven / planned.Timeline.PeriodMinutes;
            yield return new(
                came.Arrivals.Skip(Eleven / week.History.BinMinutes).Where(float.IsFinite).Sum(),
                planned.Arrivals[now..].Sum(),
                updated.Arrivals[now..].Sum()
            );
        }
    }

    private static List<WeekResult> Replayed(List<SiteTask> weeks, double target, int[] adjustAt) =>
        [
            .. weeks
                .AsParallel()
                .AsOrdered()
                .Select(week =>
                {
                    var rules = week.Settings.Rules;
                    var aimed = week with
                    {
                        Settings = week.Settings with
                        {
                            Rules = rules with { Target = new(target, rules.Target.WaitSeconds) },
                        },
                    };
                    var planner = SitePlanner
                        .Schedule(Before(aimed), new ThisThread(), default)
                        .GetAwaiter()
                        .GetResult();
                    var plan = planner.Judge(new ThisThread()).GetAwaiter().GetResult();
                    return PastWeek.Replayed(aimed, plan, planner.Staffings, adjustAt, default);
                }),
        ];

    private sealed record RestOfDay(double Came, double Planned, double Updated);
}
