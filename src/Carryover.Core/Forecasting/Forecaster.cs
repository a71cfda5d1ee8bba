using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>
/// Picks a site's model, and lays what it predicts for each date onto a timeline, within the opening hours.
/// </summary>
internal sealed class Forecaster
{
    // Half a customer over all past days is the usual estimate of a rate where none was seen (Jeffreys).
    private const double UnseenCustomersAnHour = 0.5;
    private const double LeastWritten = 0.0001;

    // The season is taken out of so many days, and the usual week is learnt from no more.
    private const int MostDaysOfTheUsualWeek = 364;

    // On a special day the hours are less sure too: by this share of the variance that its volume has gained.
    private const double ShareOfVarianceInPeriods = 0.8;

    private readonly DateOnly _start;
    private readonly int _days;
    private readonly Almanac _almanac;
    private readonly DateOnly _lastUsualDay;
    private readonly Drift _drift = new([], 0);
    private readonly TradingDays _trading;
    private readonly ForecastOptions _options;
    private readonly OpenStretch[][] _hours;
    private readonly int _periodMinutes;
    private readonly WeekModel? _model;
    private readonly string[] _spikeWarning = [];
    private readonly double[][] _handleSeconds = [];
    private readonly (double Spent, double Expected, double Customers)[] _pastWork = [];
    private readonly List<(double Came, double Expected)[]> _tried = [];
    private readonly ForecastErrors _errors = new([]);

    public Forecaster(SiteHistory history, ForecastOptions options, DateOnly start, int days)
    {
        (_start, _days) = (start, days);
        _almanac = new(history, options, start.AddDays(days));
        // A listed date is unlike the others, so the past ones teach nothing about an ordinary week.
        _trading = new TradingDays(
            history with
            {
                Days = Array.FindAll(history.Days, day => !options.Holidays.ContainsKey(day.Date)),
            }
        );
        _options = options;
        _periodMinutes = options.PeriodMinutesFor(history);
        _hours =
        [
            .. Enum.GetValues<DayOfWeek>()
                .Select(weekday =>
                    options.Hours.Weekly.GetValueOrDefault(weekday) ?? ObservedHours.On(weekday, _trading)
                ),
        ];
        if (_trading.All.Length > 0)
        {
            bool[][] openBins =
            [
                .. _hours.Select(
                    (hours, weekday) =>
                        OpeningHours
                            .Minutes(hours, _hours[(weekday + 6) % 7])
                            .Chunk(history.BinMinutes)
                            .Select(bin => bin.Contains(true))
                            .ToArray()
                ),
            ];
            int lastDay = _trading.All[^1].Date.DayNumber;
            var usual = options.PlainMean
                ? _trading.All
                : _almanac.UsualDays(
                    Array.FindAll(_trading.All, day => lastDay - day.Date.DayNumber < MostDaysOfTheUsualWeek)
                );
            _lastUsualDay = usual[^1].Date;
            var past = new PastWeeks(usual, openBins);
            var recipe = options.PlainMean ? Recipe.PlainMean : past.Best();
            var handle = options.PlainMean ? default : past.BestHandle(recipe);
            _model = past.Fit(recipe);
            _spikeWarning = ForecastWarnings.OfSpikes(past.Spikes(history.BinMinutes), areLeftOut: recipe.Robust);
            _handleSeconds = _model.HandleSeconds(handle);
            _pastWork = [.. past.HandleOutcomes(recipe, handle).Select(outcome => outcome.Day.Work(outcome.Expected))];
            _tried =
            [
                .. past.Outcomes(recipe)
                    .Select(outcome =>
                        ByPeriod(outcome.Day, outcome.Expected, openBins[(int)outcome.Day.Date.DayOfWeek])
                    ),
            ];
            _errors = new(_tried);
            _drift = new(past.Misses(recipe), Math.Pow(_errors.DayVariation, 2));
        }
    }

    public (Forecast Forecast, List<string> Warnings) Predict()
    {
        var (start, days) = (_start, _days);
        var dates = Enumerable.Range(0, days).Select(day => _almanac.On(start.AddDays(day))).ToList();
        var timeline = new Timeline(start, days, _periodMinutes, _options.TimeZone);
        double usualHandle = UsualHandleSeconds();
        var open = new bool[timeline.Count];
        double[] arrivals = new double[timeline.Count],
            handle = new double[timeline.Count];
        for (int day = 0; day < days; day++)
        {
            var minutes = new MinuteProfile(
                ProfileOn(start.AddDays(day), dates[day].Effect),
                OpenMinutes(start.AddDays(day)),
                usualHandle
            );
            var (from, to) = timeline.PeriodsOf(day);
            for (int period = from; period < to; period++)
            {
                var (isOpen, customers, seconds) = minutes.Over(
                    (int)timeline.StartOf(period).TimeOfDay.TotalMinutes,
                    timeline.PeriodMinutes
                );
                if (customers > Limits.ArrivalsPerPeriod)
                {
                    throw new PlanningException(
                        $"{customers:N0} arrivals are expected at {timeline.StartOf(period):yyyy-MM-dd HH:mm}, "
                            + $"over the limit of {Limits.ArrivalsPerPeriod:N0} in a period"
                    );
                }

                // Rounded as in forecast.csv, so that the steps run one by one give the plan's own answer.
                open[period] = isOpen;
                arrivals[period] = Math.Round(customers, 4);
                handle[period] = isOpen ? Math.Clamp(Math.Round(seconds, 3), 0.001, Limits.HandleSeconds) : 0;
            }
        }

        string[] unvisited = ForecastWarnings.OfUnvisitedHours(timeline, period =>
            open[period] && arrivals[period] == 0
        );
        ExpectSomebody(timeline, open, arrivals);
        var forecast = WithUncertainty(
            new(timeline, open, arrivals, handle),
            dates.ConvertAll(date => date.Effect.Variance)
        ) with
        {
            SpecialDays =
            [
                .. dates
                    .SelectMany(date => date.Causes)
                    .Where(cause => cause.Evidence == Evidence.Settings || HoursOn(cause.Date).Length > 0),
            ],
        };
        return (
            forecast,
            [
                .. ForecastWarnings.For(forecast, _trading, OpenMinutes),
                .. unvisited,
                .. InferredClosures(),
                .. _spikeWarning,
                .. ForecastWarnings.OfUnknownDays(forecast.SpecialDays, _almanac.WasClosedOn),
            ]
        );
    }

    /// <param name="means">The expected arrivals and handle times.</param>
    /// <param name="ofSpecialDays">For each day, the variance that its holiday and events add.</param>
    private Forecast WithUncertainty(Forecast means, List<double> ofSpecialDays)
    {
        var (timeline, arrivals) = (means.Timeline, means.Arrivals);
        var mornings = new PastMornings(_tried, _errors.DayVariation, _errors.PeriodVariation);
        var dayVariations = new double[_days];
        List<(double Variation, double Low, double High, double MorningWeight, double RestVariation)> periods = [];
        for (int day = 0; day < _days; day++)
        {
            double variance =
                _drift.VarianceAt(_start.DayNumber + day - _lastUsualDay.DayNumber, _start.AddDays(day).DayOfWeek)
                + ofSpecialDays[day];
            double ofHours = ShareOfVarianceInPeriods * ofSpecialDays[day];
            dayVariations[day] = Math.Round(ForecastErrors.VariationOf(variance), 4);
            var (from, to) = timeline.PeriodsOf(day);
            foreach (
                var (expected, (weight, rest)) in arrivals[from..to]
                    .Zip(mornings.Through(arrivals[from..to], dayVariations[day]))
            )
            {
                var (low, high) = _errors.Interval(expected, variance + ofHours);
                double variation =
                    expected > 0
                        ? ForecastErrors.VariationOf(Math.Pow(_errors.PeriodVariation(expected), 2) + ofHours)
                        : 0;
                periods.Add((variation, low, high, weight, rest));
            }
        }

        var observed = CustomerOptions.Observed(_trading.All);
        observed = observed with
        {
            MorningWeights = [.. periods.Select(period => Math.Round(period.MorningWeight, 3))],
            RestVariation = [.. periods.Select(period => Math.Round(period.RestVariation, 3))],
            HandleDayVariation = Math.Round(ForecastErrors.HandleDayVariation(_pastWork, observed.HandleVariation), 4),
            DayVariation = dayVariations[0],
            DayVariations = dayVariations,
            DayCorrelation = Math.Round(_drift.Correlation, 2),
            PeriodVariation = [.. periods.Select(period => Math.Round(period.Variation, 4))],
        };
        return means with
        {
            Customers = _options.Customers.Over(observed),
            Low = [.. periods.Select(period => Math.Round(period.Low, 2))],
            High = [.. periods.Select(period => Math.Round(period.High, 2))],
        };
    }

    /// <summary>That nobody came at some hour in a few weeks does not show that nobody will.</summary>
    private void ExpectSomebody(Timeline timeline, bool[] open, double[] arrivals)
    {
        if (_trading.All.Length == 0 || _options.PlainMean)
        {
            return;
        }

        double least = Math.Max(
            LeastWritten,
            Math.Round(UnseenCustomersAnHour * timeline.PeriodHours / _trading.All.Length, 4)
        );
        for (int period = 0; period < arrivals.Length; period++)
        {
            if (open[period] && arrivals[period] == 0)
            {
                arrivals[period] = least;
            }
        }
    }

    private string[] InferredClosures() =>
        ForecastWarnings.OfClosures(
            Enum.GetValues<DayOfWeek>()
                .Where(weekday => _options.Hours.Weekly.GetValueOrDefault(weekday) is null)
                .Select(weekday => (weekday, _hours[(int)weekday]))
        );

    private DayProfile ProfileOn(DateOnly date, DayEffect effect) =>
        _model is null
            ? new(new double[1], new double[1])
            : new(SpecialShape.Applied(effect, _model.ArrivalsOn(date)), _handleSeconds[(int)date.DayOfWeek]);

    private bool[] OpenMinutes(DateOnly date) => OpeningHours.Minutes(HoursOn(date), HoursOn(date.AddDays(-1)));

    private OpenStretch[] HoursOn(DateOnly date) =>
        _options.Holidays.GetValueOrDefault(date)?.Hours ?? _hours[(int)date.DayOfWeek];

    /// <summary>The open bins that have a figure, added up to planning periods where they are shorter.</summary>
    private (double Came, double Expected)[] ByPeriod(HistoryDay day, double[] expected, bool[] open)
    {
        int binsPerPeriod = Math.Max(1, _periodMinutes / _trading.History.BinMinutes);
        var periods = new (double Came, double Expected)[(open.Length + binsPerPeriod - 1) / binsPerPeriod];
        for (int bin = 0; bin < open.Length; bin++)
        {
            if (open[bin] && !float.IsNaN(day.Arrivals[bin]))
            {
                periods[bin / binsPerPeriod].Came += day.Arrivals[bin];
                periods[bin / binsPerPeriod].Expected += expected[bin];
            }
        }

        return Array.FindAll(periods, period => period.Expected > 0);
    }

    // Where nobody ever came, any handle time gives the same plan.
    private double UsualHandleSeconds() =>
        DaySums.Of(_trading.All, _trading.History.Bins).MeanHandleSeconds is > 0 and var mean
            ? mean
            : _options.HandleSeconds
                ?? (
                    _trading.All.Length == 0
                        ? 60
                        : throw new PlanningException(
                            "the history has no handle times; give one with --handle-time 3m, "
                                + "or handle_time in the settings"
                        )
                );
}
