using System.Globalization;
using System.IO.Compression;
using Carryover.Planning.Rosters;

namespace Carryover.Output.Rosters;

/// <summary>calendars.zip: a file for each person, named after their site and them.</summary>
internal sealed class CalendarArchive(OutputFolder folder)
{
    // Two such parts stay under the 255 bytes that file systems allow a name.
    private const int LongestPart = 38;

    private readonly ZipArchive _zip = folder.Archive("calendars.zip");
    private readonly Dictionary<string, int> _timesUsed = new(StringComparer.OrdinalIgnoreCase);

    public void Add(string site, Roster roster)
    {
        var shifts = roster.Shifts.ToLookup(shift => shift.Person, shift => shift.Shift);
        foreach (var (index, person) in roster.People.Index())
        {
            using var writer = _zip.CreateText(NameFor(site, person.Name));
            writer.Write(PersonCalendar.Of(site, person.Name, shifts[index], roster.Timeline));
        }
    }

    /// <summary>Nothing in it can lead out of a folder, or is refused by a file system.</summary>
    private static string Safe(string text) =>
        string.Concat(text.Take(LongestPart).Select(letter => IsSafe(letter) ? letter : '_'));

    private static bool IsSafe(char letter) =>
        char.IsLetterOrDigit(letter)
        || letter is ' ' or '-'
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private string NameFor(string site, string person)
    {
        string name = $"{Safe(site)} - {Safe(person)}";
        int times = _timesUsed[name] = _timesUsed.GetValueOrDefault(name) + 1;
        return times == 1 ? $"{name}.ics" : $"{name} ({times}).ics";
    }
}
