using Carryover.Contracts;
using Carryover.Planning.Backtests;
using Carryover.Planning.Sites;
using Carryover.Storage;

namespace Carryover.Grains;

[GrainType("site")]
internal sealed class SiteGrain(Workshop workshop) : UnitGrain(workshop, "site"), ISiteGrain
{
    protected override async Task<byte[]?> WorkOut(UnitOrder order, CancellationToken cancellation)
    {
        string job = order.JobId;
        if (
            await Workshop.Spec(job) is not var (spec, _)
            || await Workshop.Jobs.Input(job, order.Unit / (spec.Weeks ?? 1), cancellation) is not { } input
        )
        {
            return null;
        }

        if (spec.Weeks is { } weeks)
        {
            var week = await Compute(() => new PastWeek(Payload.Unpack<SiteTask>(input).WeeksLater(order.Unit % weeks), cancellation));
            var predicted = await Simulate(order, week.Draft?.Blocks ?? [], cancellation);
            return await Compute(() => Payload.Pack(week.Finish(predicted)));
        }

        var draft = await Compute(() => new SiteDraft(Payload.Unpack<SiteTask>(input), cancellation));
        var blocks = await Simulate(order, draft.Blocks, cancellation);
        return await Compute(() => Payload.Pack(draft.Finish(blocks)));

        Task<T> Compute<T>(Func<T> work) => Workshop.Compute.Run(job, work, cancellation);
    }
}
