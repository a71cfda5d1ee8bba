using Carryover.Core.Calendars;
using Carryover.Core.Forecasting;
using Carryover.Planning.Sites;
using Carryover.Tests.Support;

namespace Carryover.Benchmarks;

/// <summary>The forecast on real weeks: its error, its intervals and its time, and two peers' errors.</summary>
internal static class ForecastBenchmark
{
    private const int ShapeWeeks = 4;

    /// <summary>
    /// The bounds on the error by period are those of release 0.1, and 0.2 points more for short histories.
    /// </summary>
    public static Task Errors()
    {
        foreach (
            var (weeks, mostOfDays, mostOfPeriods) in new[]
            {
                (RealWeeks.Airports, 9.3, 16.3),
                (RealWeeks.Footfall, 8.4, 11.5),
                (RealWeeks.Checkpoints, double.NaN, 17.2),
                (RealWeeks.Bank, double.NaN, 27.4),
            }
        )
        {
            var sites = weeks.Sites();
            var near = sites.AsParallel().AsOrdered().Select(site => weeks.Score(site)).ToList();
            var far = sites.AsParallel().AsOrdered().Select(site => weeks.Score(site, weeksAhead: 4)).ToList();
            bool isMeanOfSites = !double.IsNaN(mostOfDays);
            if (isMeanOfSites)
            {
                Bound.AtMost(
                    $"{weeks.Name}: error of daily totals",
                    100 * near.Average(score => score.DayWape()!.Value),
                    mostOfDays
                );
            }

            Bound.AtMost(
                $"{weeks.Name}: error by period",
                100 * (isMeanOfSites ? near.Average(score => score.Wape()) : Sum(near).Wape()),
                mostOfPeriods
            );
            Bound.AtMost(
                $"{weeks.Name}: points from 80% inside, a week ahead ({Sum(near).Coverage():P1})",
                Math.Abs((100 * Sum(near).Coverage()) - 80),
                8
            );
            Bound.AtMost(
                $"{weeks.Name}: four weeks ahead ({Sum(far).Coverage():P1})",
                Math.Abs((100 * Sum(far).Coverage()) - 80),
                8
            );
        }

        var airports = RealWeeks.Airports.Sites().ConvertAll(site => site.WeeksLater(3));
        Seconds(days: 1100);
        Bound.AtMost("time for three years over that for half a year", Seconds(days: 1100) / Seconds(days: 182), 3);
        return Task.CompletedTask;

        static ForecastScore Sum(List<ForecastScore> scores) => scores.Aggregate((sum, score) => sum + score);

        double Seconds(int days)
        {
            var cut = airports.ConvertAll(site =>
                site with
                {
                    History = site.History.Before(site.Start) with
                    {
                        Days = [.. site.History.Before(site.Start).Days.TakeLast(days)],
                    },
                }
            );
            return Measured.BestSeconds(10, () => cut.ForEach(site => site.Predict()));
        }
    }

    /// <summary>The peers forecast daily totals, which are spread like the same weekday's last few.</summary>
    public static async Task Peers()
    {
        foreach (var weeks in new[] { RealWeeks.Airports, RealWeeks.Footfall })
        {
            var sites = weeks.Sites();
            var rows = await FromR(weeks, sites);
            var ours = Errors(sites.ConvertAll(site => weeks.Score(site)));
            Console.WriteLine($"{weeks.Name}, ours: {ours.Days:0.0}% of daily totals, {ours.Hours:0.0}% by hour");
            foreach (var (column, peer) in new[] { (2, "MSTL"), (3, "Prophet") })
            {
                var totals = rows.ToDictionary(
                    row => (int.Parse(row[0]), DateOnly.Parse(row[1])),
                    row => double.Parse(row[column])
                );
                var theirs = Errors([
                    .. sites.Select(
                        (site, index) =>
                            weeks
                                .WeeksOf(site)
                                .Select(week => ScoreOf(week, date => totals[(index, date)]))
                                .Aggregate((sum, score) => sum + score)
                    ),
                ]);
                Bound.AtLeast($"{weeks.Name}, {peer}: daily totals", theirs.Days, ours.Days);
                Bound.AtLeast($"{weeks.Name}, {peer}: by hour", theirs.Hours, ours.Hours);
            }
        }

        static (double Days, double Hours) Errors(List<ForecastScore> scores) =>
            (100 * scores.Average(score => score.DayWape()!.Value), 100 * scores.Average(score => score.Wape()));
    }

    private static async Task<List<string[]>> FromR(RealWeeks weeks, List<SiteTask> sites)
    {
        using var scratch = new Scratch();
        var days = sites.SelectMany(
            (site, index) =>
                site.History.Days.Where(day => day.Total() > 0).Select(day => $"{index},{day.Date:O},{day.Total()}")
        );
        var holidays = PublicCalendar.Between(weeks.Country, sites[0].History.From.Year, sites[0].History.To.Year + 1);
        await File.WriteAllLinesAsync(scratch.At("days.csv"), days.Prepend("site,ds,y"));
        await File.WriteAllLinesAsync(
            scratch.At("holidays.csv"),
            holidays.Select(day => $"\"{day.Name}\",{day.Date:O}").Prepend("holiday,ds")
        );
        string script = Path.Combine(AppContext.BaseDirectory, "peers.R");
        await Measured.Run(
            scratch,
            "Rscript",
            script,
            "days.csv",
            "holidays.csv",
            $"{weeks.First:O}",
            $"{weeks.Count}",
            "out.csv"
        );
        return [.. File.ReadLines(scratch.At("out.csv")).Skip(1).Select(line => line.Split(','))];
    }

    private static ForecastScore ScoreOf(SiteTask week, Func<DateOnly, double> total)
    {
        var past = week.History.Before(week.Start).Days;
        double[] arrivals =
        [
            .. Enumerable
                .Range(0, 7)
                .Select(week.Start.AddDays)
                .SelectMany(date =>
                {
                    var alike = past.Where(day => day.Date.DayOfWeek == date.DayOfWeek && day.Total() > 0)
                        .TakeLast(ShapeWeeks);
                    double[] shape = DaySums.Of(alike, week.History.Bins).MeanArrivals();
                    return shape.Select(hour => hour * Math.Max(0, total(date)) / shape.Sum());
                }),
        ];
        var forecast = new Forecast(
            new(week.Start, 7, 60),
            Array.ConvertAll(arrivals, _ => true),
            arrivals,
            Array.ConvertAll(arrivals, _ => 1.0)
        );
        return ForecastScore.Of(forecast, week.History);
    }
}
