using Carryover.Core.Time;
using MathNet.Numerics.Statistics;

namespace Carryover.Core.Forecasting;

/// <summary>A count in the history, beside the median of its weekday and time.</summary>
internal sealed record Spike(DateTime At, double Count, double Usual);

/// <summary>Keeps an unlisted holiday, an outage or a sudden rush out of the usual pattern.</summary>
internal static class OddDays
{
    private const int FewestToCompare = 3;

    // A rush seldom passes its weekday's usual peak by this much; a digit too many does.
    private const double SpikeOverTheBusiestBin = 4;
    private const double FewestInASpike = 20;
    private const double Deviations = 3.5;
    private const double NeverOddWithin = 0.25;
    private const double UsualBinVariation = 0.2;

    /// <summary>Scales a median absolute deviation to a standard one.</summary>
    public const double MadToDeviation = 1.4826;

    /// <summary>
    /// Drops days whose volume is far from both their weekday's and their neighbours', and caps spikes in the rest.
    /// </summary>
    public static HistoryDay[] Without(HistoryDay[] days, int bins)
    {
        var medians = days.GroupBy(day => day.Date.DayOfWeek)
            .Where(peers => peers.Count() >= FewestToCompare)
            .ToDictionary(peers => peers.Key, peers => Medians([.. peers], bins));
        double[] volumes = Array.ConvertAll(days, day =>
            medians.TryGetValue(day.Date.DayOfWeek, out var usual) ? day.RatioTo(usual) : 1
        );

        // Measured against the days around, so that a lasting change of level is not taken for a run of odd days.
        double[] surprises =
        [
            .. volumes.Select(
                (volume, index) =>
                    Math.Log(
                        Math.Max(volume, 1e-6)
                            / Math.Max(1e-6, volumes[Math.Max(0, index - 3)..Math.Min(days.Length, index + 4)].Median())
                    )
            ),
        ];
        double limit = Math.Max(
            NeverOddWithin,
            Deviations * MadToDeviation * surprises.Select(Math.Abs).DefaultIfEmpty().Median()
        );
        return
        [
            .. days.Index()
                .Where(day => Math.Min(Math.Abs(surprises[day.Index]), Math.Abs(Math.Log(volumes[day.Index]))) <= limit)
                .Select(day =>
                    medians.TryGetValue(day.Item.Date.DayOfWeek, out var usual)
                        ? Capped(day.Item, usual, volumes[day.Index])
                        : day.Item
                ),
        ];
    }

    /// <summary>
    /// Single counts so far above their weekday's that they look like slips, the most striking first.
    /// </summary>
    public static List<Spike> Spikes(HistoryDay[] days, int binMinutes)
    {
        List<Spike> spikes = [];
        foreach (var peers in days.GroupBy(day => day.Date.DayOfWeek).Where(peers => peers.Count() >= FewestToCompare))
        {
            double[] usual = Medians([.. peers], Timeline.MinutesPerDay / binMinutes);
            double least = Math.Max(SpikeOverTheBusiestBin * usual.Max(), FewestInASpike);
            foreach (var day in peers)
            {
                foreach (var (bin, count) in day.Arrivals.Index().Where(bin => bin.Item > least))
                {
                    spikes.Add(
                        new(day.Date.ToDateTime(TimeOnly.MinValue).AddMinutes(bin * binMinutes), count, usual[bin])
                    );
                }
            }
        }

        return [.. spikes.OrderByDescending(spike => spike.Count)];
    }

    private static double[] Medians(HistoryDay[] peers, int bins)
    {
        var medians = new double[bins];
        Span<float> figures = stackalloc float[peers.Length];
        for (int bin = 0; bin < bins; bin++)
        {
            int count = 0;
            foreach (var day in peers)
            {
                figures[count] = day.Arrivals[bin];
                count += float.IsNaN(day.Arrivals[bin]) ? 0 : 1;
            }

            figures[..count].Sort();
            medians[bin] = count == 0 ? 0 : (figures[(count - 1) / 2] + figures[count / 2]) / 2.0;
        }

        return medians;
    }

    private static HistoryDay Capped(HistoryDay day, double[] usual, double volume)
    {
        float[] arrivals = [.. day.Arrivals];
        for (int bin = 0; bin < arrivals.Length; bin++)
        {
            double expected = usual[bin] * Math.Max(1, volume);
            arrivals[bin] = Math.Min(
                arrivals[bin],
                (float)(expected + (Deviations * Math.Sqrt(1 + expected + Math.Pow(UsualBinVariation * expected, 2))))
            );
        }

        return day with
        {
            Arrivals = arrivals,
        };
    }
}
