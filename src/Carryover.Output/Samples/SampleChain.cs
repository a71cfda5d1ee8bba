using Carryover.Core.Statistics;
using Carryover.Core.Time;

namespace Carryover.Output.Samples;

/// <summary>A made-up chain of unlike sites: what <c>init</c> writes, and what examples/chain holds.</summary>
internal static class SampleChain
{
    public const string SettingsName = "plan.yaml",
        HistoryName = "history.csv";

    private const int Weeks = 6;

    // Monday first.
    private static readonly double[] WeekdayVolume = [1.2, 1, 0.95, 0.95, 1.1, 0.9, 0.7];

    private static readonly Site[] Sites =
    [
        new("Call centre", 15, 240, (day, hour) =>
            (day < 5 ? hour is >= 8 and < 20 : day == 5 && hour is >= 9 and < 14)
                ? 40 + Peak(hour, 10.5, 130) + Peak(hour, 15.5, 80)
                : null
        ),
        new("High Street", 30, 150, (day, hour) =>
            (day < 6 ? hour is >= 9 and < 19 : hour is >= 11 and < 17)
                ? 25 + Peak(hour, 13, day < 5 ? 60 : 130) + Peak(hour, 17.5, 35)
                : null
        ),
        new("Village branch", 30, 420, (day, hour) =>
            day < 5 && hour is (>= 9 and < 12.5) or (>= 13.5 and < 17) ? 7 + Peak(hour, 10, 7) : null
        ),
        new("Roadside help", 60, 1500, (_, hour) => 4 + Peak(hour, 8, 22) + Peak(hour, 17.5, 18)),
    ];

    /// <summary>Customers an hour by weekday and hour; null while closed.</summary>
    private sealed record Site(string Name, int Minutes, double HandleSeconds, Func<int, double, double?> Rate);

    public static void Write(OutputFolder folder)
    {
        using var settings = typeof(SampleChain).Assembly.GetManifestResourceStream(SettingsName)!;
        settings.CopyTo(folder.Create(SettingsName));
        var file = folder.Table(HistoryName, "site", "timestamp", "arrivals", "handle_seconds");
        Array.ForEach(Sites, site => Write(site, file));
    }

    private static void Write(Site site, CsvFile file)
    {
        var timeline = new Timeline(new DateOnly(2026, 10, 5), Weeks * 7, site.Minutes);
        var random = new RandomStream(StreamKey.Of(1).Then(site.Name));
        for (int day = 0; day < timeline.Days; day++)
        {
            double volume = WeekdayVolume[day % 7] * (0.85 + (0.3 * random.NextUniform()));
            var (from, to) = timeline.PeriodsOf(day);
            for (int period = from; period < to; period++)
            {
                if (site.Rate(day % 7, (period - from + 0.5) * timeline.PeriodHours) is { } rate)
                {
                    var (arrivals, seconds) = (0, 0.0);
                    for (
                        double left = rate * volume * timeline.PeriodHours;
                        (left -= random.NextExponential()) > 0;
                        arrivals++
                    )
                    {
                        seconds += random.NextExponential() * site.HandleSeconds;
                    }

                    file.Text(site.Name)
                        .Time(timeline, period * site.Minutes)
                        .Number(arrivals)
                        .Number(seconds / arrivals)
                        .EndRow();
                }
            }
        }
    }

    private static double Peak(double hour, double at, double height) =>
        height * Math.Exp(-(hour - at) * (hour - at) / 5);
}
