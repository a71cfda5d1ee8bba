using Carryover.Core;

namespace Carryover.Planning.Budgets;

/// <summary>One site's move from one point of its curve to a later one.</summary>
internal readonly record struct CurveMove(int Site, int From, int To);

/// <summary>Shares a budget between sites so that the values of their points add up to the most.</summary>
/// <param name="curves">Each from its least; a site that has failed has no points.</param>
/// <param name="budget">For all of them.</param>
internal sealed class BudgetSharing(CurvePoint[][] curves, Budget budget)
{
    // In a larger chain one site's step is too small a part of the whole to matter.
    private const int MostSitesSharedExactly = 10;

    private readonly int[] _sites = [.. Enumerable.Range(0, curves.Length).Where(site => curves[site].Length > 0)];

    /// <summary>
    /// A site can also plan between its points. Without that, a small chain may get a lopsided split only because it
    /// happens to fit.
    /// </summary>
    public static BudgetSharing WithHalfSteps(CurvePoint[][] curves, Budget budget)
    {
        bool isSmall = curves.Count(curve => curve.Length > 0) <= MostSitesSharedExactly;
        return new(isSmall ? Array.ConvertAll(curves, Halved) : curves, budget);

        static CurvePoint[] Halved(CurvePoint[] curve) =>
            [
                .. curve.Take(1),
                .. curve
                    .Zip(curve.Skip(1))
                    .SelectMany(step => (CurvePoint[])[step.First.HalfwayTo(step.Second), step.Second]),
            ];
    }

    /// <summary>Each site's share. They add up to no more than the budget.</summary>
    /// <exception cref="PlanningException">The sites' least do not fit.</exception>
    public double[] Shares()
    {
        double least = _sites.Sum(site => Use(site, 0));
        if (least > budget.Amount)
        {
            throw new PlanningException(
                $"the budget of {budget.InWords(budget.Amount)} is below the least possible, "
                    + $"{budget.InWords(Math.Ceiling(least))}, which is what the floors, minimum staff, "
                    + "tasks and contracts take with overtime; raise it, or lower period_floor or min_staff"
            );
        }

        int[] chosen = _sites.Length <= MostSitesSharedExactly ? BestOfAllSplits() : AlongTheChainsCurve(least);
        var shares = new double[curves.Length];
        Array.ForEach(_sites, site => shares[site] = Use(site, chosen[site]));

        // A site can plan between its points, so the rest goes where the next step would give most.
        var next = _sites.SelectMany(site => HullFrom(site, chosen[site]).Take(1)).ToList();
        if (next.Count > 0)
        {
            shares[next.MaxBy(Slope).Site] += Math.Max(0, budget.Amount - shares.Sum());
        }

        return shares;
    }

    /// <summary>From every site's least, the moves in the order of what they give for what they use.</summary>
    public IEnumerable<CurveMove> Moves() => _sites.SelectMany(site => HullFrom(site, 0)).OrderByDescending(Slope);

    private double Use(int site, int point) => budget.RoomFor(curves[site][point]);

    private double Use(CurveMove move) => Use(move.Site, move.To) - Use(move.Site, move.From);

    private double Slope(CurveMove move) =>
        (curves[move.Site][move.To].Value() - curves[move.Site][move.From].Value()) / Use(move);

    /// <summary>Passes over points that a mix of their neighbours would beat.</summary>
    private IEnumerable<CurveMove> HullFrom(int site, int from)
    {
        while (from < curves[site].Length - 1)
        {
            var move = Enumerable
                .Range(from + 1, curves[site].Length - from - 1)
                .Select(to => new CurveMove(site, from, to))
                .MaxBy(Slope);
            yield return move;
            from = move.To;
        }
    }

    private int[] AlongTheChainsCurve(double used)
    {
        var chosen = new int[curves.Length];
        foreach (var move in Moves())
        {
            used += Use(move);
            if (used > budget.Amount)
            {
                break;
            }

            chosen[move.Site] = move.To;
        }

        return chosen;
    }

    /// <summary>
    /// Site by site, keeping only the splits that no other beats for as little (Nemhauser and Ullmann).
    /// </summary>
    private int[] BestOfAllSplits()
    {
        List<Split> splits = [new(0, 0, Site: -1, Point: 0, Before: null)];
        foreach (int site in _sites)
        {
            var longer = splits
                .SelectMany(split =>
                    curves[site]
                        .Select(
                            (point, index) =>
                                new Split(split.Use + Use(site, index), split.Value + point.Value(), site, index, split)
                        )
                )
                .Where(split => split.Use <= budget.Amount)
                .OrderBy(split => split.Use)
                .ToList();
            splits = [];
            foreach (var split in longer)
            {
                if (splits.Count == 0 || split.Value > splits[^1].Value)
                {
                    splits.Add(split);
                }
            }
        }

        var chosen = new int[curves.Length];
        for (var split = splits[^1]; split.Before is not null; split = split.Before)
        {
            chosen[split.Site] = split.Point;
        }

        return chosen;
    }

    private sealed record Split(double Use, double Value, int Site, int Point, Split? Before);
}
