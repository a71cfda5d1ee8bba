using Carryover.Input.Settings;
using Carryover.Planning.Rosters;

namespace Carryover.Input.People;

/// <summary>A person, and what the other files have said of them so far.</summary>
/// <param name="Listed">Their row of the people file.</param>
/// <param name="Person">As that row has them.</param>
/// <param name="ShiftsNamed">By their contract.</param>
internal sealed record Member(Mention Listed, Person Person, Node[] ShiftsNamed)
{
    public List<TimeOff> TimeOff { get; } = [];

    public List<ShiftRequest> Requests { get; } = [];

    public List<RosterRow> Fixed { get; } = [];

    public Person Whole() =>
        Person with
        {
            TimeOff = [.. TimeOff.Distinct()],
            Requests = [.. Requests],
            Fixed = [.. Fixed.Select(row => row.Shift).OrderBy(shift => shift.Start.Time)],
        };
}
