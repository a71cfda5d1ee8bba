using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Output.Plans;
using Carryover.Output.Reports;
using Carryover.Planning.Backtests;
using Carryover.Planning.Judging;
using static Carryover.Output.Reports.Parts;

namespace Carryover.Output.Backtests;

/// <summary>Some site-weeks of one method together. Service is weighted by the customers who came.</summary>
internal sealed record BacktestTotal(string Method, double Hours, double Arrivals, double Predicted, double Replayed)
{
    /// <summary>A day is bad if its service is more than this under its target.</summary>
    public const double BadShortfall = 0.1;

    /// <summary>Null for results of earlier releases.</summary>
    public double? Cost { get; init; }

    public int BadDays { get; init; }

    public Promises? Promises { get; init; }

    public static List<BacktestTotal> ByMethod(IEnumerable<WeekResult> weeks) =>
        [.. weeks.SelectMany(week => week.Methods).GroupBy(method => Labels.Method(method.Predicted)).Select(Of)];

    private static BacktestTotal Of(IGrouping<string, Delivery> weeks)
    {
        double hours = weeks.Sum(week => week.Predicted.ScheduledHours);
        double arrivals = weeks.Sum(week => week.Replayed.Arrivals);
        double predicted = weeks.Sum(week => week.Replayed.Arrivals * week.Predicted.Service.ServiceLevel.Value);
        double replayed = weeks.Sum(week => week.Replayed.Arrivals * week.Replayed.ServiceLevel.Value);
        return new(weeks.Key, hours, arrivals, predicted / arrivals, replayed / arrivals)
        {
            Cost = weeks.All(week => week.Cost is not null) ? weeks.Sum(week => week.Cost) : null,
            Promises = Promises.Of(weeks),
            BadDays = weeks.Sum(week =>
                week.Days.Count(day => day.Replayed.ServiceLevel.Value < week.Predicted.Target.Share - BadShortfall)
            ),
        };
    }
}

/// <summary>Writes the files of a backtest from its weeks' results.</summary>
internal static class BacktestOutput
{
    public static async Task Write(
        string[] siteNames,
        int weeksEach,
        IAsyncEnumerable<UnitOutcome<WeekResult>> results,
        OutputFolder folder,
        Summary summary
    )
    {
        var file = folder.Table(
            "backtest.csv",
            "site",
            "week",
            "method",
            "forecast_wape",
            "scheduled_hours",
            "arrivals",
            "predicted_service_level",
            "replayed_service_level",
            "mean_forecast_wape",
            "interval_coverage",
            "replayed_mean_wait_seconds",
            "replayed_abandoned",
            "arrivals_while_closed",
            "cost",
            "replayed_turned_away",
            "daily_forecast_wape",
            "chance_of_target",
            "days_on_target"
        );
        var days = folder.Table(
            "backtest-days.csv",
            "site",
            "date",
            "method",
            "arrivals",
            "forecast_arrivals",
            "predicted_service_level",
            "chance_of_target",
            "replayed_service_level",
            "cost"
        );
        List<WeekResult> weeks = [];
        await foreach (var (unit, week, failure) in results)
        {
            string site = siteNames[unit / weeksEach];
            if (week is null)
            {
                summary.Failures.Add($"{site}: week {(unit % weeksEach) + 1}: {failure}");
            }
            else if (week.Methods.Length == 0)
            {
                summary.Warnings.Add(
                    $"{site}: the week from {week.Week:yyyy-MM-dd} is left out, since nobody came in it or before it"
                );
            }
            else
            {
                weeks.Add(week);
                WriteRows(file, week);
                WriteDays(days, week);
            }
        }

        if (weeks.Count > 0)
        {
            summary.Tables.Add(Table(weeks));
            summary.Notes.AddRange(Notes(weeks));
            var own = BacktestTotal.ByMethod(weeks).First();
            summary.Headline.Add(
                $"The plans promised {Percent(own.Predicted)} served in time, "
                    + $"and would have delivered {Percent(own.Replayed)} with {own.Hours:N0} hours."
            );
        }

        await Html.WriteReport(folder, "Backtest", BacktestView.Report(weeks, summary));
    }

    public static SummaryTable Table(List<WeekResult> weeks)
    {
        var byWeek = weeks.GroupBy(week => $"{week.Week:yyyy-MM-dd}").OrderBy(week => week.Key, StringComparer.Ordinal);
        return new(
            "Each week planned from earlier data only, then replayed",
            [
                "Week from",
                "Method",
                "Forecast error",
                "Hours",
                "Predicted",
                "Delivered",
                "Cost",
                "Days over 10\npoints under",
                "Stated\nchance",
                "Days on\ntarget",
            ],
            [.. byWeek.SelectMany(week => Rows(week.Key, week)), .. Rows("All weeks", weeks)],
            TextColumns: 2
        );
    }

    public static IEnumerable<string> Notes(List<WeekResult> weeks)
    {
        var score = Sum(weeks, week => week.Score);
        var meanScore = Sum(weeks, week => week.MeanScore);
        yield return $"Forecast error (WAPE) was {Percent(score.Wape())}, "
            + $"against {Percent(meanScore.Wape())} for the same-weekday mean"
            + (score.Periods > 0 ? $"; the 80% intervals held {Percent(score.Coverage())} of outcomes." : ".");

        if (score.DayWape() is { } ofTotals && meanScore.DayWape() is { } ofTheMean)
        {
            yield return $"On each day's total it was {Percent(ofTotals)}, against {Percent(ofTheMean)}.";
        }

        if (Promises.Of(weeks.Select(week => week.Methods[0])) is { } promises)
        {
            yield return $"For meeting a day's target the plans stated a chance of {promises.Stated:0%} on average, "
                + $"and {promises.Kept:0%} of {Words.Count(promises.Days, "day")} met it.";
        }

        var labels = weeks.SelectMany(week => week.Methods).Select(method => method.Predicted.Label).ToHashSet();
        if (labels.Contains(Outcome.OnAverage))
        {
            yield return $"'{Outcome.OnAverage}' is the first method without its confidence.";
        }

        if (labels.Contains("adjusted"))
        {
            yield return "'adjusted' is the first method with every proposed action taken, "
                + "each decided from what had come by then. Its prediction is the plan's own.";
        }

        var own = weeks.ConvertAll(week => week.Methods[0].Replayed);
        double turnedAway = own.Sum(service => service.Arrivals * service.TurnedAway);
        if (turnedAway > 0)
        {
            yield return $"Under the first method a full waiting room turned away {turnedAway:N0} customers "
                + $"({Percent(turnedAway / own.Sum(service => service.Arrivals))}).";
        }

        long whileClosed = weeks.Sum(week => (long)week.WhileClosed);
        if (whileClosed > 0)
        {
            yield return $"{whileClosed:N0} customers ({Percent(whileClosed / score.Came)}) came outside the planned "
                + "opening hours, and are not in the replay.";
        }
    }

    private static void WriteRows(CsvFile file, WeekResult week)
    {
        foreach (var method in week.Methods)
        {
            var (predicted, replayed) = method;
            var promises = Promises.Of([method]);
            file.Text(week.Site)
                .Text($"{week.Week:yyyy-MM-dd}")
                .Text(Labels.Method(predicted))
                .Number(week.Score.Wape(), 4)
                .Number(predicted.ScheduledHours, 2)
                .Number(replayed.Arrivals)
                .Number(predicted.Service.ServiceLevel.Value, 4)
                .Number(replayed.ServiceLevel.Value, 4)
                .Number(week.MeanScore.Wape(), 4)
                .Number(week.Score.Coverage(), 4)
                .Number(replayed.MeanWaitSeconds, 2)
                .Number(replayed.Abandoned, 4)
                .Number(week.WhileClosed)
                .Number(method.Cost, 2)
                .Number(replayed.TurnedAway, 4)
                .Number(week.Score.DayWape(), 4)
                .Number(promises?.Stated, 4)
                .Number(promises?.Kept, 4)
                .EndRow();
        }
    }

    private static void WriteDays(CsvFile file, WeekResult week)
    {
        foreach (var method in week.Methods)
        {
            foreach (var day in method.Days)
            {
                file.Text(week.Site)
                    .Text($"{day.Predicted.Date:yyyy-MM-dd}")
                    .Text(Labels.Method(method.Predicted))
                    .Number(day.Replayed.Arrivals)
                    .Number(day.ForecastArrivals, 1)
                    .Number(day.Predicted.Service.ServiceLevel.Value, 4)
                    .Number(day.Predicted.Chance, 4)
                    .Number(day.Replayed.ServiceLevel.Value, 4)
                    .Number(day.Cost, 2)
                    .EndRow();
            }
        }
    }

    /// <summary>A row a method. What they share is said only in the first.</summary>
    private static IEnumerable<string[]> Rows(string label, IEnumerable<WeekResult> weeks)
    {
        foreach (var (index, total) in BacktestTotal.ByMethod(weeks).Index())
        {
            yield return
            [
                index == 0 ? label : "",
                total.Method,
                index == 0 ? Percent(Sum(weeks, week => week.Score).Wape()) : "",
                $"{total.Hours:N0}",
                Percent(total.Predicted),
                Percent(total.Replayed),
                $"{total.Cost:N0}",
                total.Cost is null ? "" : $"{total.BadDays:N0}",
                $"{total.Promises?.Stated:0%}",
                $"{total.Promises?.Kept:0%}",
            ];
        }
    }

    private static ForecastScore Sum(IEnumerable<WeekResult> weeks, Func<WeekResult, ForecastScore> of) =>
        weeks.Select(of).Aggregate((a, b) => a + b);
}
