using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Input.Sources;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>What the settings say of a history's columns and layout, and where a table's header is.</summary>
internal sealed class HistoryLayout(Dictionary<string, Node> top)
{
    public const string ColumnsKey = "columns";

    public static readonly string[] Keys = [ColumnsKey, "layout", "year"];

    private static readonly Dictionary<string, Layout> Layouts = new()
    {
        ["log"] = Layout.Log,
        ["counts"] = Layout.Counts,
        ["site-columns"] = Layout.SiteColumns,
        ["period-columns"] = Layout.PeriodColumns,
    };

    public Dictionary<string, Node> Mapped { get; } =
        top.GetValueOrDefault(ColumnsKey)
            ?.Keyed([ColumnNames.Timestamp, .. ColumnNames.ByRole.Keys, ColumnNames.Customer, ColumnNames.Parts])
        ?? [];

    public Layout? Given { get; } = top.GetValueOrDefault("layout")?.Choice(Layouts);

    public int? Year { get; } = top.GetValueOrDefault("year")?.Whole(1900, 2199);

    /// <summary>The column that the settings give for the date, if they give one.</summary>
    public Node? MappedDate => Mapped.GetValueOrDefault(ColumnNames.Timestamp)?.Items is [var first, ..] ? first : null;

    /// <summary>A column by its name, or by its position from 1.</summary>
    public static int Find(Table table, Node name)
    {
        int index = table.IndexOf(name.Text);
        if (index >= 0)
        {
            return index;
        }

        if (int.TryParse(name.Text, out int position) && position >= 1 && position <= table.Header.Length)
        {
            return position - 1;
        }

        throw table.MissingColumn(InputException.Quote(name.Text), $"it is named at {name.Place}");
    }

    /// <summary>
    /// Where no row has a name that we know, the header is the first row that is about as full as any.
    /// </summary>
    public Table Open(Sheet sheet)
    {
        var table = new Table(sheet, IsHeader);
        string[] fullest = table.Header;
        if (table.HasHeader || fullest.Length == 0)
        {
            return table;
        }

        table.Dispose();
        int least = Math.Max(2, Table.Filled(fullest) - 1);
        return new(sheet, cells =>
            cells.SequenceEqual(fullest)
            || (Table.Filled(cells) >= least && !cells.Any(DateText.LooksLikeDate) && cells.Length == fullest.Length)
        );
    }

    public bool IsHeader(string[] cells)
    {
        if (MappedDate is { } first)
        {
            if (!int.TryParse(first.Text, out int position))
            {
                return cells.Any(cell => Table.Key(cell) == Table.Key(first.Text));
            }

            // By position, a row of names and a first row of data are told apart later; a title has too few cells.
            string date = cells.ElementAtOrDefault(position - 1) ?? "";
            return date.Length > 0 && (Table.Filled(cells) > 1 || DateText.LooksLikeDate(date));
        }

        // A line such as "Date:, 2027-01-04" above the table is no header.
        return cells.Any(cell =>
                ColumnNames.IsOneOf(cell, ColumnNames.Stamps)
                || ColumnNames.IsOneOf(cell, ColumnNames.Dates)
                || ColumnNames.IsOneOf(cell, ColumnNames.Times)
            )
            && !cells.Any(DateText.LooksLikeDate)
            && !cells[0].EndsWith(':');
    }
}
