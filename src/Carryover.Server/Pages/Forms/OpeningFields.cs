using Carryover.Input.Settings;

namespace Carryover.Server.Pages.Forms;

/// <summary>The fields that become the setting <c>open</c>. Each is named by its days, as they are there.</summary>
internal static class OpeningFields
{
    public const string Key = "open";

    private const string FromHistory = "from-history";
    private const string AsShown = "as the history shows";

    private static readonly DayOfWeek[] MondayToFriday = Enum.GetValues<DayOfWeek>()[1..^1];

    public static readonly FormField[] Week =
    [
        new("mon-fri", "Open Monday to Friday", "Such as 09:00-17:30, 24h or closed", AsShown),
        new("sat", "Open Saturday", "With a gap: 09:00-12:30, 13:30-17:00", AsShown),
        new("sun", "Open Sunday", "Past midnight: 18:00-02:00", AsShown),
    ];

    /// <summary>For a day that differs from the rest of Monday to Friday.</summary>
    public static readonly FormField[] Weekdays = Array.ConvertAll(MondayToFriday, day => new FormField(
        NameOf(day),
        $"Hours on {day}",
        Usual: "as the other weekdays"
    ));

    /// <summary>Null if all are blank.</summary>
    public static Node? Read(FormState form)
    {
        if (!Week.Concat(Weekdays).Any(field => form.Has(field.Name)))
        {
            return null;
        }

        var days = SettingsTree.Empty;
        foreach (var field in Week.Concat(Weekdays.Where(field => form.Has(field.Name))))
        {
            days = form.Has(field.Name) ? days.With(field.Name, form.Read(field)) : days.With(field.Name, FromHistory);
        }

        return days;
    }

    public static void Show(Node open, FormState form)
    {
        var hours = Enum.GetValues<DayOfWeek>()
            .ToDictionary(day => day, _ => open is MapNode ? "closed" : FormSettings.TextOf(open));
        foreach (var (days, stretches) in open is MapNode ? open.Entries : [])
        {
            Array.ForEach(HoursSetting.Weekdays(days), day => hours[day] = FormSettings.TextOf(stretches));
        }

        // A blank weekday follows the others, so where one follows the history they all start from there.
        var weekdays = MondayToFriday.Select(day => hours[day]).ToList();
        string usual = weekdays.Contains(FromHistory)
            ? FromHistory
            : weekdays.CountBy(text => text).MaxBy(text => text.Value).Key;
        Set(Week[0].Name, usual);
        foreach (var day in hours.Keys.Where(day => !MondayToFriday.Contains(day) || hours[day] != usual))
        {
            Set(NameOf(day), hours[day]);
        }

        void Set(string name, string text) => form.Values[name] = text == FromHistory ? "" : text;
    }

    private static string NameOf(DayOfWeek day) => $"{day}"[..3].ToLowerInvariant();
}
