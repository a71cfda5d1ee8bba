using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Input.Shifts;
using Carryover.Output;
using Carryover.Output.Rosters;
using Carryover.Planning.Rosters;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>Gives a list of shifts to people: each site is a unit.</summary>
/// <param name="Sites">The name of each site, in the order of the inputs.</param>
/// <param name="Warnings">About the files and settings as a whole.</param>
/// <param name="Exports">What to write besides the usual files.</param>
internal sealed record RosterJob(string[] Sites, string[] Warnings, Exports Exports) : IJob
{
    // The field 'shifts' is the setting of that name.
    public const string ShiftListField = "shift_list";

    public static JobKind Kind { get; } =
        new(
            "roster",
            [ShiftListField, JobRequest.SettingsField, .. PeopleSettings.FileKeys],
            Prepare,
            Payload.Unpack<RosterJob>
        );

    Stages IJobWork.Stages => new(new Stage(Sites.Length));

    public async Task<byte[]> WorkOut(IUnit unit)
    {
        var task = await unit.Input<GivenShiftsTask>(unit.Index);
        return await unit.Compute(() => Payload.Pack(Rostering.Fill(task, unit.Cancellation)));
    }

    public Task Write(IStageResults results, OutputFolder folder, Summary summary) =>
        RosterOutput.Write(Sites, results.Of<Roster>(stage: 0), folder, summary, Exports);

    private static PreparedJob Prepare(JobRequest request)
    {
        var file = request.One(ShiftListField);
        var settings = request.Settings();
        request.RequirePeople();
        var list = new ShiftList(file, settings, keepsOpenShifts: true);
        var bySite = list.For(list.Sites);
        List<string> warnings = [.. list.Warnings, .. settings.UnusedSites(list.Sites)];
        List<Team> teams = [.. list.Sites.Select(site => Team.OfList(file, site, bySite[site], settings))];
        request.ReadPeople(settings, teams, warnings);
        List<GivenShiftsTask> tasks = [];
        foreach (var team in teams)
        {
            if (team.Members.Count == 0)
            {
                warnings.Add($"{team.Site}: has no people, so its shifts are left out");
                continue;
            }

            var shifts = Within(team, bySite[team.Site], file, warnings);
            tasks.Add(new(team.Site, team.Settings, team.Timeline, shifts, team.People(), settings.Seed));
        }

        if (tasks.Count == 0)
        {
            throw new InputException(file.Name, "has no shifts at a site that has people");
        }

        var exports = PeopleInput.ExportsOf(settings, teams, warnings);
        var job = new RosterJob([.. tasks.Select(task => task.Name)], [.. warnings], exports);
        return new(PreparedJob.LabelOf([file]), Payload.Pack(job), PreparedJob.Packed(tasks));
    }

    private static GivenShift[] Within(Team team, GivenShift[] shifts, InputFile file, List<string> warnings)
    {
        var within = Array.FindAll(shifts, shift => team.Covers(team.DayOf(shift)));
        if (within.Length < shifts.Length)
        {
            warnings.Add(
                $"{team.Site}: left out {Words.Count(shifts.Length - within.Length, "row")} of {file.Name} "
                    + $"outside {team.Horizon()}, the days that 'start' and 'days' choose"
            );
        }

        return within;
    }
}
