using System.Numerics;
using System.Runtime.InteropServices;
using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>One row's count, and how many of them took how long together.</summary>
internal readonly record struct Figures(double Arrivals, double Handled, double HandleMs);

/// <summary>A history of counts by interval, whose length is stated or else read off the rows' spacing.</summary>
internal sealed class CountRows(SiteClock clock, RowRules rules) : SiteRows(clock, Limits.PeriodMinutes, rules)
{
    // With fewer steps than this between its rows, a site's own spacing may be chance.
    private const int TellingSteps = 4;

    // Counts of 1 hint at zeros left out when there are this many, and they are at least one row in twenty.
    private const int TellingOnes = 10;
    private const int MostRowsPerOne = 20;

    // A step is common if no other is more than this many times as frequent.
    private const int CommonStepRatio = 5;

    // A bin has a mark for each of its first parts; a site with more keeps the others in a set.
    private const int MarkedParts = 64;

    private readonly Dictionary<(string? Name, bool IsRepeatedHour), int> _parts = [];
    private readonly HashSet<(DateTime, int Part)> _laterParts = [];
    private string _finestRow = "";

    /// <summary>The interval that labels or a column state.</summary>
    public int? StatedMinutes { get; private set; }

    /// <summary>Once finished: when the last interval that has a row ends.</summary>
    public DateTime? End { get; private set; }

    /// <summary>
    /// Rows of one interval add up if they are of different parts. <paramref name="column"/> is the one to blame in a
    /// message.
    /// </summary>
    public void Add(Table table, int column, Stamp stamp, Figures figures, string? part)
    {
        var (written, offset) = Local(stamp);
        if (OnWholeMinute(written) is not { } local)
        {
            throw table.Expected(
                column,
                "the start of an interval, on a whole minute, because the file has counts; "
                    + "set 'layout: log' if a row is one customer"
            );
        }

        NoteLength(table, column, stamp);
        FitBinsTo(table, column, local);

        ref var bin = ref Bins.At(local);
        bool isRepeatedHour = OffsetShowsRepeatedHour(bin, local, offset);
        bool isNew = Mark(ref bin, local, part, isRepeatedHour);
        if (!isNew && offset is null && Clock.Occurrences(local) == 2)
        {
            // With no offset to tell, an hour that has been seen is the one that the clocks repeat.
            isRepeatedHour = Mark(ref bin, local, part, isRepeatedHour: true);
            isNew = isRepeatedHour;
        }

        if (!isNew && Rules.Duplicates != Duplicates.Add)
        {
            bool isCopy = figures == new Figures(bin.Arrivals, bin.Handled, bin.HandleMs);
            if (Rules.Duplicates != Duplicates.First && !isCopy)
            {
                throw GivenTwice(table, column, local);
            }

            table.Skip("interval that was given before");
            return;
        }

        if (bin.Figures == 0)
        {
            bin.OffsetMinutes = (short)(offset ?? 0);
        }

        bin.Figures = Math.Max(bin.Figures, (short)(isRepeatedHour ? 2 : 1));
        bin.Arrivals += figures.Arrivals;
        bin.Handled += figures.Handled;
        bin.HandleMs += figures.HandleMs;
    }

    /// <summary>
    /// A blank shows that the export has a row for every interval, so those that it lacks are not zeros.
    /// </summary>
    public bool MayOmitZeros { get; set; } = true;

    public override IEnumerable<string> Doubts()
    {
        // Hours counted from 1 to 24 leave the first day without its midnight, and give the day after the last one
        // nothing else.
        var days = Bins.Days.ToList();
        bool looksLikeEnds =
            !Rules.StampsAreEnds
            && days is [var first, .., var last]
            && first.Bins[0].Figures == 0
            && first.Bins[1].Figures > 0
            && last.Bins[0].Figures > 0
            && last.Bins.Count(bin => bin.Figures > 0) == 1;
        if (looksLikeEnds)
        {
            yield return "its times run from just after midnight to 24:00, and are taken as the starts of intervals; "
                + "if they are the ends, set 'stamps: end'";
        }

        if (Rules.AbsentIsZero is null && OmitsZeros())
        {
            yield return "it has many counts of 1 and none of 0, so intervals without a row are taken as having no "
                + "arrivals; if they are gaps in the data, set 'absent_rows: missing'";
        }
    }

    /// <summary>How often each step in minutes lies between one row and the next.</summary>
    public Dictionary<int, int> Steps()
    {
        Dictionary<int, int> steps = [];
        long previous = 0;
        foreach (var (date, bins) in Bins.Days)
        {
            for (int bin = 0; bin < bins.Length; bin++)
            {
                if (bins[bin].Figures == 0)
                {
                    continue;
                }

                long minute = ((long)date.DayNumber * Timeline.MinutesPerDay) + (bin * Bins.BinMinutes);
                if (minute - previous <= Limits.PeriodMinutes)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(steps, (int)(minute - previous), out _)++;
                }

                previous = minute;
            }
        }

        return steps;
    }

    public override SiteHistory Finish(int usualMinutes)
    {
        var steps = Steps();
        int interval = StatedMinutes ?? IntervalShownBy(steps, usualMinutes);
        if (steps.Keys.Any(step => step % interval != 0) || !Timeline.IsPeriodLength(interval))
        {
            throw new InputException(
                $"{_finestRow} does not fit the other rows of its site, which are {interval} minutes apart; "
                    + "expected intervals of one length that divides a day"
            );
        }

        if (Bins.BinMinutes % interval == 0)
        {
            Bins.Refine(interval);
        }
        else if (interval % Bins.BinMinutes != 0)
        {
            Bins.Refine((int)BigInteger.GreatestCommonDivisor(interval, Bins.BinMinutes));
        }

        var days = Bins.ToDays(interval / Bins.BinMinutes, Rules.StampsAreEnds && StatedMinutes is null);
        if (days is [.., var last])
        {
            int bins = Array.FindLastIndex(last.Arrivals, float.IsFinite) + 1;
            End = last.Date.ToDateTime(TimeOnly.MinValue).AddMinutes(bins * Bins.BinMinutes);
        }

        if (Rules.AbsentIsZero ?? OmitsZeros())
        {
            foreach (var day in days)
            {
                day.Arrivals.AsSpan().Replace(float.NaN, 0);
            }
        }

        return new(Bins.BinMinutes, days, IsLog: false, default, default);
    }

    /// <summary>The shortest step that is common: exports that leave out empty intervals have long steps too.</summary>
    private static int IntervalShownBy(Dictionary<int, int> steps, int usualMinutes)
    {
        if (steps.Values.Sum() < TellingSteps)
        {
            return steps.Keys.Append(usualMinutes).Min();
        }

        int mostOften = steps.Values.Max();
        return steps.Where(step => step.Value * CommonStepRatio >= mostOften).Min(step => step.Key);
    }

    private static InputException GivenTwice(Table table, int column, DateTime local) =>
        new(
            table.PlaceOf(column),
            $"the interval at {local:yyyy-MM-dd HH:mm} is given twice for this site; "
                + "set duplicates (or --duplicates) to first or add, "
                + "name the column that tells the rows apart as 'site' under 'columns', "
                + "or set 'timezone' if the clocks went back then"
        );

    private void NoteLength(Table table, int column, Stamp stamp)
    {
        if (stamp.LabelMinutes is not { } stated)
        {
            return;
        }

        StatedMinutes ??= stated;
        if (stated != StatedMinutes)
        {
            throw new InputException(
                table.PlaceOf(column),
                $"this interval is {stated} minutes long, but the site's earlier ones are {StatedMinutes}; "
                    + "expected one length"
            );
        }
    }

    /// <summary>Shortens the bins, if need be, so that one starts at this time.</summary>
    private void FitBinsTo(Table table, int column, DateTime local)
    {
        int minute = (int)(local.Ticks / TimeSpan.TicksPerMinute % Timeline.MinutesPerDay);
        if (minute % Bins.BinMinutes != 0)
        {
            Bins.Refine((int)BigInteger.GreatestCommonDivisor(minute, Bins.BinMinutes));
            _finestRow = $"{table.PlaceOf(column)}: {local:yyyy-MM-dd HH:mm}";
        }
    }

    /// <summary>When the clocks go back an hour comes twice, the second time with another offset.</summary>
    private bool OffsetShowsRepeatedHour(in Bin bin, DateTime local, int? offset)
    {
        if (bin.Figures == 0 || offset is null || offset == bin.OffsetMinutes)
        {
            return false;
        }

        // With no time zone set, only the hours of the night in which clocks change are believed.
        return Clock.Offsets.Length > 0 || local.Hour < 4 || local.Hour == 23;
    }

    /// <summary>
    /// Where so many intervals have one customer, chance would leave many with none. Exports that list no zeros have
    /// left them out.
    /// </summary>
    private bool OmitsZeros()
    {
        int rows = 0;
        int ones = 0;
        foreach (var (_, bins) in Bins.Days)
        {
            foreach (var bin in bins)
            {
                if (bin.Figures > 0 && bin.Arrivals == 0)
                {
                    return false;
                }

                rows += bin.Figures > 0 ? 1 : 0;
                ones += bin.Arrivals == 1 ? 1 : 0;
            }
        }

        return MayOmitZeros && ones >= TellingOnes && ones * MostRowsPerOne >= rows && Steps().Count > 1;
    }

    /// <summary>Allows for the second by which a rounded serial number can be off.</summary>
    private static DateTime? OnWholeMinute(DateTime time)
    {
        long nearest = (time.Ticks + (TimeSpan.TicksPerMinute / 2)) / TimeSpan.TicksPerMinute * TimeSpan.TicksPerMinute;
        return Math.Abs(time.Ticks - nearest) <= TimeSpan.TicksPerSecond ? new DateTime(nearest) : null;
    }

    /// <summary>Notes that a part of an interval has been seen, and returns whether that is news.</summary>
    private bool Mark(ref Bin bin, DateTime local, string? name, bool isRepeatedHour)
    {
        int part = name is null && !isRepeatedHour ? 0 : NumberOfPart(name, isRepeatedHour);
        if (part >= MarkedParts)
        {
            return _laterParts.Add((local, part));
        }

        ulong before = bin.Marks;
        bin.Marks |= 1UL << part;
        return bin.Marks != before;
    }

    private int NumberOfPart(string? name, bool isRepeatedHour)
    {
        if (!_parts.TryGetValue((name, isRepeatedHour), out int part))
        {
            part = _parts.Count + 1;
            _parts[(name, isRepeatedHour)] = part;
        }

        return part;
    }
}
