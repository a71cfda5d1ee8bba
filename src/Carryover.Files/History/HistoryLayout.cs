using Carryover.Files.Settings;
using Carryover.Files.Tables;

namespace Carryover.Files.History;

/// <summary>Where a table keeps each thing; -1 where it has none.</summary>
internal sealed record HistoryColumns(int Site, int[] Timestamp, int Arrivals, int Handle, int Wait, int Outcome);

/// <summary>The settings that say how history files are laid out.</summary>
internal sealed class HistoryLayout(Dictionary<string, Node> top)
{
    private readonly Dictionary<string, Node> _columns = top.GetValueOrDefault("columns")?.Keyed("site", "timestamp", "arrivals", "handle_seconds", "wait_seconds", "outcome") ?? [];

    public HistoryColumns In(Table table)
    {
        int[] timestamp = Find("timestamp") is { Length: 1 or 2 } found ? found
            : throw table.MissingColumn("timestamp", "name it so, or map it in the settings with 'columns: {timestamp: NAME}'");
        return new(One("site"), timestamp, One("arrivals"), One("handle_seconds"), One("wait_seconds"), One("outcome"));

        int One(string role) => Find(role).FirstOrDefault(-1);

        int[] Find(string role) => _columns.TryGetValue(role, out var names)
            ? [.. names.Items.Select(name => table.IndexOf(name.Text) is >= 0 and var index ? index : throw table.MissingColumn(InputException.Quote(name.Text), $"it is named at {name.Place}"))]
            : table.IndexOf(role) is >= 0 and var own ? [own] : [];
    }
}
