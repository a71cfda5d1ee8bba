using Google.OrTools.LinearSolver;

namespace Carryover.Planning.Solving;

/// <summary>
/// Narrows one choice of a solved relaxation to the options allowed: it closes those that are missed least, one by one,
/// and then trades open ones for their neighbours while that pays.
/// </summary>
internal sealed class ChoiceNarrowing(
    LoadedProgram relaxed,
    IntegerProgram program,
    Choice choice,
    CancellationToken cancellation
)
{
    private const double Nothing = 1e-6;

    // The best option to close is nearly always among the least used.
    private const int OptionsTriedForClosing = 5;
    private const int MostTradingPasses = 4;

    private static readonly int[] Neighbours = [-1, 1, -2, 2, -4, 4];

    private readonly SortedSet<int> _open = [.. Enumerable.Range(0, choice.Options.Length)];

    /// <summary>False if the options that are left allow no solution.</summary>
    public bool Run()
    {
        foreach (int unused in _open.Where(option => Use(option) < Nothing).ToList())
        {
            SetOpen(unused, false);
        }

        double cost = Solve();
        bool isOverTheLimit = _open.Count > choice.Most;
        while (_open.Count > choice.Most && double.IsFinite(cost))
        {
            cost = CloseOne();
        }

        for (int pass = 0; isOverTheLimit && pass < MostTradingPasses && double.IsFinite(cost); pass++)
        {
            double before = cost;
            cost = _open.ToList().Aggregate(cost, TradeForNeighbour);
            if (cost == before)
            {
                break;
            }
        }

        return double.IsFinite(Solve());
    }

    private double CloseOne()
    {
        var byUse = _open.OrderBy(Use).ToList();
        var best = (Option: byUse[0], Cost: double.PositiveInfinity);
        foreach (var (tried, option) in byUse.Index())
        {
            if (tried >= OptionsTriedForClosing && double.IsFinite(best.Cost))
            {
                break;
            }

            SetOpen(option, false);
            double cost = Solve();
            SetOpen(option, true);
            if (cost < best.Cost - Nothing)
            {
                best = (option, cost);
            }
        }

        SetOpen(best.Option, false);
        return Solve();
    }

    private double TradeForNeighbour(double cost, int option)
    {
        SetOpen(option, false);
        var best = (Option: option, Cost: cost);
        foreach (int other in Neighbours.Select(step => option + step))
        {
            if (other < 0 || other >= choice.Options.Length || _open.Contains(other))
            {
                continue;
            }

            SetOpen(other, true);
            double traded = Solve();
            SetOpen(other, false);
            if (traded < best.Cost - Nothing)
            {
                best = (other, traded);
            }
        }

        SetOpen(best.Option, true);
        return best.Cost;
    }

    private double Use(int option) => choice.Options[option].Sum(variable => relaxed[variable].SolutionValue());

    private void SetOpen(int option, bool isOpen)
    {
        _ = isOpen ? _open.Add(option) : _open.Remove(option);
        foreach (int variable in choice.Options[option])
        {
            relaxed[variable].SetUb(isOpen ? program.Variables[variable].High : 0);
        }
    }

    private double Solve() =>
        relaxed.Solve(cancellation) == Solver.ResultStatus.OPTIMAL ? relaxed.Cost() : double.PositiveInfinity;
}
