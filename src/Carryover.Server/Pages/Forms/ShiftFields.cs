using Carryover.Input.Settings;

namespace Carryover.Server.Pages.Forms;

/// <summary>The rows that, with the plain lengths, become the setting <c>shifts</c>.</summary>
internal static class ShiftFields
{
    /// <summary>So many of a shift's fields are in view; the rest fold away.</summary>
    public const int MainFields = 4;

    private const string Length = "length";
    private const string After = "after";
    private const string Paid = "paid";
    private const string Breaks = "breaks";
    private const string Followers = "never_followed_by";

    public static readonly RowList List = new(
        "shift",
        "Shift",
        "Add a type of shift",
        [
            new("name", "Name", "Such as Early", "its length"),
            new(Length, "Length", "With its breaks, such as 8h30m"),
            new("start", "Starts", "Such as 09:00, or 06:00-15:30", "any time"),
            new("every", "Step between starts", "Such as 30m", "any"),
            new("days", "Days", "Such as mon-fri", "all"),
            new("min", "Fewest a day", Usual: "0"),
            new("max", "Most a day", Usual: "no limit"),
            new("cost", "Cost of one", Usual: "by its paid hours"),
            new("between_breaks", "Time between breaks", "The least, such as 1h"),
            new(Followers, "Not followed next day by", "Other shifts' names, with commas between"),
        ]
    );

    private static readonly FormField[] OfABreak =
    [
        new(Length, "Length", "Such as 30m"),
        new(After, "Begins after", "From the shift's start, such as 3h-5h"),
        new FormField(Paid, "Paid").As(FieldType.Tick),
    ];

    public static RowList BreaksOf(FormRow shift) =>
        new($"{shift.Name}.break", $"{shift.Title}, break", "Add a break", OfABreak);

    public static IEnumerable<FormField> AllIn(FormState form) => List.In(form).SelectMany(shift => AllOf(shift, form));

    /// <summary>Null if all are blank.</summary>
    public static Node? Read(FormState form)
    {
        var lengths = form.Read(PlanFields.ShiftLengths);
        var filled = List.In(form).FindAll(shift => AllOf(shift, form).Any(field => form.Has(field.Name)));
        if (filled.Count == 0)
        {
            return lengths.IsBlank ? null : lengths;
        }

        return new ListNode(
            lengths.Place,
            [.. lengths.CommaSeparated(), .. filled.Select(shift => Shift(shift, form))]
        );
    }

    /// <summary>False if the fields cannot hold these shifts.</summary>
    public static bool TryShow(Node shifts, FormState form)
    {
        if (!shifts.Items.Any(shift => shift is MapNode))
        {
            form.Values[PlanFields.ShiftLengths.Name] = FormSettings.TextOf(shifts);
            return true;
        }

        if (ShiftsSetting.FollowersNamed(shifts).Any(name => name.Text.Contains(',')))
        {
            return false;
        }

        foreach (var shift in shifts.Items)
        {
            var row = List.Add(form);
            foreach (var (key, value) in (shift as MapNode ?? SettingsTree.Empty.With(Length, shift)).Entries)
            {
                if (key.Is(Breaks))
                {
                    ShowBreaks(value, BreaksOf(row), form);
                }
                else
                {
                    form.Values[row[key.Text].Name] = FormSettings.TextOf(value);
                }
            }
        }

        return true;
    }

    private static IEnumerable<FormField> AllOf(FormRow shift, FormState form) =>
        BreaksOf(shift).In(form).Prepend(shift).SelectMany(row => row.Fields);

    private static MapNode Shift(FormRow row, FormState form)
    {
        var shift = Block(row, form, Length);
        if (form.Read(row[Followers]) is { IsBlank: false } names)
        {
            shift = shift.With(Followers, new ListNode(names.Place, [.. names.CommaSeparated()]));
        }

        List<Node> breaks =
        [
            .. BreaksOf(row)
                .In(form)
                .Where(rest => rest.Fields.Any(field => form.Has(field.Name)))
                .Select(rest => Block(rest, form, Length, After)),
        ];
        shift = breaks.Count == 0 ? shift : shift.With(Breaks, new ListNode(row.Title, breaks));
        return shift with { Place = row.Title };
    }

    /// <summary>A needed field goes in even if it is blank, so that the error is about that field.</summary>
    private static MapNode Block(FormRow row, FormState form, params string[] needed) =>
        row
            .Fields.Where(field => form.Has(field.Name) || needed.Contains(row.KeyOf(field)))
            .Aggregate(SettingsTree.Empty, (block, field) => block.With(row.KeyOf(field), form.Read(field)));

    private static void ShowBreaks(Node breaks, RowList list, FormState form)
    {
        foreach (var rest in breaks.Items)
        {
            var row = list.Add(form);
            foreach (var (key, value) in rest.Entries.Where(entry => !entry.Key.Is(Paid) || entry.Value.Flag()))
            {
                form.Values[row[key.Text].Name] = value.Text;
            }
        }
    }
}
