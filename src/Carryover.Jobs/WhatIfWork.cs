using Carryover.Contracts;
using Carryover.Planning.Budgets;
using Carryover.Planning.Experiments;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>
/// The cells of an experiment on real sites. With a budget, each site's curve and each cell's sharing come first.
/// </summary>
internal sealed class WhatIfWork(Design design) : IJobWork
{
    private const int Curves = 0;
    private const int Sharing = 1;

    private readonly int _cellsPerSite = design.Grid().Cells / design.SettingsInputs.Length;
    private readonly Stage _cells = new(design.Units(), UnitGrainType.Cell);

    public Stages Stages => design.HasBudget ? new(_cells, _cells with { Units = _cellsPerSite }, _cells) : new(_cells);

    public async Task<byte[]> WorkOut(IUnit unit)
    {
        var (siteIndex, cell) = int.DivRem(unit.Index, _cellsPerSite);
        var variant = await unit.Input<Variant>(design.SettingsInputs[siteIndex] + cell);
        if (design.HasBudget && unit.Stage == Sharing)
        {
            return Payload.Pack(variant.Budget is null ? [] : await Shares(unit, variant.Budget));
        }

        var site = await unit.Input<SiteTask>(siteIndex);
        if (design.HasBudget && unit.Stage == Curves)
        {
            return await unit.Compute(() => Payload.Pack(WhatIf.CurveOf(site, variant, unit.Cancellation)));
        }

        (SiteCurve, double)? budgeted = null;
        if (variant.Budget is not null)
        {
            var curve = BudgetWork.Needed(await unit.EarlierResults.Of<SiteCurve>(Curves, unit.Index));
            budgeted = (curve, BudgetWork.Needed(await unit.EarlierResults.Of<double[]>(Sharing, cell))[siteIndex]);
        }

        var plan = await unit.Compute(() => new WhatIf(site, variant, design.Replicates, budgeted, unit.Cancellation));
        if (variant.Conditions.IsAsPlanned())
        {
            return Payload.Pack(plan.Finish(await unit.Simulate(plan.Blocks)));
        }

        return Payload.Pack(await Task.WhenAll(plan.Blocks.Select(block => unit.Compute(() => plan.Work(block)))));
    }

    private async Task<double[]> Shares(IUnit unit, Budget budget)
    {
        var curves = new CurvePoint[design.SettingsInputs.Length][];
        for (int site = 0; site < curves.Length; site++)
        {
            curves[site] = BudgetWork.PointsOf(
                await unit.EarlierResults.Of<SiteCurve>(Curves, (site * _cellsPerSite) + unit.Index)
            );
        }

        return await unit.Compute(BudgetSharing.WithHalfSteps(curves, budget).Shares);
    }
}
