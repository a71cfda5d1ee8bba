using Carryover.Input.Settings;

namespace Carryover.Server.Pages.Forms;

/// <summary>The rows that become the setting <c>holidays</c>.</summary>
internal static class HolidayFields
{
    public const string Key = "holidays";

    private const string Date = "date";
    private const string Open = "open";
    private const string Volume = "volume";
    private const string Closed = "closed";
    private const string UsualHours = "usual";

    public static readonly RowList List = new(
        "holiday",
        "Special day",
        "Add a closed or special day",
        [
            new FormField(Date, "Date").As(FieldType.Date),
            new(Open, "Hours", $"Such as 08:00-13:00, or {UsualHours}", Closed),
            new(Volume, "Customers", "Against a usual day, such as 150%", "as forecast"),
        ]
    );

    public static IEnumerable<FormField> AllIn(FormState form) => List.In(form).SelectMany(row => row.Fields);

    /// <summary>Null if all are blank.</summary>
    public static Node? Read(FormState form)
    {
        List<(Scalar Key, Node Value)> days = [];
        foreach (var row in List.In(form).Where(row => row.Fields.Any(field => form.Has(field.Name))))
        {
            var date = form.Read(row[Date]);
            if (days.Exists(day => day.Key.Text == date.Text))
            {
                throw date.Error("this date is given twice; keep one");
            }

            days.Add((date, Day(form.Read(row[Open]), form.Read(row[Volume]))));
        }

        return days.Count == 0 ? null : new MapNode(List.Title, days);
    }

    public static void Show(Node holidays, FormState form)
    {
        foreach (var (date, day) in SettingsTree.ByDate(holidays).Entries)
        {
            var row = List.Add(form);
            var keys = (day as MapNode ?? SettingsTree.Empty.With(Open, day)).Keyed(Open, Volume);
            form.Values[row[Date].Name] = date.Text;
            form.Values[row[Open].Name] = keys.TryGetValue(Open, out var hours)
                ? FormSettings.TextOf(hours)
                : UsualHours;
            form.Values[row[Volume].Name] = keys.GetValueOrDefault(Volume)?.Text ?? "";
        }
    }

    private static MapNode Day(Scalar hours, Scalar volume)
    {
        if (hours.IsBlank && !volume.IsBlank)
        {
            throw hours.Error($"a day with customers cannot be closed; give its hours, or write {UsualHours}");
        }

        var day = SettingsTree.Empty;
        if (!hours.Is(UsualHours))
        {
            day = day.With(Open, hours.IsBlank ? hours with { Value = Closed } : hours);
        }

        return volume.IsBlank ? day : day.With(Volume, volume);
    }
}
