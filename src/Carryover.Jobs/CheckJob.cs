using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Input.Tables;
using Carryover.Output;
using Carryover.Output.Rosters;
using Carryover.Planning.Rosters;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>Finds the rules that an edited roster breaks: each site is a unit.</summary>
/// <param name="Sites">The name of each site, in the order of the inputs.</param>
/// <param name="Warnings">About the files and settings as a whole.</param>
internal sealed record CheckJob(string[] Sites, string[] Warnings) : IJob
{
    public const string RosterField = "roster";

    public static JobKind Kind { get; } =
        new(
            "check",
            [RosterField, JobRequest.SettingsField, .. PeopleSettings.FileKeys],
            Prepare,
            Payload.Unpack<CheckJob>
        );

    Stages IJobWork.Stages => new(new Stage(Sites.Length));

    /// <summary>Also for the command, which needs no silo.</summary>
    public static (CheckJob Job, List<EditedRoster> Rosters) Read(JobRequest request)
    {
        var file = request.One(RosterField);
        var settings = request.Settings();
        request.RequirePeople();
        List<string> warnings = [];
        var rows = RosterFile.Read(file, settings.Reading, warnings);
        var teams = TeamsOf(rows, file, settings);
        var index = request.ReadPeople(settings, teams, warnings, isForACheck: true);
        var worked = Worked(rows, index, warnings);
        teams.RemoveAll(team => team.Members.Count == 0);
        var rosters = teams.ConvertAll(team => new EditedRoster(
            team.Settings,
            team.Timeline,
            team.People(),
            [.. team.Members.Values.Select(member => worked[member].ToArray())]
        ));
        return (new([.. teams.Select(team => team.Site)], [.. warnings]), rosters);
    }

    public async Task<byte[]> WorkOut(IUnit unit)
    {
        var roster = await unit.Input<EditedRoster>(unit.Index);
        return await unit.Compute(() => Payload.Pack(roster.Check()));
    }

    public async Task Write(IStageResults results, OutputFolder folder, Summary summary)
    {
        var files = new CheckFiles(folder, summary);
        await results.ForEachSite<CheckedRoster>(Sites, summary, files.Add);
        files.Finish();
    }

    private static PreparedJob Prepare(JobRequest request)
    {
        var (job, rosters) = Read(request);
        return new(PreparedJob.LabelOf(request.All(RosterField)), Payload.Pack(job), PreparedJob.Packed(rosters));
    }

    private static List<Team> TeamsOf(List<RosterRow> rows, InputFile file, PlanSettings settings)
    {
        if (rows.TrueForAll(row => row.IsOpen))
        {
            throw new InputException(file.Name, "has no shift with a person");
        }

        // A row that names no site among rows that do is refused when its person is looked for.
        bool namesSites = rows.Exists(row => row.Who.Site is not null);
        return
        [
            .. rows.Where(row => !namesSites || row.Who.Site is not null)
                .GroupBy(row => row.Who.Site ?? SiteIndex<Team>.DefaultSite, row => row.Shift)
                .OrderBy(site => site.Key, StringComparer.Ordinal)
                .Select(site => Team.OfList(file, site.Key, [.. site], settings)),
        ];
    }

    /// <summary>The shifts within the horizon. Earlier ones join the days before the plan.</summary>
    private static ILookup<Member, GivenShift> Worked(List<RosterRow> rows, TeamIndex index, List<string> warnings)
    {
        List<(Member Member, GivenShift Shift)> worked = [];
        List<RosterRow> late = [];
        foreach (var row in rows.Where(row => !row.IsOpen))
        {
            var (team, member) = index.Find(row.Who)!.Value;
            int day = team.DayOf(row.Shift);
            if (team.Covers(day))
            {
                worked.Add((member, row.Shift));
            }
            else if (day > 0)
            {
                late.Add(row);
            }
            else if (!member.Fixed.Exists(known => known.Shift.Start.Time == row.Shift.Start.Time))
            {
                member.Fixed.Add(row);
            }
        }

        warnings.AddRange(RosterRow.LeftOut(late, "after the last day that 'days' chooses"));
        return worked.ToLookup(entry => entry.Member, entry => entry.Shift);
    }
}
