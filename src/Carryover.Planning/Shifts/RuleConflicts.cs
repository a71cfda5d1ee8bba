using Carryover.Core;

namespace Carryover.Planning.Shifts;

/// <summary>
/// Names the rules that keep shifts from covering a day, by lifting each in turn and seeing if that helps.
/// </summary>
internal static class RuleConflicts
{
    // Enough to see a difference; nothing here has to be proven.
    private const double Effort = 0.05;

    public static string WhyNoSchedule(ShiftProblem problem)
    {
        var withMinimum = problem.Types.Where(type => type.MinPerDay > 0).Select(type => $"'{type.Name}'").ToList();
        return withMinimum.Count > problem.MaxStarts
            ? $"max_starts ({problem.MaxStarts}) and the min of the shifts "
                + $"{string.Join(" and ", withMinimum)} cannot all hold; raise the one or drop another"
            : "the solver found no schedule within its limit on work; raise solver_effort, or allow fewer shift starts";
    }

    /// <summary>
    /// The rules that leave a day short of its requirements, in a planner's words; none if it is not.
    /// </summary>
    public static List<string> On(int day, ShiftProblem problem, CancellationToken cancellation)
    {
        var (from, to) = problem.Timeline.PeriodsOf(day);
        var thatDay = problem with
        {
            Required = [.. problem.Required.Select((staff, period) => period >= from && period < to ? staff : 0)],
            SolverEffort = Effort,
        };
        int shortage = Shortage(thatDay, cancellation);
        if (shortage == 0)
        {
            return [];
        }

        var lifted = Lifted(thatDay).ToList();
        var helpful = lifted.FindAll(rule => Shortage(rule.Without, cancellation) < shortage);

        // Where no one rule is to blame, all of them together are.
        return (helpful.Count > 0 ? helpful : lifted).ConvertAll(rule => rule.Name);
    }

    private static int Shortage(ShiftProblem problem, CancellationToken cancellation)
    {
        try
        {
            var schedule = ShiftScheduler.Solve(problem, cancellation);
            return schedule.Uncovered.Sum(period => problem.Required[period] - schedule.OnDuty[period]);
        }
        catch (PlanningException)
        {
            return int.MaxValue;
        }
    }

    private static IEnumerable<(string Name, ShiftProblem Without)> Lifted(ShiftProblem problem)
    {
        if (problem.MaxStarts is { } starts)
        {
            yield return ($"max_starts ({starts})", problem with { MaxStarts = null });
        }

        foreach (var type in problem.Types)
        {
            if (type.MaxPerDay is { } most)
            {
                yield return Changed($"'{type.Name}' (max {most})", type with { MaxPerDay = null });
            }

            if (type.Days is not null)
            {
                yield return Changed($"the days of '{type.Name}'", type with { Days = null });
            }

            if (type.Start is not null)
            {
                yield return Changed($"the start of '{type.Name}'", type with { Start = null, EveryMinutes = null });
            }

            if (type.Breaks.Count > 0)
            {
                yield return Changed($"the breaks of '{type.Name}'", type with { Breaks = [] });
            }
        }

        (string, ShiftProblem) Changed(string rule, ShiftType changed) =>
            (
                rule,
                problem with
                {
                    Types = [.. problem.Types.Select(type => type.Name == changed.Name ? changed : type)],
                }
            );
    }
}
