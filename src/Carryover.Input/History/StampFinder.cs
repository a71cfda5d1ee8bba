using Carryover.Input.Settings;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>Finds the columns that say when: by the settings, by their names, or by what is in them.</summary>
/// <param name="table">The rows.</param>
/// <param name="sample">Its first ones.</param>
/// <param name="year">The setting, for dates in parts that have none.</param>
internal sealed class StampFinder(Table table, TableSample sample, int? year)
{
    private const int LongestList = 6;
    private const int TellingHourChanges = 4;
    private const double MostHourChanges = 0.6;

    private static readonly TimeSpan LongestVisit = TimeSpan.FromHours(12);

    /// <summary>Whether the columns were picked by content, under names that are not in our lists.</summary>
    public bool IsByContent { get; private set; }

    /// <summary>Null if nothing in the table is a date.</summary>
    public StampColumns? Find()
    {
        ColumnSample[] known = Named([.. ColumnNames.Stamps, .. ColumnNames.Dates, .. ColumnNames.Times]);
        if (Array.Find(known, column => column.Filled.Take(LongestList).Any(DateText.LooksLikeDate)) is { } named)
        {
            table.RefuseTwinsOf(named.Name);
            var stamp = WithTime(
                new(named.Index),
                IsDateAlone(named) || ColumnNames.IsOneOf(named.Name, ColumnNames.Dates)
            );
            return FinerThan(stamp) is { } whole ? new(whole.Index) : stamp;
        }

        IsByContent = true;
        if (DatedByContent() is { } dated)
        {
            return WithTime(new(dated.Index), IsDateAlone(dated));
        }

        if (PartsByName(sample.Columns) is { } parts)
        {
            return WithTime(parts, isDateAlone: true);
        }

        // Reading will say what is wrong with its values.
        IsByContent = false;
        return known.Length > 0 ? WithTime(new(known[0].Index), isDateAlone: false) : null;
    }

    /// <summary>A date, or its parts; then the time, or the hour and the minute. Seconds are passed over.</summary>
    public StampColumns From(Node names)
    {
        ColumnSample[] listed = [.. names.Items.Select(name => sample[HistoryLayout.Find(table, name)])];
        if (listed.Length is 0 or > LongestList)
        {
            throw names.Error("expected one column, [date, time], or parts such as [year, month, day, hour, minute]");
        }

        var stamp =
            listed.Length < 3 || listed[0].Mostly(DateText.LooksLikeDate)
                ? new(listed[0].Index)
                : PartsByName(listed) ?? PartsByOrder(listed);
        int[] rest =
        [
            .. listed
                .ExceptBy(stamp.All, column => column.Index)
                .OrderBy(column => !column.Suggests(Hint.Hour))
                .Select(column => column.Index),
        ];
        return rest switch
        {
            [] => stamp,
            [var time] => stamp with { Time = time, Minute = MinuteAfter(time) },
            [var hour, var minute, ..] => stamp with { Time = hour, Minute = minute },
        };
    }

    private static bool IsDateAlone(ColumnSample column) =>
        column
            .Filled.Take(LongestList)
            .Any(value => DateText.Split(value, out string rest) is not null && rest.Length == 0)
        || column.Mostly(value => DateText.Split(value, out _) is not null && TimeIn(value) == TimeSpan.Zero);

    private static TimeSpan? TimeIn(string value) =>
        TimeText.Parse(DateText.Split(value, out string rest) is null ? value : rest, () => false)?.Time;

    private static bool IsYears(ColumnSample column) => column.HoldsWholeNumbers(1900, 2199);

    /// <summary>Hours count up by one from row to row, which a count of customers does not.</summary>
    private static bool CountsHours(ColumnSample column)
    {
        var steps = column
            .Numbers.Zip(column.Numbers.Skip(1), (hour, next) => next - hour)
            .Where(step => step != 0)
            .ToList();
        var hours = column.Numbers.Where(double.IsFinite).ToList();
        bool numbersThings = column.Suggests(Hint.Id | Hint.Site) || (hours.Min() == 1 && hours.Max() < 23);
        return column.HoldsWholeNumbers(0, 24)
            && !numbersThings
            && column.Distinct > TellingHourChanges
            && steps.Count >= TellingHourChanges
            && steps.Count(step => step == 1) >= MostHourChanges * steps.Count;
    }

    /// <summary>Whether one column is always a little before another, as a call's start is before its end.</summary>
    private static bool Precedes(ColumnSample first, ColumnSample second)
    {
        var day = TimeSpan.FromDays(1);
        var rows = first
            .Values.Zip(second.Values)
            .Where(row => TimeIn(row.First) is not null && TimeIn(row.Second) is not null)
            .ToList();
        var leads = rows.ConvertAll(row => TimeIn(row.Second)!.Value - TimeIn(row.First)!.Value);
        bool sharesDates = rows.Zip(leads)
            .All(row =>
                row.Second < TimeSpan.Zero
                || DateText.Split(row.First.First, out _) == DateText.Split(row.First.Second, out _)
            );
        leads = leads.ConvertAll(lead => lead < TimeSpan.Zero ? lead + day : lead);

        // A lead that never changes may be a time zone's.
        return sharesDates && leads.Distinct().Count() > 1 && leads.TrueForAll(lead => lead < LongestVisit);
    }

    private ColumnSample[] Named(string[] names)
    {
        var keyed = Array.ConvertAll(sample.Columns, column => (Column: column, Keys: ColumnNames.KeysOf(column.Name)));
        return
        [
            .. names
                .SelectMany(name => keyed.Where(entry => entry.Keys.Contains(name)))
                .Select(entry => entry.Column)
                .Distinct(),
        ];
    }

    /// <summary>A date, and perhaps an hour, may only be parts of a full time that stands beside them.</summary>
    private ColumnSample? FinerThan(StampColumns stamp)
    {
        var dates = sample[stamp.Date];
        bool isCoarse =
            stamp.Time < 0 ? IsDateAlone(dates) : stamp.Minute < 0 && sample[stamp.Time].HoldsWholeNumbers(0, 24);
        var finer = Array.FindAll(sample.Columns, column =>
            isCoarse && column.Content == Content.Dates && column.Values.Any(IsFiner) && AgreesWithStamp(column)
        );
        IsByContent |= finer.Length > 0;
        return Earliest(finer, "NAME");

        bool IsFiner(string value) => TimeIn(value) is { } time && (stamp.Time < 0 ? time.Ticks : time.Minutes) != 0;

        bool AgreesWithStamp(ColumnSample column) =>
            column
                .Values.Index()
                .All(row =>
                    DateText.Split(row.Item, out _) == DateText.Split(dates.Values[row.Index], out _)
                    && (stamp.Time < 0 || TimeIn(row.Item)?.Hours == sample[stamp.Time].Numbers[row.Index])
                );
    }

    private ColumnSample? DatedByContent()
    {
        var dated = Array.FindAll(sample.Columns, column => column.Content == Content.Dates);
        if (dated.Length == 0)
        {
            // Serials and Unix times look like ids, so they need a name that fits.
            dated = Array.FindAll(sample.Columns, column =>
                column.Suggests(Hint.Moment | Hint.Start) && column.Mostly(DateText.LooksLikeDate)
            );
        }

        var timed = Array.FindAll(dated, column => !IsDateAlone(column));
        return Earliest(timed.Length > 0 ? timed : dated, "NAME");
    }

    private ColumnSample? Earliest(ColumnSample[] candidates, string setting)
    {
        if (candidates.Length < 2)
        {
            return candidates.FirstOrDefault();
        }

        ColumnSample[][] narrowings =
        [
            Array.FindAll(candidates, column => column.Suggests(Hint.Start)),
            Array.FindAll(candidates, column => !column.Suggests(Hint.End)),
            Array.FindAll(candidates, column => candidates.All(other => other == column || Precedes(column, other))),
        ];
        return Array.Find(narrowings, left => left.Length == 1)?[0]
            ?? throw ColumnDoubt.Among(
                table,
                ColumnNames.Timestamp,
                candidates,
                $"'columns: {{timestamp: {setting}}}'"
            );
    }

    private StampColumns WithTime(StampColumns stamp, bool isDateAlone)
    {
        if (!isDateAlone)
        {
            return stamp;
        }

        var time = Array.Find(Named(ColumnNames.Times), column => !stamp.All.Contains(column.Index))
            ?? TimeByContent(stamp);
        return time is null ? stamp : stamp with { Time = time.Index, Minute = MinuteAfter(time.Index) };
    }

    private ColumnSample? TimeByContent(StampColumns stamp)
    {
        // With a row a day, what looks like a time is a duration.
        var dates = sample[stamp.Date];
        if (dates.Distinct == dates.Filled.Length || FinerThan(stamp) is not null)
        {
            return null;
        }

        const Hint Durations = Hint.Duration | Hint.Talk | Hint.Hold | Hint.WrapUp | Hint.Waiting | Hint.Mean;
        var free = Array.FindAll(sample.Columns, column =>
            !stamp.All.Contains(column.Index) && !column.Suggests(Durations) && !ColumnNames.HasRole(column.Name)
        );
        var found = Array.FindAll(free, column =>
            column.Content == Content.Clock && column.Values.Any(value => TimeIn(value)?.TotalHours >= 1)
        );
        if (found.Length == 0)
        {
            found = Array.FindAll(free, column => column.Suggests(Hint.Hour) && column.HoldsWholeNumbers(0, 24));
        }

        if (found.Length == 0)
        {
            found = Array.FindAll(free, column =>
                column.Content == Content.Numbers && CountsHours(column) && ChangesWithinDays(column, dates)
            );
        }

        IsByContent |= found.Length > 0;
        return Earliest(found, $"[{string.Join(", ", stamp.All.Select(column => sample[column].Setting))}, NAME]");
    }

    private static bool ChangesWithinDays(ColumnSample column, ColumnSample dates) =>
        dates.Values.Zip(column.Values).Distinct().Count() > 2 * dates.Distinct;

    /// <summary>The column of minutes that goes with one of hours.</summary>
    private int MinuteAfter(int hour) =>
        sample[hour].Content != Content.Numbers
            ? -1
            : Array.FindIndex(sample.Columns, column =>
                column.Index != hour
                && column.Hints == Hint.Minute
                && !column.Name.Contains(' ', StringComparison.Ordinal)
                && column.HoldsWholeNumbers(0, 59)
            );

    private StampColumns? PartsByName(ColumnSample[] columns)
    {
        ColumnSample? Part(Hint hint, Func<ColumnSample, bool> fits) =>
            columns
                .Where(column => column.Suggests(hint) && !column.Suggests(Hint.OtherCalendar) && fits(column))
                .MinBy(column => column.Name.Length);

        var day = Part(Hint.Day, column => column.HoldsWholeNumbers(1, 31));
        var month = Part(Hint.Month, column =>
            column != day
            && !column.Suggests(Hint.Day)
            && (column.Content == Content.Text || column.HoldsWholeNumbers(1, 12))
        );
        if (day is null || month is null)
        {
            return null;
        }

        var years = Part(Hint.Year, column => column.HoldsWholeNumbers(0, 2199)) ?? Array.Find(columns, IsYears);
        return InParts(years is null ? [month, day] : [years, month, day], day);
    }

    private StampColumns PartsByOrder(ColumnSample[] listed) =>
        listed[..3].Any(IsYears)
            ? InParts(listed[..3], IsYears(listed[2]) ? listed[0] : listed[2])
            : InParts(listed[..2], listed[1]);

    private StampColumns InParts(ColumnSample[] parts, ColumnSample day)
    {
        bool hasYear = parts.Length == 3;
        if (!hasYear && year is null)
        {
            throw table.MissingColumn("year", "set 'year' (or --year) to the one in which the rows start");
        }

        return new(day.Index, Parts: new([.. parts.Select(column => column.Index)], hasYear ? null : year));
    }
}
