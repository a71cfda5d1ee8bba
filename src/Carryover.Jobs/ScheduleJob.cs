using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Input.Tables;
using Carryover.Output;
using Carryover.Output.Plans;
using Carryover.Output.Rosters;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>Shifts, and people for them, that cover given requirements: each site is a unit.</summary>
/// <param name="Sites">The name of each site, in the order of the inputs.</param>
/// <param name="Warnings">About the files and settings as a whole.</param>
/// <param name="Exports">What to write besides the usual files.</param>
internal sealed record ScheduleJob(string[] Sites, string[] Warnings, Exports Exports) : IJob
{
    public const string RequirementsField = "requirements";

    public static JobKind Kind { get; } =
        new(
            "schedule",
            [RequirementsField, JobRequest.SettingsField, .. PeopleSettings.FileKeys],
            Prepare,
            Payload.Unpack<ScheduleJob>
        );

    Stages IJobWork.Stages => new(new Stage(Sites.Length));

    /// <summary>Also for the command, which needs no silo where there are no people.</summary>
    public static (ScheduleJob Job, List<ScheduleTask> Tasks) Read(JobRequest request)
    {
        var settings = request.Settings();
        var sites = RequirementsFile.Read(request.One(RequirementsField), settings);
        string[] names = [.. sites.Select(needs => needs.Site.Name)];
        List<string> warnings = [.. settings.Doubts, .. settings.UnusedSites(names)];

        // The requirements are covered as they stand, with any minimum already in them.
        var teams = sites.ConvertAll(needs => new Team(
            needs.Site.Name,
            settings.For(needs.Site.Name).WithoutDefaultMinStaff(),
            needs.Site.Timeline
        ));
        request.ReadPeople(settings, teams, warnings);
        var exports = PeopleInput.ExportsOf(settings, teams, warnings);
        var tasks = sites.Zip(teams, (needs, team) =>
            new ScheduleTask(
                new(
                    team.Site,
                    team.Settings,
                    team.Timeline,
                    needs.Site.Open,
                    needs.OnDuty,
                    team.People(),
                    settings.Seed
                ),
                needs.Shrinkage,
                [.. needs.Warnings]
            )
        );
        return (new(names, [.. warnings], exports), [.. tasks]);
    }

    public async Task<byte[]> WorkOut(IUnit unit)
    {
        var task = await unit.Input<ScheduleTask>(unit.Index);
        return await unit.Compute(() => Payload.Pack(task.Solve(unit.Cancellation)));
    }

    public async Task Write(IStageResults results, OutputFolder folder, Summary summary)
    {
        var files = new ScheduleFiles(folder, summary, Exports);
        await results.ForEachSite<SiteSchedule>(Sites, summary, files.Add);
        await files.Finish();
    }

    private static PreparedJob Prepare(JobRequest request)
    {
        var (job, tasks) = Read(request);
        return new(PreparedJob.LabelOf(request.All(RequirementsField)), Payload.Pack(job), PreparedJob.Packed(tasks));
    }
}
