using Carryover.Core.Statistics;
using Carryover.Core.Time;

namespace Carryover.Output.Samples;

/// <summary>A made-up chain of unlike sites: what <c>init</c> writes, and what examples/chain holds.</summary>
internal static class SampleChain
{
    public const string SettingsName = "plan.yaml";
    public const string HistoryName = "history.csv";

    public const string ActualsName = "actuals.csv";

    private const int Weeks = 6;
    private const int ActualsUntilHour = 14;
    private const int Saturday = 5;

    /// <summary>The files about its people, by the key of their setting.</summary>
    public static readonly (string Key, string Name)[] PeopleFiles =
    [
        ("people", "people.csv"),
        ("time_off", "time-off.csv"),
        ("requests", "requests.csv"),
    ];

    // Monday first.
    private static readonly double[] WeekdayVolume = [1.2, 1, 0.95, 0.95, 1.1, 0.9, 0.7];

    private static readonly DateOnly FirstDay = new(2026, 10, 5);
    private static readonly string[] Columns = ["site", "timestamp", "arrivals", "handle_seconds"];

    private static readonly Site[] Sites =
    [
        new("Call centre", Minutes: 15, HandleSeconds: 240, CallCentre) { Surprise = 1.3 },
        new("High Street", Minutes: 30, HandleSeconds: 150, HighStreet),
        new("Village branch", Minutes: 30, HandleSeconds: 420, VillageBranch),
        new("Roadside help", Minutes: 60, HandleSeconds: 1500, RoadsideHelp),
    ];

    /// <summary>Customers an hour by weekday and hour; null while closed.</summary>
    private sealed record Site(string Name, int Minutes, double HandleSeconds, Func<int, double, double?> Rate)
    {
        /// <summary>The volume of the day after the history, against a usual one's.</summary>
        public double Surprise { get; init; } = 1;
    }

    public static void Write(OutputFolder folder)
    {
        foreach (string name in PeopleFiles.Select(entry => entry.Name).Prepend(SettingsName))
        {
            using var written = typeof(SampleChain).Assembly.GetManifestResourceStream(name)!;
            written.CopyTo(folder.Create(name));
        }
        foreach (var site in Sites)
        {
            var timeline = new Timeline(FirstDay, (Weeks * 7) + 1, site.Minutes);
            var random = new RandomStream(StreamKey.Of(1).Then(site.Name));
            for (int day = 0; day < Weeks * 7; day++)
            {
                double volume = WeekdayVolume[day % 7] * (0.85 + (0.3 * random.NextUniform()));
                WriteDay(site, timeline, day, volume, untilHour: 24, ref random, folder.Table(HistoryName, Columns));
            }

            double today = WeekdayVolume[0] * site.Surprise;
            WriteDay(
                site,
                timeline,
                Weeks * 7,
                today,
                ActualsUntilHour,
                ref random,
                folder.Table(ActualsName, Columns)
            );
        }
    }

    private static void WriteDay(
        Site site,
        Timeline timeline,
        int day,
        double volume,
        int untilHour,
        ref RandomStream random,
        CsvFile file
    )
    {
        int from = timeline.PeriodsOf(day).From;
        for (int period = from; period < from + (untilHour * 60 / site.Minutes); period++)
        {
            if (site.Rate(day % 7, (period - from + 0.5) * timeline.PeriodHours) is { } rate)
            {
                int arrivals = 0;
                double seconds = 0;
                double left = (rate * volume * timeline.PeriodHours) - random.NextExponential();
                while (left > 0)
                {
                    arrivals++;
                    seconds += random.NextExponential() * site.HandleSeconds;
                    left -= random.NextExponential();
                }

                file.Text(site.Name)
                    .Time(timeline, period * site.Minutes)
                    .Number(arrivals)
                    .Number(seconds / arrivals)
                    .EndRow();
            }
        }
    }

    private static double? CallCentre(int day, double hour)
    {
        bool isOpen = day < Saturday ? hour is >= 8 and < 20 : day == Saturday && hour is >= 9 and < 14;
        return isOpen ? 40 + Peak(hour, 10.5, 130) + Peak(hour, 15.5, 80) : null;
    }

    private static double? HighStreet(int day, double hour)
    {
        bool isOpen = day <= Saturday ? hour is >= 9 and < 19 : hour is >= 11 and < 17;
        double lunchPeak = day < Saturday ? 60 : 130;
        return isOpen ? 25 + Peak(hour, 13, lunchPeak) + Peak(hour, 17.5, 35) : null;
    }

    private static double? VillageBranch(int day, double hour)
    {
        bool isOpen = day < Saturday && hour is (>= 9 and < 12.5) or (>= 13.5 and < 17);
        return isOpen ? 7 + Peak(hour, 10, 7) : null;
    }

    private static double? RoadsideHelp(int day, double hour) => 4 + Peak(hour, 8, 22) + Peak(hour, 17.5, 18);

    private static double Peak(double hour, double at, double height) =>
        height * Math.Exp(-(hour - at) * (hour - at) / 5);
}
