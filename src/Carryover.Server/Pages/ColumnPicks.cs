using Carryover.Input.History;
using Carryover.Input.Settings;

namespace Carryover.Server.Pages;

/// <summary>The page's choice of a history's columns, which becomes the setting <c>columns</c>.</summary>
internal static class ColumnPicks
{
    public const string Prefix = "column.";
    public const string TimeOfDay = "time";

    public static readonly (string Role, string Label)[] Roles =
    [
        (ColumnNames.Timestamp, "Date, or date and time"),
        (TimeOfDay, "Time, if it has its own column"),
        (ColumnNames.Site, "Site"),
        (ColumnNames.Arrivals, "Number of customers"),
        (ColumnNames.Handle, "Time per customer"),
        (ColumnNames.Customer, "Receipt, if a row is an item"),
    ];

    /// <summary>Moves the picks out of a form's fields into the setting, and returns them by role.</summary>
    public static Dictionary<string, string> Apply(Dictionary<string, string> fields)
    {
        Dictionary<string, string> picks = [];
        foreach (var (role, _) in Roles)
        {
            if (fields.Remove(Prefix + role, out string? column))
            {
                picks[role] = column;
            }
        }

        var mapped = picks.ToDictionary(pick => pick.Key, pick => Yaml.Quoted(pick.Value));
        if (mapped.Remove(TimeOfDay, out string? time) && mapped.TryGetValue(ColumnNames.Timestamp, out string? date))
        {
            mapped[ColumnNames.Timestamp] = $"[{date}, {time}]";
        }

        if (mapped.Count > 0)
        {
            fields[HistoryLayout.ColumnsKey] =
                $"{{{string.Join(", ", mapped.Select(pick => $"{pick.Key}: {pick.Value}"))}}}";
        }

        return picks;
    }
}
