using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input.History;
using Carryover.Output;
using Carryover.Output.Plans;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>A plan: each site is a unit.</summary>
/// <param name="Sites">The name of each site, in the order of the inputs.</param>
/// <param name="Warnings">About the files and settings as a whole.</param>
internal sealed record PlanJob(string[] Sites, string[] Warnings) : IJob
{
    public static JobKind Kind { get; } =
        new("plan", [JobRequest.HistoryField, JobRequest.SettingsField], Prepare, Payload.Unpack<PlanJob>);

    Stages IJobWork.Stages => new(new Stage(Sites.Length));

    public async Task<byte[]> WorkOut(IUnit unit)
    {
        var site = await unit.Input<SiteTask>(unit.Index);
        var draft = await unit.Compute(() => new SiteDraft(site, unit.Cancellation));
        var tallies = await unit.Simulate(draft.Blocks);
        return await unit.Compute(() => Payload.Pack(draft.Finish(tallies)));
    }

    public Task Write(IStageResults results, OutputFolder folder, Summary summary) =>
        PlanOutput.Write(Sites, results.Of<SitePlan>(stage: 0), folder, summary);

    private static PreparedJob Prepare(JobRequest request)
    {
        var reader = new HistoryReader(request.Settings());
        var sites = SiteTasks.Read(request.History, reader);
        var job = new PlanJob(SiteTasks.Names(sites), SiteTasks.Warnings(sites, reader));
        return new(PreparedJob.LabelOf(request.History), Payload.Pack(job), PreparedJob.Packed(sites));
    }
}
