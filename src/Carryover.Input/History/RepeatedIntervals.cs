using Carryover.Input.Settings;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>Where counts give each interval several times, finds the column that tells those rows apart.</summary>
internal sealed class RepeatedIntervals(Table table, HistoryColumns columns, PlanSettings settings)
{
    private const int EnoughRepeats = 2000;
    private const int MostIntervals = 200_000;

    // The hour that the clocks repeat, and a row pasted twice, are far rarer than this.
    private const int MostIntervalsToARepeat = 20;

    // A reading such as a temperature may differ in every interval's rows, but it has many more values than those.
    private const double MostValuesToASite = 1.5;

    public void FindSite()
    {
        var candidates = Array.FindAll(columns.Free, column =>
            column.Content is Content.Text or Content.Numbers or Content.Coordinates
            && columns.Aside.GetValueOrDefault(column.Index) is not (SideColumns.Calendar or SideColumns.Weather)
            && !column.Suggests(Hint.Count)
        );
        if (candidates.Length == 0 || Repeated(candidates) is not { Count: > 0 } intervals)
        {
            return;
        }

        var telling = candidates.Where((_, index) => TellsApart(intervals, index)).ToArray();

        // A site's id and position tell its rows apart as its name does, and the name is what a planner knows.
        ColumnSample[][] narrowings =
        [
            Array.FindAll(telling, column => column.Suggests(Hint.Site) && !column.Suggests(Hint.Id)),
            Array.FindAll(telling, column => column.Content == Content.Text && !column.Suggests(Hint.Id)),
            Array.FindAll(telling, column => column.Content == Content.Text || column.Suggests(Hint.Site | Hint.Id)),
        ];
        if (Array.Find(narrowings, left => left.Length == 1) is [var site])
        {
            columns.Guess(ColumnNames.Site, site);
        }
        else if (telling.Length > 0)
        {
            throw ColumnDoubt.Among(
                table,
                ColumnNames.Site,
                telling,
                otherwise: ", or under 'parts' if the rows of one interval add up"
            );
        }
    }

    private static bool TellsApart(List<List<string[]>> intervals, int candidate)
    {
        var values = intervals.ConvertAll(rows => rows.Select(row => row[candidate]).ToHashSet());
        return values.Zip(intervals).All(interval => interval.First.Count == interval.Second.Count)
            && values.SelectMany(seen => seen).Distinct().Count() <= MostValuesToASite * values.Max(seen => seen.Count);
    }

    /// <summary>
    /// The candidates' values in each interval that has several rows. A file may list site after site.
    /// </summary>
    private List<List<string[]>> Repeated(ColumnSample[] candidates)
    {
        Dictionary<string, List<string[]>> intervals = [];
        int[] keys = [.. columns.Stamp?.All ?? [], .. columns.Parts];
        int repeats = 0;
        using var ahead = table.Again();
        var keeps = settings.Rows.KeepsRowsOf(ahead);
        while (repeats < EnoughRepeats && intervals.Count < MostIntervals && ahead.Next())
        {
            string key = string.Join('\n', keys.Select(column => ahead[column].ToString()));
            if (!key.Any(char.IsAsciiDigit) || keeps?.Invoke() == false)
            {
                continue;
            }

            string[] values = Array.ConvertAll(candidates, column => ahead[column.Index].ToString());
            if (!intervals.TryGetValue(key, out var rows))
            {
                intervals[key] = [values];
            }
            else if (!rows.Exists(row => row.SequenceEqual(values)))
            {
                rows.Add(values);
                repeats++;
            }
        }

        bool isCommon = repeats == EnoughRepeats || repeats * MostIntervalsToARepeat >= intervals.Count;
        return isCommon ? [.. intervals.Values.Where(rows => rows.Count > 1)] : [];
    }
}
