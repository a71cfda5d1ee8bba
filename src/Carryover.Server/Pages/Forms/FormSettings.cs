using Carryover.Input.History;
using Carryover.Input.Settings;

namespace Carryover.Server.Pages.Forms;

/// <summary>Turns the plan's form into settings and back. A field left blank leaves its setting alone.</summary>
internal static class FormSettings
{
    /// <summary>The settings of the whole form but some plain fields. Mistakes are noted in the form.</summary>
    public static Node Read(FormState form, IEnumerable<FormField> leftOut) =>
        Joined(
            form,
            [
                .. PartsOf(PlanFields.Plain.Except(leftOut), form),
                new(OpeningFields.Key, OpeningFields.Read),
                new(ShiftsSetting.Key, ShiftFields.Read),
                new(HolidayFields.Key, HolidayFields.Read),
                new(PeopleSettings.ExportKey, ExportsIn),
                new(HistoryLayout.ColumnsKey, ColumnPicks.Read),
            ]
        );

    /// <summary>Only those that bear on reading the history, since the rest may be half filled in.</summary>
    public static Node ForReading(FormState form) =>
        Joined(
            form,
            [
                .. PartsOf([.. ReadingFields.Group.Fields, PlanFields.TimeZone, PlanFields.Interval], form),
                new(HistoryLayout.ColumnsKey, ColumnPicks.Read),
            ]
        );

    /// <summary>Fills the form with valid settings, and returns those that it has no fields for.</summary>
    public static MapNode Show(Node settings, FormState form)
    {
        var rest = SettingsTree.Empty;
        foreach (var (key, value) in settings.Entries)
        {
            if (key.Is(SettingsTree.DefaultsKey))
            {
                var defaults = Show(value, form);
                rest = defaults.Pairs.Count == 0 ? rest : rest.With(key.Text, defaults);
            }
            else if (!value.IsBlank && !TryShow(key.Text, value, form))
            {
                rest = rest.With(key.Text, value);
            }
        }

        return rest;
    }

    /// <summary>A value, or a list of them with commas between.</summary>
    public static string TextOf(Node node) => string.Join(", ", node.Items.Select(item => item.Text));

    private static bool TryShow(string key, Node value, FormState form)
    {
        switch (key)
        {
            case ShiftsSetting.Key:
                return ShiftFields.TryShow(value, form);
            case OpeningFields.Key:
                OpeningFields.Show(value, form);
                return true;
            case HolidayFields.Key:
                HolidayFields.Show(value, form);
                return true;
            case PeopleSettings.ExportKey:
                ShowExports(value, form);
                return true;
            default:
                if (value is not Scalar || !PlanFields.Plain.Any(field => field.Name == key))
                {
                    return false;
                }

                form.Values[key] = value.Text;
                return true;
        }
    }

    private static IEnumerable<Part> PartsOf(IEnumerable<FormField> fields, FormState form) =>
        fields.Where(field => form.Has(field.Name)).Select(field => new Part(field.Name, _ => form.Read(field)));

    private static Node Joined(FormState form, Part[] parts)
    {
        var fields = PlanFields.WithRowsOf(form);
        Node settings = SettingsTree.Empty;
        foreach (var part in parts)
        {
            settings = SettingsTree.Over(settings, form.Checked(() => InItsPlace(part.Key, part.Read(form)), fields));
        }

        return settings;
    }

    private static MapNode InItsPlace(string key, Node? value)
    {
        if (value is null)
        {
            return SettingsTree.Empty;
        }

        var block = SettingsTree.Empty.With(key, value);
        return SiteKeys.All.Contains(key) ? SettingsTree.Empty.With(SettingsTree.DefaultsKey, block) : block;
    }

    private static Scalar? ExportsIn(FormState form)
    {
        string[] formats =
        [
            .. PlanFields
                .Exports.Where(box => form.Has(box.Name))
                .Select(box => box.Name[PlanFields.ExportPrefix.Length..]),
        ];
        return formats.Length == 0 ? null : new(PlanFields.Team.Title, string.Join(',', formats));
    }

    private static void ShowExports(Node formats, FormState form)
    {
        foreach (var box in PlanFields.Exports)
        {
            if (formats.CommaSeparated().Any(format => format.Is(box.Name[PlanFields.ExportPrefix.Length..])))
            {
                form.Values[box.Name] = FormField.Ticked;
            }
        }
    }

    /// <summary>A setting, and how to read it off the form: null if it is blank there.</summary>
    private sealed record Part(string Key, Func<FormState, Node?> Read);
}
