using Carryover.Core.Forecasting;
using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Support;

/// <summary>Past weeks of a public history, each to be forecast from the days before it.</summary>
internal sealed record RealWeeks(string Name, string[] Files, DateOnly First, int Count, string Country, string Target)
{
    public static RealWeeks Airports { get; } =
        new("airports", ["airport-years/hourly.csv"], new(2021, 11, 1), 10, "US", "80/5m");

    public static RealWeeks Footfall { get; } =
        new("footfall", ["city-footfall/hourly.csv"], new(2016, 1, 4), 51, "AU-VIC", "80/2m");

    public static RealWeeks Checkpoints { get; } =
        new("checkpoints", ["airport-checkpoints/hourly.csv"], new(2019, 5, 27), 4, "US", "80/5m");

    public static RealWeeks Bank { get; } =
        new(
            "bank",
            ["bank-calls/1999-02.csv", "bank-calls/1999-03.csv", "bank-calls/1999-04.csv"],
            new(1999, 3, 6),
            8,
            "none",
            "80/20"
        );

    /// <summary>Each with its whole history, and set to the first week.</summary>
    public List<SiteTask> Sites(params (string Key, string Value)[] more)
    {
        var flags = new Dictionary<string, string>
        {
            ["handle_time"] = "20s",
            ["country"] = Country,
            ["target"] = Target,
        };
        Array.ForEach(more, flag => flags[flag.Key] = flag.Value);
        var reader = new HistoryReader(new PlanSettings(null, flags)) { KeepCustomers = true };
        var sites = SiteTasks.Read(
            InputFile.Find([.. Files.Select(file => Repository.Shared($"data/{file}"))]),
            reader
        );
        return sites.ConvertAll(site => site with { Start = First, Days = 7 });
    }

    public IEnumerable<SiteTask> WeeksOf(SiteTask site) =>
        Enumerable
            .Range(0, Count)
            .Select(site.WeeksLater)
            .Where(week => week.History.Days.Any(day => day.Date < week.Start && day.Total() > 0));

    /// <summary>Over all the weeks, each forecast from so many weeks ahead.</summary>
    public ForecastScore Score(SiteTask site, int weeksAhead = 1)
    {
        var scores = WeeksOf(site)
            .Select(week =>
            {
                var known = week.History.Before(week.Start.AddDays(7 - (7 * weeksAhead)));
                return ForecastScore.Of((week with { History = known }).Predict().Forecast, week.History);
            });
        return scores.Aggregate(new ForecastScore { DayError = 0 }, (sum, score) => sum + score);
    }
}
