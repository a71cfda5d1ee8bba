using Carryover.Input.Settings;
using Carryover.Input.Tables;
using MathNet.Numerics.Statistics;

namespace Carryover.Input.History;

/// <summary>Finds the counts and the sites of a table whose rows are intervals, where their names do not say.</summary>
/// <param name="table">The rows.</param>
/// <param name="columns">What is known so far, which this adds to.</param>
/// <param name="settings">What the user has said.</param>
/// <param name="times">Of each sampled row, where it has one.</param>
internal sealed class CountColumns(Table table, HistoryColumns columns, PlanSettings settings, DateTime?[] times)
{
    // Fewer rows show nothing of how columns move.
    private const int TellingRows = 24;

    // Sites of one chain are busy at the same hours; quiet ones vary about as much as their mean.
    private const double LeastCorrelation = 0.4;
    private const double MostDispersion = 2;
    private const double HighestReading = 120;

    // A few negative values may be marks for a broken counter, which reading will name.
    private const double MostNegative = 0.05;

    /// <summary>False if nothing in the table is a count, so that it is a log.</summary>
    public bool TryFind(bool hasForeignNames)
    {
        if (settings.Layout.Given == Layout.SiteColumns)
        {
            columns.Roles.Clear();
            TakeAsSites([.. columns.Unexplained.Where(MayBeCountsOfASite)]);
            return true;
        }

        bool isNamed = columns[ColumnNames.Arrivals] >= 0;
        bool mustBeCounts = isNamed || settings.Layout.Given == Layout.Counts || columns[ColumnNames.Handled] >= 0;
        if (!mustBeCounts && !columns.Free.Any(column => column.Content == Content.Numbers))
        {
            return false;
        }

        // Somebody who has said what to do with rows of one interval does not want them told apart.
        if (!columns.Roles.ContainsKey(ColumnNames.Site) && (!isNamed || settings.Rows.Duplicates == Duplicates.Ask))
        {
            new RepeatedIntervals(table, columns, settings).FindSite();
        }

        if (!isNamed)
        {
            ColumnSample[] candidates = [.. columns.Unexplained.Where(MayBeCounts)];
            if (!mustBeCounts && AreSites(candidates, hasForeignNames))
            {
                TakeAsSites([.. columns.Unexplained.Where(MayBeCountsOfASite)]);
                return true;
            }

            columns.Guess(ColumnNames.Arrivals, Count(candidates));
        }

        if (!isNamed || hasForeignNames)
        {
            TakeDuration(hasForeignNames);
        }

        columns.Layout = Layout.Counts;
        return true;
    }

    private static bool MayBeCounts(ColumnSample column) =>
        column.Content == Content.Numbers
        && !column.Suggests(Hint.Duration | Hint.Mean | Hint.Talk | Hint.Hold | Hint.WrapUp)
        && column.Numbers.Count(number => number < 0) <= MostNegative * column.Filled.Length;

    /// <summary>A bad value after the first is then an error, not a reason to drop a site.</summary>
    private static bool MayBeCountsOfASite(ColumnSample column) =>
        column.Content is Content.Numbers or Content.Empty || NumberReader.LooksLikeNumber(column.Filled[0]);

    private static bool IsQuiet(ColumnSample column)
    {
        var (mean, variance) = column.Numbers.Where(double.IsFinite).MeanVariance();
        return column.HoldsWholeNumbers(0, int.MaxValue)
            && variance <= MostDispersion * mean
            && variance * MostDispersion >= mean;
    }

    /// <summary>Higher than a temperature or a share can be, and far less steady than air pressure.</summary>
    private static bool IsBusy(ColumnSample column)
    {
        var counts = column.Numbers.Where(double.IsFinite).ToList();
        return column.HoldsWholeNumbers(0, int.MaxValue)
            && counts.Max() > HighestReading
            && counts.Min() < counts.Max() / 2;
    }

    /// <summary>As "North Gate" and "South Gate" do.</summary>
    private static bool ShareAWord(ColumnSample[] candidates) =>
        candidates
            .Select(column => column.Name.Split([' ', '_', '-'], StringSplitOptions.RemoveEmptyEntries).AsEnumerable())
            .Aggregate((shared, words) => shared.Intersect(words))
            .Any();

    private static bool MoveTogether(ColumnSample one, ColumnSample other)
    {
        var rows = one.Numbers.Zip(other.Numbers).Where(row => double.IsFinite(row.First + row.Second)).ToList();
        return Correlation.Pearson(rows.Select(row => row.First), rows.Select(row => row.Second)) >= LeastCorrelation;
    }

    private bool AreSites(ColumnSample[] candidates, bool hasForeignNames)
    {
        int sites = candidates.Length + columns.Unexplained.Count(column => column.Content == Content.Empty);
        bool hasRoles = columns.Roles.Values.Any(role => role.Length > 0);
        if (sites < 2 || hasForeignNames || hasRoles || candidates.Count(column => column.Suggests(Hint.Count)) == 1)
        {
            return false;
        }

        int inStep = candidates.Count(column =>
            candidates.Any(other => other != column && MoveTogether(column, other))
        );
        return times.Length < TellingRows
            || candidates.Length < 2
            || inStep * 3 > candidates.Length * 2
            || candidates.All(IsQuiet)
            || candidates.All(IsBusy)
            || ShareAWord(candidates);
    }

    private void TakeAsSites(ColumnSample[] sites)
    {
        columns.Layout = Layout.SiteColumns;
        var total = Array.Find(sites, column => IsSumOf(column, [.. sites.Where(other => other != column)]));
        if (total is not null)
        {
            columns.Aside[total.Index] = "the total of the others";
        }

        columns.Wide = [.. sites.Where(column => column != total).Select(column => column.Index)];
    }

    private static bool IsSumOf(ColumnSample total, ColumnSample[] parts) =>
        total.Distinct >= TellingRows / 2
        && parts.Count(part => part.Distinct > 1) > 1
        && total
            .Numbers.Index()
            .All(row =>
                double.IsNaN(row.Item)
                || row.Item == parts.Select(part => part.Numbers[row.Index]).Where(double.IsFinite).Sum()
            );

    private ColumnSample Count(ColumnSample[] candidates)
    {
        var named = Array.FindAll(candidates, column =>
            column.Suggests(Hint.Count) && !column.Suggests(Hint.Share | Hint.Waiting)
        );
        bool isPlain =
            candidates is [var only]
            && only.HoldsWholeNumbers(0, int.MaxValue)
            && !only.Suggests(Hint.Share)
            && columns[ColumnNames.Handled] < 0
            && HasARowAnInterval();
        if (named.Length == 1 || isPlain)
        {
            return isPlain ? candidates[0] : named[0];
        }

        if (columns[ColumnNames.Handled] >= 0)
        {
            candidates = [.. candidates, columns.Sample[columns[ColumnNames.Handled]]];
        }

        const string AsLog = "'layout: log' if a row is one customer";
        if (candidates.Length == 0)
        {
            throw table.MissingColumn("arrivals", $"name it with 'columns: {{arrivals: NAME}}', or set {AsLog}");
        }

        string asSites =
            candidates.Length > 1 && columns[ColumnNames.Site] < 0
                ? "'layout: site-columns' if each is a site, or "
                : "";
        throw ColumnDoubt.Among(table, ColumnNames.Arrivals, candidates, otherwise: $", or set {asSites}{AsLog}");
    }

    /// <summary>Appointments are on a grid too, but several share a time and most times have none.</summary>
    private bool HasARowAnInterval()
    {
        int[] keys = [.. columns.Parts.Append(columns[ColumnNames.Site]).Where(column => column >= 0)];
        var steps = times
            .Index()
            .Where(row => row.Item is not null)
            .GroupBy(
                row => string.Join('\n', keys.Select(key => columns.Sample[key].Values[row.Index])),
                row => row.Item
            )
            .Select(site => site.Order().ToList())
            .SelectMany(site => site.Zip(site.Skip(1), (time, next) => next - time))
            .ToList();
        return steps.Count == 0
            || (
                steps.CountBy(step => step ?? TimeSpan.Zero).MaxBy(step => step.Value) is var usual
                && usual.Key > TimeSpan.Zero
                && usual.Value * 2 > steps.Count
            );
    }

    private void TakeDuration(bool hasForeignNames)
    {
        if (columns.IsHandleSettled)
        {
            return;
        }

        var durations = columns
            .Unexplained.Where(column => !column.Suggests(Hint.Waiting | Hint.Total | Hint.End))
            .ToList();
        if (
            durations.FindAll(column => column.Suggests(Hint.Duration))
            is [{ Content: Content.Numbers or Content.Clock } named]
        )
        {
            columns.Guess(ColumnNames.Handle, named);
        }
        else if (hasForeignNames && durations.FindAll(column => column.Content == Content.Clock) is [_, ..] clocks)
        {
            throw ColumnDoubt.Among(table, ColumnNames.Handle, clocks, otherwise: ", or set it to none");
        }
    }
}
