using Carryover.Core.Text;
using Carryover.Input.Settings;

namespace Carryover.Input.Sources;

/// <summary>Finds the sheets that the setting 'sheet' asks for.</summary>
internal static class SheetChoice
{
    /// <summary>Each once, in the order given.</summary>
    public static List<Sheet> Among(List<Sheet> sheets, Node setting, InputFile file)
    {
        List<Sheet> chosen = [];
        foreach (var wanted in Wanted(sheets, setting))
        {
            if (Find(sheets, wanted) is not { } found)
            {
                string titles = string.Join(", ", sheets.Select(sheet => InputException.Quote(sheet.Title)));
                throw wanted.Expected($"a sheet of {file.Name}: {titles}");
            }

            if (!chosen.Contains(found))
            {
                chosen.Add(found);
            }
        }

        return chosen;
    }

    /// <summary>A flag lists its sheets between commas, but a sheet's own name may have one too.</summary>
    private static IEnumerable<Node> Wanted(List<Sheet> sheets, Node setting)
    {
        if (setting is ListNode list)
        {
            return list.Nodes.Count > 0 ? list.Nodes : throw list.Error("is empty; expected the names of sheets");
        }

        if (Find(sheets, setting) is not null)
        {
            return [setting];
        }

        // No sheet's name has brackets.
        string names = setting.Text is ['[', .. var inner, ']'] ? inner : setting.Text;
        return names.Split(',').Select(name => new Scalar(setting.Place, name));
    }

    /// <summary>By its name, or by its position from 1.</summary>
    private static Sheet? Find(List<Sheet> sheets, Node wanted) =>
        sheets.Find(sheet => wanted.Is(sheet.Title!.Trim()))
        ?? (int.TryParse(wanted.Text, out int position) ? sheets.ElementAtOrDefault(position - 1) : null);
}
