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
    private readonly HistoryDay[] _past;
    private readonly ConcurrentDictionary<int, Forecast> _forecasts = new(),
        _cautious = new();

    /// <summary>The truth is that of <see cref="Truth"/>, which all replicates share.</summary>
    public StudyDraw(StudyDesign study, Curves curves, Demand truth, int replicate)
    {
        _study = study;
        _truth = truth;
        Key = StreamKey
            .Of(study.Seed)
            .Then($"{curves.Pattern}")
            .Then(BitConverter.DoubleToInt64Bits(curves.ArrivalVariation))
            .Then(replicate);
        _past = [.. Blocks("past", study.HistoryDays.Max()).SelectMany(block => Observed(block.Customers, block.Days))];
        bool keep = _truth.Arrivals.Sum() * study.Days <= MostCustomersKept;
        Future =
        [
            .. Blocks("future", study.Days)
                .Select(block => keep ? block with { Customers = [.. block.Customers] } : block),
        ];
    }

    public StreamKey Key { get; }

    /// <summary>The days to judge a plan on, in blocks of one a lane.</summary>
    public (IEnumerable<CustomerBatch> Customers, int Days)[] Future { get; }

    /// <summary>The plain mean of so many past days.</summary>
    public Forecast ForecastFrom(int historyDays) =>
        _forecasts.GetOrAdd(historyDays, days => AsForecast(DayProfile.MeanOf(_past[..days], _truth.Timeline.Count)));

    /// <summary>
    /// What the verified method plans on: the same days, smoothed. The history's error in the day's work does not
    /// average out over future days, so the volume is raised by one standard error of it.
    /// </summary>
    public Forecast CautiousForecastFrom(int historyDays) => _cautious.GetOrAdd(historyDays, days =>
        {
            var profile = LikeDays.Smoothed(_past[..days], Open());

            // A sum of N exponential services, with N Poisson, has a relative variance of 2 / N.
            double error = Math.Sqrt(2 / Math.Max(2, _past[..days].Sum(day => day.Total())));
            return AsForecast(
                profile with
                {
                    Arrivals = Array.ConvertAll(profile.Arrivals, arrivals => arrivals * (1 + error)),
                }
            );
        });

    public static Demand Truth(StudyDesign study, Curves curves)
    {
        var day = study.Day();
        var arrival = RateCurve.OfArrivals(curves.Pattern, curves.ArrivalVariation, study.Periods);
        var service = RateCurve.Cosine(curves.ServiceVariation, curves.ServiceCycle);
        double[] arrivals = new double[day.Count * StepsPerPeriod],
            handle = new double[arrivals.Length];
        for (int step = 0; step < study.Periods * StepsPerPeriod; step++)
        {
            double from = (double)step / StepsPerPeriod;
            double to = (step + 1.0) / StepsPerPeriod;
            arrivals[step] = study.MeanArrivals / StepsPerPeriod * arrival.MeanOver(from, to);
            handle[step] = day.PeriodSeconds / (curves.ServiceRate * service.MeanOver(from, to));
        }

        return new(day, StepsPerPeriod, arrivals, handle);
    }

    private bool[] Open() => [.. Enumerable.Range(0, _truth.Timeline.Count).Select(period => period < _study.Periods)];

    // If nobody at all came, no staff is needed whatever the handle time.
    private Forecast AsForecast(DayProfile profile) =>
        new(
            _truth.Timeline,
            Open(),
            profile.Arrivals,
            [
                .. profile.HandleSeconds.Zip(Open(), (seconds, isOpen) =>
                    isOpen ? Math.Clamp(seconds, 0.001, Core.Limits.HandleSeconds) : 0
                ),
            ]
        )
        {
            StartsEmpty = true,
        };

    private IEnumerable<(IEnumerable<CustomerBatch> Customers, int Days)> Blocks(string name, int days) =>
        Enumerable
            .Range(0, days)
            .Chunk(Width)
            .Select(block => (DrawnCustomers.Draw(_truth, Key.Then(name), block[0], block.Length), block.Length));

    private IEnumerable<HistoryDay> Observed(IEnumerable<CustomerBatch> customers, int count) =>
        ObservedDays.Of(customers, _truth.Timeline, count).Select(days => days[0]);
}
