using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Backtests;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;
using Carryover.Tests.Support;

namespace Carryover.Benchmarks;

/// <summary>Whether plans for real weeks keep what they promise.</summary>
internal static class PromiseBenchmark
{
    /// <summary>The airports' ten weeks around Thanksgiving and Christmas, by verified plans.</summary>
    public static Task HolidayWeeks()
    {
        var weeks = Replayed(RealWeeks.Airports);
        foreach (var week in weeks.GroupBy(week => week.Week, week => week.Methods[0]))
        {
            double predicted = Outcome.ServiceOf([.. week.Select(own => own.Predicted)]);
            double delivered = Outcome.ServiceOf([
                .. week.Select(own => own.Predicted with { Service = own.Replayed }),
            ]);
            Bound.AtMost($"{week.Key:O}: points under the {predicted:P1} predicted", 100 * (predicted - delivered), 12);
        }

        Compare("airports, verified", weeks);
        double without = Hours(Replayed(RealWeeks.Airports, ("country", "none")));
        Bound.AtMost("percent more hours than without the calendar", 100 * ((Hours(weeks) / without) - 1), 8);
        return Task.CompletedTask;

        static double Hours(List<WeekResult> weeks) => weeks.Sum(week => week.Methods[0].Predicted.ScheduledHours);
    }

    /// <summary>A day's chance is simulated alike for every method, so the long histories take a quick one.</summary>
    public static Task Chances()
    {
        foreach (string confidence in new[] { "none", "90%" })
        {
            Compare($"bank, verified, confidence {confidence}", Replayed(RealWeeks.Bank, ("confidence", confidence)));
            foreach (var weeks in new[] { RealWeeks.Airports, RealWeeks.Footfall, RealWeeks.Checkpoints })
            {
                Compare(
                    $"{weeks.Name}, effective, confidence {confidence}",
                    Replayed(
                        weeks,
                        ("confidence", confidence),
                        ("method", "effective"),
                        ("replicates", "16"),
                        ("solver_effort", "0")
                    )
                );
            }
        }

        return Task.CompletedTask;
    }

    private static void Compare(string name, List<WeekResult> weeks)
    {
        var days = weeks
            .Select(week => week.Methods[0])
            .SelectMany(own => own.Days, (own, day) => (day.Predicted.Chance, IsMet: day.Meets(own.Predicted.Target)))
            .ToList();
        double stated = days.Average(day => day.Chance!.Value);
        double met = days.Average(day => day.IsMet ? 1.0 : 0);
        Bound.AtMost(
            $"{name}: points between {stated:P1} stated and {met:P1} met, of {days.Count:N0} days",
            100 * Math.Abs(stated - met),
            7
        );
    }

    /// <summary>Without the plans that a backtest makes for comparison.</summary>
    private static List<WeekResult> Replayed(RealWeeks weeks, params (string, string)[] flags) =>
        [
            .. weeks
                .Sites(flags)
                .SelectMany(weeks.WeeksOf)
                .Where(HadCustomers)
                .AsParallel()
                .AsOrdered()
                .Select(week =>
                {
                    var planner = new SitePlanner(week with { History = week.History.Before(week.Start) }, default);
                    planner.ScheduleBy(week.Settings.Method ?? StaffingMethod.Verified);
                    return PastWeek.Replayed(
                        week,
                        planner.Judge(new ThisThread()).GetAwaiter().GetResult(),
                        planner.Staffings,
                        [],
                        default
                    );
                }),
        ];

    private static bool HadCustomers(SiteTask week) =>
        week.History.Days.Any(day => day.Date >= week.Start && day.Date < week.Start.AddDays(7) && day.Total() > 0);
}
