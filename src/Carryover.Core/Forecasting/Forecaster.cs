using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>Lays what a history predicts for each date onto a timeline, within the opening hours.</summary>
internal sealed class Forecaster
{
    private readonly TradingDays _trading;
    private readonly ForecastOptions _options;
    private readonly OpenStretch[][] _hours;

    public Forecaster(SiteHistory history, ForecastOptions options)
    {
        _trading = new TradingDays(history);
        _options = options;
        _hours = [.. Enum.GetValues<DayOfWeek>().Select(weekday => options.Hours.Weekly.GetValueOrDefault(weekday) ?? ObservedHours.On(weekday, _trading))];
    }

    public (Forecast Forecast, List<string> Warnings) Predict(DateOnly start, int days)
    {
        var history = _trading.History;
        var timeline = new Timeline(start, days, _options.PeriodMinutesFor(history), _options.TimeZone);
        var overall = DayProfile.MeanOf(_trading.All, history.Bins);
        double usualHandle = UsualHandleSeconds();
        var open = new bool[timeline.Count];
        double[] arrivals = new double[timeline.Count], handle = new double[timeline.Count];
        for (int day = 0; day < days; day++)
        {
            var date = start.AddDays(day);
            var peers = _trading.On(date.DayOfWeek);
            var minutes = new MinuteProfile(peers.Length > 0 ? DayProfile.MeanOf(peers, history.Bins) : overall, OpenMinutes(date), usualHandle);
            var (from, to) = timeline.PeriodsOf(day);
            for (int period = from; period < to; period++)
            {
                var (isOpen, customers, seconds) = minutes.Over((int)timeline.StartOf(period).TimeOfDay.TotalMinutes, timeline.PeriodMinutes);
                if (customers > Limits.ArrivalsPerPeriod)
                {
                    throw new PlanningException($"{customers:N0} arrivals are expected at {timeline.StartOf(period):yyyy-MM-dd HH:mm}, over the limit of {Limits.ArrivalsPerPeriod:N0} in a period");
                }

                // Rounded as in forecast.csv, so that the steps run one by one give the plan's own answer.
                (open[period], arrivals[period]) = (isOpen, Math.Round(customers, 4));
                handle[period] = isOpen ? Math.Clamp(Math.Round(seconds, 3), 0.001, Limits.HandleSeconds) : 0;
            }
        }

        var forecast = new Forecast(timeline, open, arrivals, handle);
        return (forecast, [.. ForecastWarnings.For(forecast, _trading, OpenMinutes)]);
    }

    private bool[] OpenMinutes(DateOnly date) => OpeningHours.Minutes(_hours[(int)date.DayOfWeek], _hours[(int)date.AddDays(-1).DayOfWeek]);

    private double UsualHandleSeconds()
    {
        double handled = _trading.All.Sum(day => day.Handled.Sum(count => (double)count));
        if (handled > 0)
        {
            return _trading.All.Sum(day => day.HandleSeconds.Sum(seconds => (double)seconds)) / handled;
        }

        // Where nobody ever came, any handle time gives the same plan.
        return _options.HandleSeconds ?? (_trading.All.Length == 0 ? 60
            : throw new PlanningException("the history has no handle times; give one with --handle-time 3m, or handle_time in the settings"));
    }
}
