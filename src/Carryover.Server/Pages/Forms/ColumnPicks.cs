using Carryover.Input.History;
using Carryover.Input.Settings;

namespace Carryover.Server.Pages.Forms;

/// <summary>The page's choice of a history's columns, which becomes the setting <c>columns</c>.</summary>
internal static class ColumnPicks
{
    public const string Title = "Pick the columns";
    public const string Prefix = "column.";
    public const string TimeOfDay = "time";

    public static readonly (string Role, string Label)[] Roles =
    [
        (ColumnNames.Timestamp, "Date, or date and time"),
        (TimeOfDay, "Time, if it has its own column"),
        (ColumnNames.Site, "Site"),
        (ColumnNames.Arrivals, "Number of customers"),
        (ColumnNames.Handle, "Time that customers took"),
        (ColumnNames.Customer, "Receipt, if a row is an item"),
    ];

    /// <summary>The columns that were picked, by role.</summary>
    public static Dictionary<string, string> In(FormState form) =>
        Roles
            .Select(known => known.Role)
            .Where(role => form.Has(Prefix + role))
            .ToDictionary(role => role, role => form[Prefix + role]);

    /// <summary>Null if none was picked.</summary>
    public static Node? Read(FormState form)
    {
        var picks = In(form).ToDictionary(pick => pick.Key, Node (pick) => new Scalar(Title, pick.Value));
        if (picks.Remove(TimeOfDay, out var time) && picks.TryGetValue(ColumnNames.Timestamp, out var date))
        {
            picks[ColumnNames.Timestamp] = new ListNode(Title, [date, time]);
        }

        return picks.Count == 0
            ? null
            : picks.Aggregate(SettingsTree.Empty, (columns, pick) => columns.With(pick.Key, pick.Value));
    }
}
