using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Output.Rosters;

namespace Carryover.Jobs;

/// <summary>What the kinds of job that take people have in common.</summary>
internal static class PeopleInput
{
    /// <summary>Fills the teams from the request's files.</summary>
    public static TeamIndex ReadPeople(
        this JobRequest request,
        PlanSettings settings,
        IReadOnlyList<Team> teams,
        List<string> warnings,
        bool isForACheck = false
    )
    {
        var reader = new PeopleReader(teams, settings, warnings, isForACheck);
        reader.Read(
            new(
                Sent(PeopleSettings.PeopleKey),
                Sent(PeopleSettings.TimeOffKey),
                Sent(PeopleSettings.RequestsKey),
                Sent(PeopleSettings.FixedKey)
            )
        );
        return reader.Index;

        InputFile? Sent(string key) => request.Optional(key, settings.People.Paths.GetValueOrDefault(key), warnings);
    }

    public static void RequirePeople(this JobRequest request)
    {
        if (request.AtMostOne(PeopleSettings.PeopleKey) is null)
        {
            throw new InputException("no file of people was given; give one as 'people', or name it with --people");
        }
    }

    public static Exports ExportsOf(PlanSettings settings, List<Team> teams, List<string> warnings)
    {
        string[] formats = settings.People.Export;
        if (formats.Length > 0 && teams.TrueForAll(team => team.Members.Count == 0))
        {
            warnings.Add("'export' writes people's shifts, and there are no people, so it is not used");
            return Exports.None;
        }

        return formats.Aggregate(Exports.None, (all, format) => all | Enum.Parse<Exports>(format, ignoreCase: true));
    }
}
