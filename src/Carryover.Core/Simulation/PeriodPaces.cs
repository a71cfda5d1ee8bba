using Carryover.Core.Forecasting;

namespace Carryover.Core.Simulation;

/// <summary>
/// How long services take where work goes on at the pace of the period that it is in. After closing, the last open
/// period's pace holds.
/// </summary>
internal sealed class PeriodPaces
{
    private readonly int _periodMs;
    private readonly int[] _ofSite;

    // For each period, from its start: until when the pace stays as it is.
    private readonly long[] _steadyMs;

    public PeriodPaces(int periodMs, bool[] open, CustomerModel model)
    {
        _periodMs = periodMs;
        OfTeam = model.TeamPace;
        _ofSite = new int[open.Length + 1];
        int pace = Pace.Usual;
        for (int period = 0; period <= open.Length; period++)
        {
            pace = period < open.Length && open[period] ? model.SitePace?[period] ?? Pace.Usual : pace;
            _ofSite[period] = pace;
        }

        _steadyMs = new long[open.Length + 1];
        _steadyMs[^1] = Endless;
        for (int period = open.Length - 1; period >= 0; period--)
        {
            _steadyMs[period] = periodMs + (_ofSite[period] == _ofSite[period + 1] ? _steadyMs[period + 1] : 0);
        }
    }

    /// <summary>That of anybody who is not named.</summary>
    public int OfTeam { get; }

    /// <summary>Longer than any backlog, with room to add to it.</summary>
    private static long Endless => long.MaxValue / 2;

    public int OfSite(int period) => _ofSite[period];

    /// <summary>From a period's start: until when services take just their usual time.</summary>
    public int UsualUntil(int period) =>
        _ofSite[period] * OfTeam == Pace.UsualRate ? (int)Math.Min(_steadyMs[period], int.MaxValue) : 0;

    /// <summary>For a service that starts so long after a period does, by somebody who is not named.</summary>
    public long TimeFor(int service, int period, long start)
    {
        long work = (long)service * Pace.UsualRate;
        long now = start;
        while (true)
        {
            int rate = _ofSite[period] * OfTeam;
            long steady = _steadyMs[period];
            long end = now + Pace.TimeFor(work, rate);
            if (end <= steady)
            {
                return end - start;
            }

            work -= Math.Max(0, steady - now) * rate;
            now = Math.Max(0, now - steady);
            start -= steady;
            period += (int)(steady / _periodMs);
        }
    }
}
