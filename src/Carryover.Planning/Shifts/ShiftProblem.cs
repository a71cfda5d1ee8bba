using Carryover.Core;
using Carryover.Core.Time;

namespace Carryover.Planning.Shifts;

/// <summary>The staff to have on duty in each period, and the shifts that can provide them.</summary>
/// <param name="Timeline">The periods.</param>
/// <param name="Open">Whether each period is open.</param>
/// <param name="Required">People on duty and off break in each period; 0 where closed.</param>
/// <param name="Types">The shifts on offer. With none, staff simply follow the requirements.</param>
public sealed record ShiftProblem(Timeline Timeline, bool[] Open, int[] Required, IReadOnlyList<ShiftType> Types)
{
    /// <summary>The cost of a paid hour. Default: 1, which makes cost the same as paid hours.</summary>
    public double Wage
    {
        get;
        init => field = Require.InRange(value, 0, 1e6);
    } = 1;

    /// <summary>
    /// How long to search for a proof of least cost, for each stretch of opening hours, in the solver's deterministic
    /// work units (roughly seconds, and the same on every machine). Default: 1.
    /// </summary>
    public double SolverEffort
    {
        get;
        init => field = Require.InRange(value, 0, double.PositiveInfinity);
    } = 1;

    /// <summary>The multiples of the wage, by the minute.</summary>
    internal PayRates Pay { get; init; } = PayRates.Plain;

    /// <summary>The most different start times in a day.</summary>
    internal int? MaxStarts { get; init; }

    /// <summary>If set, a longer stretch is solved in windows, in a time that grows only in line with it.</summary>
    internal int? MostDaysAtOnce { get; init; }

    /// <summary>
    /// Beside a search, days that never close get only the effort above the default: trying for a proof would take
    /// many times as long as the search itself.
    /// </summary>
    internal double EffortForAProofOn(int minutes) =>
        MostDaysAtOnce is not null && minutes > 2 * Timeline.MinutesPerDay
            ? Math.Max(0, SolverEffort - 1)
            : SolverEffort;

    internal bool HasDayRules =>
        MaxStarts is not null || Types.Any(type => type is not { MinPerDay: 0, MaxPerDay: null });

    internal ShiftProblem WithoutDayRules() =>
        this with
        {
            Types = [.. Types.Select(type => type with { MinPerDay = 0, MaxPerDay = type.MaxPerDay == 0 ? 0 : null })],
            MaxStarts = null,
        };

    internal void Validate()
    {
        Require.Length(Open, Timeline.Count);
        Require.Length(Required, Timeline.Count);
        for (int period = 0; period < Required.Length; period++)
        {
            Require.InRange(Required[period], 0, Open[period] ? int.MaxValue : 0, nameof(Required));
        }

        foreach (var type in Types)
        {
            if (
                (Types.Count(other => other.Name == type.Name) > 1 ? "another has the same name" : type.Fault()) is
                { } fault
            )
            {
                throw new ArgumentException($"Shift '{type.Name}': {fault}.");
            }
        }
    }
}
