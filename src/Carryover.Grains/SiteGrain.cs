using Carryover.Contracts;
using Carryover.Planning.Sites;
using Carryover.Storage;

namespace Carryover.Grains;

[GrainType("site")]
internal sealed class SiteGrain(Workshop workshop) : UnitGrain(workshop, "site"), ISiteGrain
{
    protected override async Task<byte[]?> WorkOut(UnitOrder order, CancellationToken cancellation)
    {
        string job = order.JobId;
        if (await Workshop.Jobs.Input(job, order.Unit, cancellation) is not { } input)
        {
            return null;
        }

        var draft = await Workshop.Compute.Run(job, () => new SiteDraft(Payload.Unpack<SiteTask>(input), cancellation), cancellation);
        var blocks = await Simulate(order, draft.Blocks, cancellation);
        return await Workshop.Compute.Run(job, () => Payload.Pack(draft.Finish(blocks)), cancellation);
    }
}
