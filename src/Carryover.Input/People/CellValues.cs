using System.Text.RegularExpressions;
using Carryover.Core.Text;
using Carryover.Input.Settings;

namespace Carryover.Input.People;

/// <summary>Turns a cell of the people file into a setting's value. Brackets and quotes may be left out.</summary>
internal static partial class CellValues
{
    public static Node OfRule(string key, Scalar cell) =>
        key is ContractKeys.ShiftsKey or ContractKeys.OvertimeKey && !cell.Is("none") && !cell.Is("any")
            ? Block(cell)
            : cell with
            {
                Value = DecimalComma().Replace(cell.Value, "."),
            };

    /// <summary>Such as "mon-fri: 09:00-12:00, 13:00-17:00, sat, sun: 24h". Days alone are whole days.</summary>
    public static Node Times(Scalar cell)
    {
        List<(Scalar Days, Node Hours)> entries = [];
        List<string> days = [];
        foreach (string piece in Pieces(cell.Text))
        {
            var match = DaysAndHours().Match(piece);
            if (!match.Success && entries.Count + days.Count == 0)
            {
                return Part(string.Join(',', Pieces(cell.Text)));
            }

            if (match.Success)
            {
                days.Add(match.Groups["days"].Value);
                if (match.Groups["hours"].Value is { Length: > 0 } hours)
                {
                    AddDays(hours);
                }
            }
            else if (days.Count > 0)
            {
                AddDays(piece);
            }
            else
            {
                entries[^1] = (entries[^1].Days, Part($"{entries[^1].Hours.Text},{piece}"));
            }
        }

        if (days.Count > 0)
        {
            AddDays("24h");
        }

        return new MapNode(cell.Place, entries);

        Scalar Part(string text) => cell with { Value = text };

        void AddDays(string hours)
        {
            entries.Add((Part(string.Join(',', days)), Part(hours)));
            days.Clear();
        }
    }

    /// <summary>The items of a list in one cell.</summary>
    public static string[] Pieces(string text) =>
        Punctuation()
            .Replace(text, "")
            .Split([',', ';', '|', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Such as "full, late" or "full: 14, night: 0".</summary>
    private static MapNode Block(Scalar cell)
    {
        List<(Scalar Key, Node Value)> entries = [];
        foreach (string piece in Pieces(cell.Text))
        {
            var match = KeyAndValue().Match(piece);
            var key = cell with { Value = match.Success ? match.Groups["key"].Value : piece };
            if (entries.Exists(entry => entry.Key.Text == key.Text))
            {
                throw cell.Error($"{InputException.Quote(key.Text)} is given twice; keep one");
            }

            entries.Add((key, cell with { Value = match.Groups["value"].Value }));
        }

        return new(cell.Place, entries);
    }

    [GeneratedRegex(@"[{}\[\]""]|(?<!\w)'|'(?!\w)")]
    private static partial Regex Punctuation();

    [GeneratedRegex("(?<=[0-9]),(?=[0-9]{1,2}(?![0-9]))")]
    private static partial Regex DecimalComma();

    // A colon between digits is part of a name, such as 09:00.
    [GeneratedRegex(@"^(?<key>.+)(:\s|(?<![0-9]):)(?<value>[^:]+)$", RegexOptions.RightToLeft)]
    private static partial Regex KeyAndValue();

    [GeneratedRegex(
        @"^(?!always$|closed$)(?<days>[a-z]+(\s*[-–]\s*[a-z]+)?)\s*:?\s*(?<hours>.*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex DaysAndHours();
}
