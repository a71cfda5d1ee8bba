using Carryover.Planning.Rosters;

namespace Carryover.Output.Rosters;

/// <summary>deputy.csv, in the columns of Deputy's shift import. Its times are local.</summary>
internal sealed class DeputyTable(OutputFolder folder)
{
    // Deputy refuses a row without an area.
    private const string AreaOfAShiftWithoutAName = "Staff";

    private readonly CsvFile _table = folder.Table(
        "deputy.csv",
        "First Name",
        "Last Name",
        "Email",
        "Start Date",
        "Start Time",
        "End Date",
        "End Time",
        "Location",
        "Area",
        "Meal Break (Mins)",
        "Open"
    );

    /// <summary>People who have a shift but no email, by which Deputy would find them.</summary>
    public int PeopleWithoutEmail { get; private set; }

    public void Add(string site, Roster roster)
    {
        var rostered = roster.Shifts.Select(shift => shift.Person).OfType<int>().Distinct();
        PeopleWithoutEmail += rostered.Count(index => string.IsNullOrEmpty(roster.People[index].Email));
        foreach (var (index, shift, _) in roster.Shifts)
        {
            var person = index is null ? null : roster.People[index.Value];
            var (first, last) = Split(person?.Name ?? "");
            var start = roster.Timeline.LocalAt(shift.StartMinute);
            var end = roster.Timeline.LocalAt(shift.EndMinute);
            _table
                .Texts([first, last, person?.Email])
                .Texts([$"{start:yyyy-MM-dd}", $"{start:HH:mm:ss}", $"{end:yyyy-MM-dd}", $"{end:HH:mm:ss}"])
                .Texts([site, shift.Type.Length > 0 ? shift.Type : AreaOfAShiftWithoutAName])
                .Number(shift.EndMinute - shift.StartMinute - shift.PaidMinutes)
                .Text(person is null ? "Yes" : "No")
                .EndRow();
        }
    }

    /// <summary>"Last, First" at its comma, and any other name at its last space.</summary>
    private static (string First, string Last) Split(string name)
    {
        if (name.Split(',', 2, StringSplitOptions.TrimEntries) is [var last, var first])
        {
            return (first, last);
        }

        int space = name.LastIndexOf(' ');
        return space < 0 ? (name, "") : (name[..space].TrimEnd(), name[(space + 1)..]);
    }
}
