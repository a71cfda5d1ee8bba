using System.Diagnostics;
using System.Diagnostics.Metrics;
using Carryover.Core;
using Google.OrTools.LinearSolver;
using MathNet.Numerics;

namespace Carryover.Planning.Solving;

/// <param name="Values">One for each variable.</param>
/// <param name="PossibleSaving">The most that a better solution could save; 0 where this one is proven optimal.</param>
internal sealed record Solution(int[] Values, double PossibleSaving);

/// <summary>
/// Solves a network as a flow. Otherwise it solves the linear relaxation, which for shift cover is usually whole
/// already; rounds it up step by step if not; and calls CP-SAT only if that leaves a gap. One thread and a limit on
/// work keep the answer repeatable.
/// </summary>
internal static class IntegerSolver
{
    private const double Whole = 1e-6;

    // For fewer shifts. It is too slight to outweigh a cost step: no sensible solution has more than any one bound.
    private const double Preference = 0.01;

    // Costs are exact to a hundredth of a cent a minute.
    private const double CostResolution = 600_000;

    private static readonly Histogram<double> SolveDuration = Telemetry.Meter.CreateHistogram(
        "carryover.solve.duration",
        "s",
        "Time to solve one stretch of shifts",
        null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30] }
    );

    /// <summary>Null if there is no solution, or none was found within the effort.</summary>
    public static Solution? Solve(IntegerProgram program, double effort, CancellationToken cancellation) =>
        Solve(program, effort, effortForAProof: effort, cancellation);

    /// <summary>The same, with another limit on the work after rounding has found a solution.</summary>
    public static Solution? Solve(
        IntegerProgram program,
        double effort,
        double effortForAProof,
        CancellationToken cancellation
    )
    {
        long started = Stopwatch.GetTimestamp();
        var (steps, stepCost) = InCostSteps(program.Costs());
        double[] costs = WithPreference(program, steps);
        var (best, bound) = FlowProgram.From(program, costs, cancellation) is { IsExact: true } flow
            ? Exactly(flow, steps)
            : Relax(program, costs, cancellation);
        if (double.IsFinite(bound) && (best is null || (effortForAProof > 0 && Total(steps, best) > bound)))
        {
            (best, bound) = Search(program, steps, best, bound, best is null ? effort : effortForAProof, cancellation);
        }

        SolveDuration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
        return best is null ? null : new(best, Math.Max(0, Total(steps, best) - bound) * stepCost);
    }

    /// <summary>A good solution quickly, with no proof; null if rounding finds none.</summary>
    public static int[]? Round(IntegerProgram program, CancellationToken cancellation)
    {
        LoadedProgram? loaded = null;
        try
        {
            return Round(program, ref loaded, cancellation);
        }
        finally
        {
            loaded?.Dispose();
        }
    }

    /// <summary>
    /// The same, going on from the model and the answer of the call before, where the program is like it.
    /// </summary>
    public static int[]? Round(IntegerProgram program, ref LoadedProgram? kept, CancellationToken cancellation)
    {
        double[] costs = program.Costs();
        double unit = costs.Where(cost => cost > 0).DefaultIfEmpty(1).Min();
        costs = WithPreference(program, Array.ConvertAll(costs, cost => cost / unit));
        if (FlowProgram.From(program, costs, cancellation) is { } flow)
        {
            return flow.Solve();
        }

        if (kept is null || !kept.TryBecome(program, costs))
        {
            var fresh = Relaxed(program, costs);
            kept?.Dispose();
            kept = fresh;
        }

        return Dive(kept, program, costs, cancellation).Rounded;
    }

    /// <summary>The least cost where variables may be fractions; 0 if it is not found.</summary>
    public static double LowerBound(IntegerProgram program, CancellationToken cancellation)
    {
        double[] costs = program.Costs();
        if (FlowProgram.From(program, costs, cancellation) is { IsExact: true } flow)
        {
            return flow.Solve() is { } values ? Total(costs, values) : 0;
        }

        using var relaxed = Relaxed(program, costs);
        return relaxed.Solve(cancellation) == Solver.ResultStatus.OPTIMAL ? relaxed.Cost() : 0;
    }

    /// <summary>Costs in their steps, each with the preference for fewer among at most so many.</summary>
    public static double[] PreferringFewer(double[] costs, int most) =>
        Array.ConvertAll(InCostSteps(costs).Steps, steps => steps + (Preference / most));

    /// <summary>Null if one of them is a fraction.</summary>
    public static int[]? AsWhole(double[] values) =>
        Array.TrueForAll(values, value => Math.Abs(value - Math.Round(value)) <= Whole) ? Rounded(values) : null;

    private static LoadedProgram Relaxed(IntegerProgram program, double[] costs) =>
        new(
            program,
            costs,
            "GLOP",
            wholeNumbers: false,
            "use_preprocessing:false use_dual_simplex:true use_scaling:false"
        );

    private static (int[]? Best, double Bound) Exactly(FlowProgram flow, double[] steps) =>
        flow.Solve() is { } values ? (values, Total(steps, values)) : (null, double.PositiveInfinity);

    private static double[] WithPreference(IntegerProgram program, double[] costs)
    {
        double mostCounted = 1;
        foreach (var variable in program.Variables)
        {
            mostCounted = variable.CountsAsOne ? Math.Max(mostCounted, variable.High) : mostCounted;
        }

        double[] preferring = [.. costs];
        for (int index = 0; index < costs.Length; index++)
        {
            preferring[index] += program.Variables[index].CountsAsOne ? Preference / mostCounted : 0;
        }

        return preferring;
    }

    /// <summary>
    /// Costs as whole multiples of their greatest common step, so that a bound may be rounded up to a whole number.
    /// </summary>
    private static (double[] Steps, double StepCost) InCostSteps(double[] exact)
    {
        long[] costs = Array.ConvertAll(exact, cost => (long)Math.Round(cost * CostResolution));
        long step = 0;
        foreach (long cost in costs)
        {
            step = step != 0 && cost % step == 0 ? step : Euclid.GreatestCommonDivisor(step, cost);
        }

        step = Math.Max(1, step);
        return (Array.ConvertAll(costs, cost => (double)(cost / step)), step / CostResolution);
    }

    private static (int[]? Rounded, double Bound) Relax(
        IntegerProgram program,
        double[] costs,
        CancellationToken cancellation
    )
    {
        using var relaxed = Relaxed(program, costs);
        return Dive(relaxed, program, costs, cancellation);
    }

    private static (int[]? Rounded, double Bound) Dive(
        LoadedProgram relaxed,
        IntegerProgram program,
        double[] costs,
        CancellationToken cancellation
    )
    {
        var status = relaxed.Solve(cancellation);
        if (status != Solver.ResultStatus.OPTIMAL)
        {
            return (null, status == Solver.ResultStatus.INFEASIBLE ? double.PositiveInfinity : 0);
        }

        double[] values = relaxed.Values();
        double bound = Math.Ceiling(values.Zip(costs, (value, cost) => value * cost).Sum() - Preference - Whole);
        foreach (var choice in program.Choices)
        {
            if (!new ChoiceNarrowing(relaxed, program, choice, cancellation).Run())
            {
                return (null, bound);
            }

            values = relaxed.Values();
        }

        while (NearestBelowWhole(values, program) is { Count: > 0 } fractional)
        {
            fractional.ForEach(index => relaxed[index].SetLb(Math.Ceiling(values[index])));
            if (relaxed.Solve(cancellation) != Solver.ResultStatus.OPTIMAL)
            {
                return (null, bound);
            }

            values = relaxed.Values();
        }

        return (Rounded(values), bound);
    }

    /// <summary>
    /// In each group, the fractional variable with the least way up to go, counted ones first. Groups hardly bear on
    /// each other, so taking one from each saves most of the solves.
    /// </summary>
    private static List<int> NearestBelowWhole(double[] values, IntegerProgram program)
    {
        Dictionary<int, (int Index, double Rank)> chosen = [];
        for (int index = 0; index < values.Length; index++)
        {
            var variable = program.Variables[index];
            double fraction = values[index] - Math.Floor(values[index]),
                rank = fraction + (variable.CountsAsOne ? 1 : 0);
            if (
                fraction is > Whole and < 1 - Whole
                && variable.Group is { } group
                && rank > chosen.GetValueOrDefault(group).Rank + Whole
            )
            {
                chosen[group] = (index, rank);
            }
        }

        return [.. chosen.Values.Select(choice => choice.Index)];
    }

    private static (int[]? Best, double Bound) Search(
        IntegerProgram program,
        double[] steps,
        int[]? best,
        double bound,
        double effort,
        CancellationToken cancellation
    )
    {
        string limit = double.IsFinite(effort) ? FormattableString.Invariant($"max_deterministic_time:{effort}") : "";
        var whole = program.WithChoicesAsRows();
        using var exact = new LoadedProgram(
            whole,
            [.. steps, .. new double[whole.Variables.Count - steps.Length]],
            "CP_SAT",
            wholeNumbers: true,
            $"num_workers:1 linearization_level:2 catch_sigint_signal:false {limit}"
        );
        if (best is not null)
        {
            // Only a cheaper solution is of interest; proving that there is none proves this one optimal.
            using var cheaper = exact.Solver.MakeConstraint(bound, Total(steps, best) - 1, "");
            for (int index = 0; index < steps.Length; index++)
            {
                cheaper.SetCoefficient(exact[index], steps[index]);
            }
        }

        return exact.Solve(cancellation) switch
        {
            Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE => (
                Rounded(exact.Values()[..steps.Length]),
                Math.Max(bound, Math.Ceiling(exact.Solver.Objective().BestBound() - Whole))
            ),
            Solver.ResultStatus.INFEASIBLE => (best, double.PositiveInfinity),
            _ => (best, bound),
        };
    }

    private static int[] Rounded(double[] values) => Array.ConvertAll(values, value => (int)Math.Round(value));

    private static double Total(double[] steps, int[] values)
    {
        double total = 0;
        for (int index = 0; index < steps.Length; index++)
        {
            total += steps[index] * values[index];
        }

        return total;
    }
}
