using Carryover.Core.Forecasting;

namespace Carryover.Core.Requirements;

/// <summary>Moves each period's work along the timeline, up to the next closing.</summary>
internal static class CarriedWork
{
    private const double NothingLeft = 1e-9;
    private const double Dust = 1e-5;

    /// <summary>
    /// The work done in each period, as customers of that period, and after closing. <paramref name="shareFrom"/>
    /// gives, for a period of arrival and a lag, the share of its work that is done that many periods later or more.
    /// A period on the way counts as more or less than one by its pace against that of the period of arrival.
    /// </summary>
    public static (double[] Arrivals, double HoursAfterClosing) Rates(
        Forecast forecast,
        Func<int, double, double> shareFrom
    )
    {
        var timeline = forecast.Timeline;
        int count = timeline.Count;
        var work = new double[count];
        double afterClosing = 0;

        // The days around the horizon are not forecast: its own days, a week on or back, stand in for them.
        int cycle = timeline.PeriodsOf(Math.Min(timeline.Days, 7) - 1).To;
        bool endsAtClosing = !forecast.Open[timeline.PeriodsOf(Math.Max(timeline.Days - 7, 0)).From];
        int leadIn = 0;
        while (!forecast.StartsEmpty && leadIn < cycle && forecast.Open[0] && forecast.Open[cycle - leadIn - 1])
        {
            leadIn++;
        }

        for (int period = -leadIn; period < count; period++)
        {
            int source = period < 0 ? cycle + period : period;
            double seconds = forecast.Arrivals[source] * forecast.HandleSeconds[source];
            int lag = Math.Max(0, -period);
            if (seconds == 0)
            {
                continue;
            }

            double pace = forecast.PaceIn(source);
            double pacedLag = 0;
            for (int before = period; before < 0; before++)
            {
                pacedLag += forecast.PaceIn(cycle + before) / pace;
            }

            double left = lag == 0 ? 1 : shareFrom(source, pacedLag);
            for (; left > NothingLeft && period + lag < count && forecast.Open[period + lag]; lag++)
            {
                pacedLag += forecast.PaceIn(period + lag) / pace;
                double later = shareFrom(source, pacedLag);
                work[period + lag] += seconds * (left - later);
                left = later;
            }

            if (period >= 0 && (period + lag < count || endsAtClosing))
            {
                afterClosing += seconds * left / forecast.PaceIn(period + lag - 1);
            }
        }

        // Sums of shares leave dust, and dust would still be given one member of staff.
        return (
            [
                .. work.Zip(forecast.HandleSeconds, (seconds, handle) =>
                    seconds > handle * Dust && handle > 0 ? seconds / handle : 0
                ),
            ],
            afterClosing / 3600
        );
    }
}
