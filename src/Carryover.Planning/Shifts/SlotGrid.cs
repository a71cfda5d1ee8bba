using System.Numerics;

namespace Carryover.Planning.Shifts;

/// <summary>
/// The time step of the cover model: the period, cut finer where shifts or breaks begin or end inside one.
/// Odd lengths such as 7h42m are rounded against the schedule instead of forcing a grid of single minutes.
/// </summary>
internal readonly record struct SlotGrid(int Minutes)
{
    private const int FinestForEnds = 5;

    public static SlotGrid For(ShiftProblem problem, List<Candidate> candidates)
    {
        int minutes = problem.Timeline.PeriodMinutes;
        foreach (var rule in problem.Types.SelectMany(type => type.Breaks))
        {
            minutes = Gcd(Gcd(Gcd(minutes, rule.LengthMinutes), rule.EarliestAfterMinutes), rule.LatestAfterMinutes);
        }

        foreach (var type in problem.Types.Where(type => type.Breaks.Count > 1))
        {
            minutes = Gcd(minutes, type.BetweenBreaksMinutes);
        }

        foreach (var (type, start, end) in candidates)
        {
            minutes = start % FinestForEnds == 0 || type.Breaks.Count > 0 ? Gcd(minutes, start) : minutes;
            minutes = end % FinestForEnds == 0 ? Gcd(minutes, end) : minutes;
        }

        return new(minutes);
    }

    /// <summary>The whole slots between two minutes.</summary>
    public (int From, int To) Inside(int from, int to) =>
        ((int)Math.Ceiling((double)from / Minutes), (int)Math.Floor((double)to / Minutes));

    private static int Gcd(int a, int b) => b % a == 0 ? a : (int)BigInteger.GreatestCommonDivisor(a, b);
}
