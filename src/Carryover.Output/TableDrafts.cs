namespace Carryover.Output;

/// <summary>Rows that are written in memory, on any thread, and added to their files when their turn comes.</summary>
internal sealed class TableDrafts : ITables
{
    private readonly OrderedDictionary<string, (IEnumerable<string> Header, CsvFile Rows)> _tables = [];

    public CsvFile Table(string name, params IEnumerable<string> header)
    {
        if (!_tables.TryGetValue(name, out var table))
        {
            table = (header, CsvFile.Draft());
            _tables[name] = table;
        }

        return table.Rows;
    }

    public void MoveTo(OutputFolder folder)
    {
        foreach (var (name, (header, rows)) in _tables)
        {
            rows.MoveTo(folder.Table(name, header));
        }
    }
}
