using Carryover.Output.Plans;
using Carryover.Planning.Rosters;

namespace Carryover.Output.Rosters;

/// <summary>roster.csv and hours.csv. Scripts rely on the columns: add at the right, rename none.</summary>
internal sealed class RosterTables(OutputFolder folder)
{
    private const int Decimals = 4;

    private CsvFile Shifts =>
        folder.Table("roster.csv", "site person shift start end breaks paid_hours cost".Split(' '));

    private CsvFile Hours =>
        folder.Table(
            "hours.csv",
            [
                .. "site person week paid_hours least_hours most_hours shifts weekends".Split(' '),
                .. "requests_met requests_missed leave_hours unworked_hours".Split(' '),
            ]
        );

    /// <summary>Replaces both files even if they get no row.</summary>
    public void BeginAll() => _ = (Shifts, Hours);

    public void Add(string site, Roster roster)
    {
        var timeline = roster.Timeline;
        var shifts = Shifts;
        foreach (var (person, shift, cost) in roster.Shifts)
        {
            shifts
                .Text(site)
                .Text(person is { } index ? roster.People[index].Name : null)
                .Text(shift.Type)
                .Time(timeline, shift.StartMinute)
                .Time(timeline, shift.EndMinute)
                .Text(Labels.Breaks(shift, timeline))
                .Numbers([shift.PaidMinutes / 60.0, cost], Decimals)
                .EndRow();
        }

        AddHours(site, roster);
    }

    public void AddHours(string site, Roster roster)
    {
        var hours = Hours;
        foreach (var person in roster.People)
        {
            foreach (var week in person.Weeks)
            {
                hours
                    .Texts([site, person.Name, $"{week.FirstDay:yyyy-MM-dd}"])
                    .Number(week.PaidHours, Decimals)
                    .Number(week.LeastHours, Decimals)
                    .Number(week.MostHours, Decimals)
                    .Numbers([week.Shifts, week.Weekends, week.RequestsMet, week.RequestsMissed], decimals: 0)
                    .Numbers([week.LeaveHours, week.UnworkedHours], Decimals)
                    .EndRow();
            }
        }
    }
}
