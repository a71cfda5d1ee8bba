using Carryover.Core.Text;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>The first rows of a table, by column.</summary>
internal sealed class TableSample
{
    // Enough to get past a night, and to see a day of many sites.
    private const int MostRows = 2000;
    private const int MostCells = 200_000;

    public TableSample(Table table)
    {
        List<string[]> rows = [];
        int most = Math.Clamp(MostCells / Math.Max(1, table.Header.Length), 1, MostRows);
        try
        {
            using var ahead = table.Again();
            while (rows.Count < most && table.HasHeader && ahead.Next())
            {
                rows.Add([.. table.Header.Select((_, column) => ahead[column].ToString())]);
            }
        }
        catch (InputException) when (rows.Count > 0)
        {
            // Reading will come to the same row, and report it.
        }

        var names = table.Header.CountBy(name => Table.Key(name)).ToDictionary();
        Rows = rows.Count;
        Columns =
        [
            .. table.Header.Select(
                (name, column) =>
                    new ColumnSample(
                        column,
                        name,
                        table.HeaderLine > 0 && name.Length > 0 && names[Table.Key(name)] == 1,
                        [.. rows.Select(row => row[column])]
                    )
            ),
        ];
    }

    public int Rows { get; }

    public ColumnSample[] Columns { get; }

    public ColumnSample this[int column] => Columns[column];
}
