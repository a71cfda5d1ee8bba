namespace Carryover.Core.Forecasting;

/// <summary>A day's profile minute by minute, so that it can be cut into periods of any length.</summary>
internal sealed class MinuteProfile
{
    private readonly bool[] _open;
    private readonly double[] _arrivals;
    private readonly double[] _handleSeconds;

    /// <summary>Spreads each bin's customers evenly over its open minutes.</summary>
    public MinuteProfile(DayProfile profile, bool[] openMinutes, double usualHandleSeconds)
    {
        _open = openMinutes;
        _arrivals = new double[openMinutes.Length];
        _handleSeconds = new double[openMinutes.Length];
        int binMinutes = openMinutes.Length / profile.Arrivals.Length;
        for (int bin = 0; bin < profile.Arrivals.Length; bin++)
        {
            int from = bin * binMinutes;
            _arrivals
                .AsSpan(from, binMinutes)
                .Fill(profile.Arrivals[bin] / Math.Max(1, openMinutes.AsSpan(from, binMinutes).Count(true)));
            _handleSeconds
                .AsSpan(from, binMinutes)
                .Fill(profile.HandleSeconds[bin] > 0 ? profile.HandleSeconds[bin] : usualHandleSeconds);
        }
    }

    /// <summary>A period is open if any minute of it is.</summary>
    public (bool Open, double Arrivals, double HandleSeconds) Over(int fromMinute, int minutes)
    {
        double arrivals = 0;
        double work = 0;
        double anyHandle = 0;
        for (int minute = fromMinute; minute < Math.Min(fromMinute + minutes, _open.Length); minute++)
        {
            if (_open[minute])
            {
                arrivals += _arrivals[minute];
                work += _arrivals[minute] * _handleSeconds[minute];
                anyHandle = _handleSeconds[minute];
            }
        }

        return (anyHandle > 0, arrivals, arrivals > 0 ? work / arrivals : anyHandle);
    }
}
