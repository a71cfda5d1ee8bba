using Carryover.Contracts;
using Carryover.Core;
using Carryover.Planning.Experiments;
using Carryover.Planning.Sites;
using Carryover.Storage;

namespace Carryover.Grains;

[GrainType("cell")]
internal sealed class CellGrain(Workshop workshop) : UnitGrain(workshop, "cell"), ICellGrain
{
    protected override async Task<byte[]?> WorkOut(UnitOrder order, CancellationToken cancellation)
    {
        if (await Workshop.Spec(order.JobId) is not ({ Design: { } design }, var study))
        {
            return null;
        }

        var runs = study is null ? await OnRealSite(order, design, cancellation) : await OnCurves(order, design, cancellation);
        return runs is null ? null : Payload.Pack(runs);
    }

    /// <summary>The runs, method by method.</summary>
    private async Task<Run[]> OnCurves(UnitOrder order, Design design, CancellationToken cancellation)
    {
        var grain = GrainFactory.GetGrain<IStudyReplicateGrain>(0);
        var replicates = await Task.WhenAll(
            Enumerable
                .Range(0, design.Replicates)
                .Select(replicate =>
                {
                    Instruments.TraceReplicate(replicate);
                    return grain.Run(order.JobId, order.Unit, replicate, cancellation);
                })
        );
        return Array.Find(replicates, runs => runs[0].Failure is not null) is [var failed]
            ? throw new PlanningException(failed.Failure!)
            :
            [
                .. from method in Enumerable.Range(0, design.CellsPerUnit())
                from run in replicates.Select(runs => runs[method])
                select new Run(run.ServiceLevel, run.Labor, run.Cost, run.Arrivals, run.Gap),
            ];
    }

    private async Task<Run[]?> OnRealSite(UnitOrder order, Design design, CancellationToken cancellation)
    {
        string job = order.JobId;
        var (site, cell) = int.DivRem(order.Unit, design.Grid().Cells / design.SettingsInputs.Length);
        if (
            await Workshop.Jobs.Input(job, site, cancellation) is not { } task
            || await Workshop.Jobs.Input(job, design.SettingsInputs[site] + cell, cancellation) is not { } variant
        )
        {
            return null;
        }

        var plan = await Workshop.Compute.Run(
            job,
            () => new WhatIf(Payload.Unpack<SiteTask>(task), Payload.Unpack<Variant>(variant), design.Replicates, cancellation),
            cancellation
        );
        return plan.Finish(await Simulate(order, plan.Blocks, cancellation));
    }
}
