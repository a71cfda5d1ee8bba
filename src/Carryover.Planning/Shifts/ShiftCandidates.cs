using Carryover.Core.Time;

namespace Carryover.Planning.Shifts;

/// <summary>A shift type at one start, in real minutes on the timeline. Its breaks are still to be placed.</summary>
internal readonly record struct Candidate(ShiftType Type, int Start, int End);

/// <summary>Lists the shifts that a problem allows.</summary>
internal static class ShiftCandidates
{
    // A shift may run through a lunch closure, but not through the night between two trading days.
    private const int LongestClosureWorkedThrough = 240;

    public static List<Candidate> For(ShiftProblem problem)
    {
        var spans = TradingSpans(problem);
        List<Candidate> all = [];
        foreach (var type in problem.Types.Where(type => type.MaxPerDay != 0))
        {
            var starts = type.Start is { } window
                ? InWindow(type, window, problem.Timeline)
                : WithinSpans(type, spans, problem);
            all.AddRange(
                starts.Where(shift => type.Days?.Contains(problem.Timeline.LocalAt(shift.Start).DayOfWeek) != false)
            );
        }

        // A shift that begins before the horizon is planned only where the first hours have no other way to get staff.
        int firstReached = all.Where(shift => shift.Start >= 0)
            .Select(shift => shift.Start)
            .DefaultIfEmpty(int.MaxValue)
            .Min();
        int firstNeeded = Array.FindIndex(problem.Required, staff => staff > 0) * problem.Timeline.PeriodMinutes;
        all.RemoveAll(shift => shift.Start < 0 && (firstNeeded >= firstReached || shift.End <= 0));
        return all;
    }

    /// <summary>
    /// Whether its type's daily minimum applies to it: it starts within the plan and meets an open period.
    /// </summary>
    public static bool CountsTowardsMinimum(Candidate shift, ShiftProblem problem)
    {
        if (shift.Type.MinPerDay == 0 || shift.Start < 0)
        {
            return false;
        }

        int length = problem.Timeline.PeriodMinutes;
        int from = Math.Min(shift.Start / length, problem.Open.Length);
        int to = Math.Min((shift.End + length - 1) / length, problem.Open.Length);
        return problem.Open.AsSpan(from..to).Contains(true);
    }

    private static IEnumerable<Candidate> WithinSpans(
        ShiftType type,
        List<(int From, int To)> spans,
        ShiftProblem problem
    )
    {
        bool mayRunPastClosing = type.MinPerDay > 0 || !HasShorterStandIn(type, problem);
        return spans
            .Where(span => mayRunPastClosing || type.LengthMinutes <= span.To - span.From)
            .SelectMany(span => Within(type, span, problem.Timeline));
    }

    /// <summary>A shift is let run past closing only where no shorter one can do the work instead.</summary>
    private static bool HasShorterStandIn(ShiftType type, ShiftProblem problem) =>
        problem.Types.Any(other =>
            other is { Start: null, MaxPerDay: null, Days: null, Breaks.Count: 0 }
            && other.LengthMinutes < type.LengthMinutes
        );

    private static IEnumerable<Candidate> InWindow(ShiftType type, StartWindow window, Timeline timeline)
    {
        int breaksEnd = type
            .Breaks.Select(rule => rule.LatestAfterMinutes + rule.LengthMinutes)
            .DefaultIfEmpty(1)
            .Max();
        HashSet<int> starts = [];
        for (int day = -1; day < timeline.Days; day++)
        {
            for (
                int minute = window.FromMinute;
                minute <= window.ToMinute;
                minute += type.EveryMinutes ?? timeline.PeriodMinutes
            )
            {
                // It keeps its wall-clock hours when the clocks change, so that a 22:00 to 06:00 night still meets the
                // early shift.
                int start = timeline.MinuteOf(day, minute),
                    end = Math.Max(timeline.MinuteOf(day, minute + type.LengthMinutes), start + breaksEnd);
                if (starts.Add(start))
                {
                    yield return new(type, start, end);
                }
            }
        }
    }

    /// <summary>
    /// Starts from opening onwards, and one that ends at closing. A shift longer than the span starts at opening.
    /// </summary>
    private static IEnumerable<Candidate> Within(ShiftType type, (int From, int To) span, Timeline timeline)
    {
        int step = type.EveryMinutes ?? timeline.PeriodMinutes,
            last = Math.Max(span.From, span.To - type.LengthMinutes);
        for (int start = span.From; start < last; start += step)
        {
            yield return new(type, start, start + type.LengthMinutes);
        }

        // A stated interval is kept to, even if the last shift then runs past closing.
        last = type.EveryMinutes is null ? last : span.From + ((last - span.From + step - 1) / step * step);
        yield return new(type, last, last + type.LengthMinutes);
    }

    private static List<(int From, int To)> TradingSpans(ShiftProblem problem)
    {
        int length = problem.Timeline.PeriodMinutes;
        List<(int From, int To)> spans = [];
        foreach (var (from, to) in Runs.Where(problem.Open.Length, period => problem.Open[period]))
        {
            if (spans.Count > 0 && (from * length) - spans[^1].To < LongestClosureWorkedThrough)
            {
                spans[^1] = (spans[^1].From, to * length);
            }
            else
            {
                spans.Add((from * length, to * length));
            }
        }

        return spans;
    }
}
