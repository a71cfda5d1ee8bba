using Carryover.Core.Simulation;
using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;
using Carryover.Tests.Planning;
using Carryover.Tests.Support;

namespace Carryover.Benchmarks;

/// <summary>Plans every real site and the sample, and has a simulator of its own check each verdict.</summary>
internal static class VerdictBenchmark
{
    private const int Horizons = 1000;

    public static async Task Run()
    {
        List<SiteTask> sites =
        [
            .. Sample(),
            .. VerifiedBenchmark.Read([
                Data("bank-calls/1999-02.csv"),
                Data("bank-calls/1999-03.csv"),
                Data("bank-calls/1999-04.csv"),
            ]),
            .. VerifiedBenchmark.Read(
                [Data("airport-checkpoints/hourly.csv")],
                ("handle_time", "20s"),
                ("target", "80/5m")
            ),
            .. VerifiedBenchmark.Read([Data("airport-years/hourly.csv")], ("handle_time", "20s"), ("target", "80/5m")),
            .. VerifiedBenchmark.Read([Data("city-footfall/hourly.csv")], ("handle_time", "20s"), ("target", "80/2m")),
            .. HalfHoursAtAtlanta(),
        ];
        var checks = new Checked[sites.Count];
        await Parallel.ForAsync(0, sites.Count, async (index, cancellation) =>
            checks[index] = Check(
                sites[index],
                await SitePlanner.Plan(sites[index], new ThisThread(cancellation), cancellation)
            )
        );

        foreach (var check in checks)
        {
            Console.WriteLine(
                $"{check.Name}: {check.Status}, {check.Hours:N0} h; worst day "
                    + $"{check.DayOverTarget:+0.0;-0.0} points, worst period {check.PeriodOverFloor:+0.0;-0.0}"
            );
        }

        var ok = Array.FindAll(checks, check => check.Status == Status.Ok);
        Bound.AtLeast($"share of {checks.Length} sites that are ok", (double)ok.Length / checks.Length, 0.95);
        Bound.AtLeast("worst day of an ok site, in points over its target", ok.Min(check => check.DayOverTarget), -1);
        Bound.AtLeast(
            "worst period of an ok site, in points over its floor",
            ok.Min(check => check.PeriodOverFloor),
            -5
        );
    }

    private static string Data(string path) => Repository.Shared($"data/{path}");

    private static List<SiteTask> Sample()
    {
        var settings = new PlanSettings(
            InputFile.At(Repository.At("examples/chain/plan.yaml")),
            new Dictionary<string, string>()
        );
        return SiteTasks.Read(InputFile.Find(settings.History), new HistoryReader(settings));
    }

    /// <summary>A strict target with long shifts, at a site whose days and hours vary widely.</summary>
    private static IEnumerable<SiteTask> HalfHoursAtAtlanta() =>
        VerifiedBenchmark
            .Read(
                [Data("airport-checkpoints/hourly.csv")],
                ("handle_time", "20s"),
                ("target", "90/10m"),
                ("interval", "30m"),
                ("shifts", "8h30m,4h")
            )
            .Where(site => site.Name == "ATL Main Checkpoint")
            .Select(site => site with { Name = "ATL Main at 90/10m" });

    private static Checked Check(SiteTask site, SitePlan plan)
    {
        var rules = site.Settings.Rules;
        var separate = new SeparateSimulator(plan.Forecast, plan.Schedule.Shifts, rules);
        separate.Run(Horizons);
        var timeline = plan.Forecast.Timeline;
        double worstDay = Enumerable
            .Range(0, timeline.Days)
            .Select(timeline.PeriodsOf)
            .Min(day => separate.ServiceLevel(day.From, day.To));
        double worstPeriod = Enumerable
            .Range(0, timeline.Count)
            .Min(period => separate.ServiceLevel(period, period + 1));
        return new(
            plan.Name,
            plan.Outcomes[0].Status(),
            plan.Schedule.PaidHours,
            100 * (worstDay - rules.Target.Share),
            100 * (worstPeriod - site.Settings.Floor())
        );
    }

    private sealed record Checked(
        string Name,
        Status Status,
        double Hours,
        double DayOverTarget,
        double PeriodOverFloor
    );
}
