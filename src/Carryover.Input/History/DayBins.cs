using Carryover.Core.Forecasting;
using Carryover.Core.Time;

namespace Carryover.Input.History;

/// <summary>Sums for one bin. Times are whole milliseconds, which add up exactly in any order of rows.</summary>
internal struct Bin
{
    public double Arrivals;
    public double Handled;
    public double HandleMs;

    /// <summary>
    /// How many intervals were counted: none where there is no figure, two in the hour that a clock change repeats.
    /// </summary>
    public short Figures;
    public short OffsetMinutes;

    /// <summary>For finding duplicates: a bit for each part of counts, or the exclusive or of a log's rows.</summary>
    public ulong Marks;
}

/// <summary>One site's sums by day and wall-clock bin. Its size follows the days covered, not the rows read.</summary>
internal sealed class DayBins(int binMinutes)
{
    private readonly Dictionary<int, Bin[]> _days = [];
    private (int Number, Bin[] Bins) _last = (-1, []);

    public int BinMinutes { get; private set; } = binMinutes;

    public IEnumerable<(DateOnly Date, Bin[] Bins)> Days =>
        _days.OrderBy(day => day.Key).Select(day => (DateOnly.FromDayNumber(day.Key), day.Value));

    public ref Bin At(DateTime local)
    {
        var (day, minute) = long.DivRem(local.Ticks / TimeSpan.TicksPerMinute, Timeline.MinutesPerDay);
        if (_last.Number != day)
        {
            if (!_days.TryGetValue((int)day, out var bins))
            {
                bins = new Bin[Timeline.MinutesPerDay / BinMinutes];
                _days[(int)day] = bins;
            }

            _last = ((int)day, bins);
        }

        return ref _last.Bins[(int)minute / BinMinutes];
    }

    /// <summary>Makes the bins shorter. Each figure stays at its own time of day.</summary>
    public void Refine(int minutes)
    {
        foreach (var (day, coarse) in _days.ToList())
        {
            var fine = new Bin[Timeline.MinutesPerDay / minutes];
            _days[day] = fine;
            for (int bin = 0; bin < coarse.Length; bin++)
            {
                fine[bin * BinMinutes / minutes] = coarse[bin];
            }
        }

        BinMinutes = minutes;
        _last = (-1, []);
    }

    /// <summary>The days as a history in which each figure is spread over <paramref name="span"/> bins.</summary>
    public HistoryDay[] ToDays(int span, bool stampsAreEnds)
    {
        int bins = Timeline.MinutesPerDay / BinMinutes;
        SortedDictionary<DateOnly, HistoryDay> days = [];
        foreach (var (date, sums) in Days)
        {
            HistoryDay? today = null;
            for (int bin = 0; bin < bins; bin++)
            {
                if (sums[bin].Figures == 0)
                {
                    continue;
                }

                int first = stampsAreEnds ? bin - span : bin;
                for (int part = first; part < first + span; part++)
                {
                    HistoryDay day;
                    if (part >= 0 && part < bins)
                    {
                        today ??= DayOf(date);
                        day = today;
                    }
                    else
                    {
                        day = DayOf(date.AddDays(part < 0 ? -1 : 1));
                    }

                    int at = (part + bins) % bins;
                    day.Arrivals[at] = (float)(sums[bin].Arrivals / sums[bin].Figures / span);
                    day.Handled[at] = (float)(sums[bin].Handled / span);
                    day.HandleSeconds[at] = (float)(sums[bin].HandleMs / 1000 / span);
                }
            }
        }

        return [.. days.Values];

        HistoryDay DayOf(DateOnly date)
        {
            if (!days.TryGetValue(date, out var day))
            {
                day = HistoryDay.Empty(date, bins);
                days[date] = day;
                Array.Fill(day.Arrivals, float.NaN);
            }

            return day;
        }
    }
}
