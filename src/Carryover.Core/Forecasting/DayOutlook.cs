namespace Carryover.Core.Forecasting;

/// <summary>A day's forecast, brought up to date by what has come.</summary>
/// <param name="Forecast">What came in the periods that are known, and what is now expected in the others.</param>
/// <param name="SoFar">Arrivals so far, as a multiple of their forecast; NaN if none are known.</param>
/// <param name="RestVolume">Those still expected, as a multiple of their forecast.</param>
/// <param name="RestHandleTime">Likewise for their handle time.</param>
internal sealed record DayOutlook(Forecast Forecast, double SoFar, double RestVolume, double RestHandleTime)
{
    // However steady its past, a site's handle time can change for a day.
    private const double LeastHandleDayVariation = 0.03;

    public static DayOutlook Of(Forecast planned, Actuals actuals)
    {
        var model = planned.Customers;
        bool[] counted = [.. actuals.Arrivals.Zip(planned.Open, (came, isOpen) => isOpen && !double.IsNaN(came))];
        List<int> known = [.. Enumerable.Range(0, counted.Length).Where(period => counted[period])];
        double came = known.Sum(period => actuals.Arrivals[period]);
        double expected = known.Sum(period => planned.Arrivals[period]);
        var (weight, restVariation) = WeightOf(known, planned);
        var morning = known.Select(period => (actuals.Arrivals[period], planned.Arrivals[period]));
        double volume =
            weight > 0 ? Math.Round(Math.Exp(weight * PastMornings.LogRatio(morning, planned.Arrivals.Sum())), 4) : 1;

        // Each customer's handle time is one noisy look at the day's mean.
        double handled = known.Sum(period => actuals.Handled[period]);
        double due = known.Sum(period => actuals.Handled[period] * planned.HandleSeconds[period]);
        double spread = Math.Pow(Math.Max(model.HandleDayVariation, LeastHandleDayVariation), 2);
        double trust = handled > 0 ? spread / (spread + (model.HandleVariation * model.HandleVariation / handled)) : 0;
        double pace = Math.Round(
            due > 0 ? double.Lerp(1, known.Sum(period => actuals.HandleSeconds[period]) / due, trust) : 1,
            4
        );

        var updated = new Forecast(planned.Timeline, planned.Open, ByPeriod(ArrivalsIn), ByPeriod(HandleSecondsIn))
        {
            Customers = model with
            {
                Counted = counted,
                DayVariation = model.VariationOn(0) > 0 ? Math.Round(restVariation, 4) : 0,
                DayVariations = null,
                HandleDayVariation = Math.Round(model.HandleDayVariation * Math.Sqrt(1 - trust), 4),
            },
            Low = Scaled(planned.Low),
            High = Scaled(planned.High),
            StartsEmpty = true,
        };
        return new(updated, expected > 0 ? came / expected : double.NaN, volume, pace);

        double[] ByPeriod(Func<int, double> of) => [.. Enumerable.Range(0, counted.Length).Select(of)];

        double ArrivalsIn(int period) =>
            Math.Min(
                Limits.ArrivalsPerPeriod,
                Math.Round(counted[period] ? actuals.Arrivals[period] : planned.Arrivals[period] * volume, 4)
            );

        double HandleSecondsIn(int period)
        {
            bool isKnown = counted[period] && actuals.HandleSeconds[period] > 0;
            double seconds = isKnown
                ? actuals.HandleSeconds[period] / actuals.Handled[period]
                : planned.HandleSeconds[period] * pace;
            return planned.Open[period] ? Math.Clamp(Math.Round(seconds, 3), 0.001, Limits.HandleSeconds) : 0;
        }

        double[]? Scaled(double[]? bounds) =>
            bounds is null
                ? null
                : ByPeriod(period => counted[period] ? ArrivalsIn(period) : Math.Round(bounds[period] * volume, 2));
    }

    /// <summary>The same day, with so many standard deviations more work still to come.</summary>
    public Forecast Busier(double deviations)
    {
        var model = Forecast.Customers;
        double more = 1 + (deviations * double.Hypot(model.DayVariation, model.HandleDayVariation));
        return Forecast with
        {
            Arrivals =
            [
                .. Forecast.Arrivals.Zip(model.Counted!, (arrivals, isCounted) =>
                    isCounted ? arrivals : arrivals * more
                ),
            ],
            Customers = model with { DayVariation = 0, HandleDayVariation = 0 },
        };
    }

    /// <summary>As learnt for the end of the known periods, less what any gaps before it take away.</summary>
    private static (double Weight, double RestVariation) WeightOf(List<int> known, Forecast planned)
    {
        var model = planned.Customers;
        double plain = PlainWeightOf(known);
        int next = Math.Min(known.LastOrDefault(-1) + 1, planned.Open.Length - 1);
        int open = Array.IndexOf(planned.Open, true, next);
        if (plain == 0 || open < 0 || model.MorningWeights is null || model.RestVariation is null)
        {
            return (plain, model.VariationOn(0) * Math.Sqrt(1 - plain));
        }

        return (
            model.MorningWeights[open] * plain / Math.Max(plain, PlainWeightOf(Enumerable.Range(0, next))),
            model.RestVariation[open]
        );

        double PlainWeightOf(IEnumerable<int> periods) =>
            PastMornings.PlainWeight(
                model.VariationOn(0),
                PastMornings.Noise(
                    periods.Select(period => (planned.Arrivals[period], model.PeriodVariation?[period] ?? 0))
                )
            );
    }
}
