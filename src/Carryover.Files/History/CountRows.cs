using System.Numerics;
using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Files.Tables;

namespace Carryover.Files.History;

/// <summary>A history with one row an interval, whose length is read off the rows' spacing.</summary>
internal sealed class CountRows(SiteClock clock) : SiteRows(clock, Limits.PeriodMinutes)
{
    // With fewer steps than this between its rows, a site's own spacing may be chance.
    private const int TellingSteps = 4;

    private string _finestRow = "";

    public override void Add(Table table, HistoryColumns columns, Stamp stamp)
    {
        double arrivals = table.Number(columns.Arrivals, 1e9), handleSeconds = table.Number(columns.Handle, Limits.HandleSeconds);
        var local = Local(stamp);
        if (local.Ticks % TimeSpan.TicksPerMinute != 0)
        {
            throw table.Expected(columns.Timestamp[^1], "the start of an interval, on a whole minute, because the file has counts");
        }

        if (double.IsNaN(arrivals))
        {
            return;
        }

        int minute = (local.Hour * 60) + local.Minute;
        if (minute % Bins.BinMinutes != 0)
        {
            Bins.Refine((int)BigInteger.GreatestCommonDivisor(minute, Bins.BinMinutes));
            _finestRow = $"{table.PlaceOf(columns.Timestamp[^1])}: {InputException.Quote(table[columns.Timestamp[^1]])}";
        }

        ref var bin = ref Bins.At(local);
        bool isRepeatedHour = bin.Figures == 1 && (stamp.OffsetMinutes is { } offset && Clock.Offsets.Length == 0 ? offset != bin.OffsetMinutes : Clock.Occurrences(local) == 2);
        if (bin.Figures > 0 && !isRepeatedHour)
        {
            throw new InputException(table.PlaceOf(columns.Timestamp[^1]),
                $"the interval at {local:yyyy-MM-dd HH:mm} is given twice for this site; keep one row, or set 'timezone' if the clocks went back then");
        }

        (bin.Figures, bin.OffsetMinutes) = (bin.Figures + 1, stamp.OffsetMinutes ?? 0);
        bin.Arrivals += arrivals;
        if (handleSeconds > 0)
        {
            bin.Handled += arrivals;
            bin.HandleMs += Math.Round(arrivals * handleSeconds * 1000);
        }
    }

    /// <summary>How often each step in minutes lies between one row and the next of a day.</summary>
    public Dictionary<int, int> Steps()
    {
        Dictionary<int, int> steps = [];
        foreach (var (_, bins) in Bins.Days)
        {
            for (int bin = 0, previous = -1; bin < bins.Length; bin++)
            {
                if (bins[bin].Figures > 0)
                {
                    int step = (bin - previous) * Bins.BinMinutes;
                    if (previous >= 0 && step <= Limits.PeriodMinutes)
                    {
                        steps[step] = steps.GetValueOrDefault(step) + 1;
                    }

                    previous = bin;
                }
            }
        }

        return steps;
    }

    public override SiteHistory Finish(DateOnly from, DateOnly to, int usualMinutes)
    {
        var steps = Steps();
        int count = steps.Values.Sum();

        // Exports that leave out empty intervals have long steps too, so the interval is the shortest step that is common.
        int interval = count < TellingSteps ? steps.Keys.Append(usualMinutes).Min() : steps.Where(step => step.Value * 5 >= steps.Values.Max()).Min(step => step.Key);
        if (steps.Keys.Any(step => step % interval != 0) || !Timeline.IsPeriodLength(interval))
        {
            throw new InputException($"{_finestRow} does not fit the other rows of its site, which are {interval} minutes apart; expected intervals of one length that divides a day");
        }

        if (Bins.BinMinutes % interval == 0)
        {
            Bins.Refine(interval);
        }
        else if (interval % Bins.BinMinutes != 0)
        {
            Bins.Refine((int)BigInteger.GreatestCommonDivisor(interval, Bins.BinMinutes));
        }

        return new(Bins.BinMinutes, Bins.ToDays(interval / Bins.BinMinutes), IsLog: false, from, to);
    }
}
