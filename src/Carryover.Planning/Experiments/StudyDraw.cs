using System.Collections.Concurrent;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;

namespace Carryover.Planning.Experiments;

/// <summary>
/// One replicate's past and future days on one pair of curves. The streams are named by the arrival curve alone,
/// so all cells on it share their arrival times and unit service times.
/// </summary>
internal sealed class StudyDraw
{
    // A minute, in the study: fine enough for rates to count as continuous.
    private const int StepsPerPeriod = 15;
    private const int Width = CustomerBatch.FullWidth;
    private const double MostCustomersKept = 200_000;

    private readonly StudyDesign _study;
    private readonly Demand _truth;
    private readonly StreamKey _key;
    private readonly HistoryDay[] _past;
    private readonly ConcurrentDictionary<int, Forecast> _forecasts = new();

    public StudyDraw(StudyDesign study, Curves curves, int replicate)
    {
        _study = study;
        _truth = Truth(study, curves);
        _key = StreamKey.Of(study.Seed).Then($"{curves.Pattern}").Then(BitConverter.DoubleToInt64Bits(curves.ArrivalVariation)).Then(replicate);
        _past = [.. Blocks("past", study.HistoryDays.Max()).SelectMany(block => Observed(block.Customers, block.Days))];
        bool keep = _truth.Arrivals.Sum() * study.Days <= MostCustomersKept;
        Future = [.. Blocks("future", study.Days).Select(block => keep ? block with { Customers = [.. block.Customers] } : block)];
    }

    /// <summary>The days to judge a plan on, in blocks of one a lane.</summary>
    public (IEnumerable<CustomerBatch> Customers, int Days)[] Future { get; }

    /// <summary>The plain mean of so many past days.</summary>
    public Forecast ForecastFrom(int historyDays) => _forecasts.GetOrAdd(historyDays, days =>
    {
        var profile = DayProfile.MeanOf(_past[..days], _truth.Timeline.Count);
        bool[] open = [.. profile.Arrivals.Select((_, period) => period < _study.Periods)];

        // If nobody at all came, no staff is needed whatever the handle time.
        double[] handle = [.. profile.HandleSeconds.Zip(open, (seconds, isOpen) => isOpen ? Math.Clamp(seconds, 0.001, Core.Limits.HandleSeconds) : 0)];
        return new(_truth.Timeline, open, profile.Arrivals, handle) { StartsEmpty = true };
    });

    private static Demand Truth(StudyDesign study, Curves curves)
    {
        var day = study.Day();
        var (arrival, service) = (RateCurve.OfArrivals(curves.Pattern, curves.ArrivalVariation, study.Periods), RateCurve.Cosine(curves.ServiceVariation, curves.ServiceCycle));
        double[] arrivals = new double[day.Count * StepsPerPeriod], handle = new double[arrivals.Length];
        for (int step = 0; step < study.Periods * StepsPerPeriod; step++)
        {
            double from = (double)step / StepsPerPeriod, to = (step + 1.0) / StepsPerPeriod;
            arrivals[step] = study.MeanArrivals / StepsPerPeriod * arrival.MeanOver(from, to);
            handle[step] = day.PeriodSeconds / (curves.ServiceRate * service.MeanOver(from, to));
        }

        return new(day, StepsPerPeriod, arrivals, handle);
    }

    private IEnumerable<(IEnumerable<CustomerBatch> Customers, int Days)> Blocks(string name, int days) =>
        Enumerable.Range(0, days).Chunk(Width).Select(block => (DrawnCustomers.Draw(_truth, _key.Then(name), block[0], block.Length), block.Length));

    private HistoryDay[] Observed(IEnumerable<CustomerBatch> customers, int count)
    {
        HistoryDay[] days = [.. Enumerable.Range(0, count).Select(_ => HistoryDay.Empty(_truth.Timeline.FirstDay, _truth.Timeline.Count))];
        foreach (var batch in customers)
        {
            for (int period = batch.FirstPeriod; period < batch.EndPeriod; period++)
            {
                var (from, to) = batch.RowsOf(period);
                for (int slot = from * Width; slot < to * Width; slot++)
                {
                    if (batch.Arrival[slot] != CustomerBatch.Nobody)
                    {
                        var day = days[slot % Width];
                        day.Handled[period] = ++day.Arrivals[period];
                        day.HandleSeconds[period] += batch.Service[slot] / 1000f;
                    }
                }
            }
        }

        return days;
    }
}
