using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Planning.Rosters;

namespace Carryover.Input.People;

/// <summary>Reads a file of people for a simulation, which needs nothing of them but their paces.</summary>
internal static class PacedPeople
{
    /// <summary>By site; empty if everybody serves at the usual pace.</summary>
    public static Dictionary<string, Person[]> Read(
        InputFile file,
        IEnumerable<string> sites,
        PlanSettings settings,
        List<string> warnings
    )
    {
        var members = PeopleFile.Read(file, settings, warnings: []);
        if (members.TrueForAll(member => member.Person.Pace == Pace.Usual))
        {
            return [];
        }

        // No rule is checked, so the horizon plays no part.
        var anyDay = new Timeline(DateOnly.FromDateTime(DateTime.UnixEpoch), 1, ForecastOptions.DefaultPeriodMinutes);
        List<Team> teams = [.. sites.Select(site => new Team(site, settings.For(site), anyDay))];
        members.ForEach(new TeamIndex(teams, settings, warnings) { AllowsOtherSites = true }.Add);
        return teams.ToDictionary(team => team.Site, team => team.People());
    }
}
