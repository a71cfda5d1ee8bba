using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Lines;

/// <summary>A shift at one time, which any number of people may work. Its breaks may still have to be placed.</summary>
/// <param name="Type">Its name.</param>
/// <param name="Start">In minutes on the timeline.</param>
/// <param name="End">Likewise.</param>
/// <param name="PaidMinutes">Of one person.</param>
/// <param name="Breaks">In order.</param>
internal sealed record ShiftOption(string Type, int Start, int End, int PaidMinutes, BreakRule[] Breaks)
{
    public int BetweenBreaksMinutes { get; init; }

    /// <summary>The needs that count people on this shift, as against people on duty.</summary>
    public List<int> CountedIn { get; init; } = [];

    public static ShiftOption Of(Candidate shift) =>
        new(
            shift.Type.Name,
            shift.Start,
            shift.End,
            shift.End - shift.Start - shift.Type.UnpaidMinutes,
            [.. shift.Type.Breaks]
        )
        {
            BetweenBreaksMinutes = shift.Type.BetweenBreaksMinutes,
        };

    /// <summary>With its breaks where they are.</summary>
    public static ShiftOption Of(ScheduledShift shift)
    {
        var breaks = Array.ConvertAll(shift.Breaks, rest =>
        {
            int after = rest.StartMinute - shift.StartMinute;
            return new BreakRule(rest.EndMinute - rest.StartMinute, after, after);
        });
        return new(shift.Type, shift.StartMinute, shift.EndMinute, shift.PaidMinutes, breaks);
    }

    public int[] EarliestBreaks()
    {
        var starts = new int[Breaks.Length];
        int free = Start;
        foreach (var (index, rule) in Breaks.Index())
        {
            starts[index] = Math.Max(free, Start + rule.EarliestAfterMinutes);
            free = starts[index] + rule.LengthMinutes + BetweenBreaksMinutes;
        }

        return starts;
    }

    public ScheduledShift Worked(IReadOnlyList<int> breakStarts) =>
        new(
            Type,
            Start,
            End,
            [.. breakStarts.Zip(Breaks, (start, rule) => new ScheduledBreak(start, start + rule.LengthMinutes))],
            Count: 1,
            PaidMinutes
        );
}

/// <summary>An option as one person could work it.</summary>
/// <param name="Option">The shift.</param>
/// <param name="StartOfDay">Its start on the wall clock, in minutes from midnight.</param>
/// <param name="Cost">Its pay and the requests that it misses.</param>
internal sealed record Offer(ShiftOption Option, int StartOfDay, double Cost)
{
    /// <summary>The shifts that may not follow it on the next day.</summary>
    public string[] NeverFollowedBy { get; init; } = [];

    /// <summary>The quota that it counts towards; -1 for none.</summary>
    public int Quota { get; init; } = -1;
}
