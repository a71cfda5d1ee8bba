using Carryover.Core.Text;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>Finds what the columns of a log are, where their names do not say.</summary>
/// <param name="table">The rows.</param>
/// <param name="columns">What is known so far, which this adds to.</param>
/// <param name="times">Of each sampled row, where it has one.</param>
internal sealed class LogColumns(Table table, HistoryColumns columns, DateTime?[] times)
{
    private const int TellingRows = 30;

    // A site has at least this many rows on average, and an address hardly more than one.
    private const int RowsOfASite = 5;
    private const double NearlyAll = 0.95;

    // A till's export has at least this many lines for each receipt.
    private const double LinesOfAReceipt = 1.15;

    /// <summary>Whether a column is the time of talking, of holding or of wrapping up.</summary>
    public static bool IsPhase(ColumnSample column) =>
        column.Suggests(Hint.Talk | Hint.Hold | Hint.WrapUp)
        && !column.Suggests(Hint.Count | Hint.Id | Hint.Share | Hint.Start | Hint.End)
        && column.Content is Content.Numbers or Content.Clock;

    /// <summary>
    /// Under names that mean nothing to us, a column that might matter is asked about, not passed over.
    /// </summary>
    public void Find(bool hasForeignNames)
    {
        columns.Layout = Layout.Log;
        CheckSite();
        if (hasForeignNames && !columns.Roles.ContainsKey(ColumnNames.Site))
        {
            Settle(ColumnNames.Site, Hint.Site, [.. columns.Unexplained.Where(MayBeSites)]);
        }

        if (hasForeignNames && !columns.IsHandleSettled && !columns.Unexplained.Any(IsPhase))
        {
            Settle(ColumnNames.Handle, Hint.Duration, [.. columns.Unexplained.Where(MayBeDurations)]);
        }

        if (
            !columns.Roles.ContainsKey(ColumnNames.Customer) && Array.Find(columns.Free, NumbersReceipts) is { } receipt
        )
        {
            columns.HasItemLines = true;
            columns.Guesses.Add(
                $"counted every row as a customer, though rows share their {InputException.Quote(receipt.Name)} as "
                    + $"the items of one sale do; to count each once, set 'columns: {{customer: {receipt.Setting}}}'"
            );
        }
    }

    private static bool MayBeSites(ColumnSample column) =>
        column.Content == Content.Text && column.Distinct > 1 && column.Distinct * RowsOfASite <= column.Filled.Length;

    private static bool MayBeDurations(ColumnSample column) =>
        column.Content is Content.Numbers or Content.Clock && !column.Suggests(Hint.Waiting | Hint.End);

    private void Settle(string role, Hint hint, ColumnSample[] candidates)
    {
        if (Array.FindAll(candidates, column => column.Suggests(hint)) is [var named])
        {
            columns.Guess(role, named);
        }
        else if (candidates.Length > 0)
        {
            throw ColumnDoubt.Among(table, role, candidates, otherwise: $", or set '{role}: none' there if none is");
        }
    }

    /// <summary>A "location" may be where each customer was.</summary>
    private void CheckSite()
    {
        if (columns[ColumnNames.Site] < 0 || columns.Mapped.Contains(ColumnNames.Site))
        {
            return;
        }

        var site = columns.Sample[columns[ColumnNames.Site]];
        if (site.Distinct * RowsOfASite > site.Filled.Length && site.Content == Content.Coordinates)
        {
            columns.Roles[ColumnNames.Site] = [];
            columns.Aside[site.Index] = SideColumns.Coordinates;
            columns.Guesses.Add($"took {InputException.Quote(site.Name)} as coordinates, and all rows as one site's");
        }
        else if (
            Table.Key(site.Name) != ColumnNames.Site
            && site.Filled.Length >= TellingRows
            && site.Distinct >= NearlyAll * site.Filled.Length
        )
        {
            columns.Roles.Remove(ColumnNames.Site);
            throw ColumnDoubt.Among(
                table,
                ColumnNames.Site,
                [site],
                otherwise: "; but it differs in nearly every row, so if all are one site's, set 'columns: {site: none}'"
            );
        }
    }

    /// <summary>On each day, a receipt's number comes several times, but at one moment only.</summary>
    private bool NumbersReceipts(ColumnSample column)
    {
        if (
            column.Content is not (Content.Numbers or Content.Text)
            || columns.Aside.GetValueOrDefault(column.Index, SideColumns.Id) != SideColumns.Id
        )
        {
            return false;
        }

        var receipts = times
            .Zip(column.Values, (time, id) => (Time: time, Id: id))
            .Where(row => row.Time is not null && row.Id.Length > 0)
            .GroupBy(row => (row.Time?.Date, row.Id), row => row.Time)
            .ToList();
        return receipts.Count >= TellingRows / 2
            && receipts.Average(lines => lines.Count()) >= LinesOfAReceipt
            && receipts.Count(lines => lines.Distinct().Count() == 1) >= NearlyAll * receipts.Count;
    }
}
