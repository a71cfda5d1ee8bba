using Carryover.Planning.Shifts;

namespace Carryover.Planning.Control;

/// <summary>One person's shift. The person is null in a plan without people.</summary>
internal sealed record WorkedShift(string? Person, ScheduledShift Shift);

internal enum ChangeKind
{
    MoveBreak,
    Extend,
    CallIn,
    SendHome,

    /// <summary>No action, but a fact: somebody does not come, or comes late.</summary>
    Absent,
}

/// <summary>A change to one person's shift. Minutes are on the day's timeline.</summary>
/// <param name="Kind">What is done.</param>
/// <param name="Person">Null in a plan without people.</param>
/// <param name="Before">Null for somebody who is called in, or who is absent and had no shift.</param>
/// <param name="After">Null if no shift is left.</param>
/// <param name="Cost">What it adds to the day's cost; negative for a saving.</param>
internal sealed record Change(
    ChangeKind Kind,
    string? Person,
    ScheduledShift? Before,
    ScheduledShift? After,
    double Cost
)
{
    /// <summary>The moment at which it was decided.</summary>
    public int DecidedAt { get; init; }

    /// <summary>
    /// What it adds to the day's service level, after the actions before it, on days that the search did not see.
    /// </summary>
    public double ServiceGain { get; init; }

    public bool IsAction() => Kind != ChangeKind.Absent;

    /// <summary>Paid minutes; negative where it takes some away.</summary>
    public int MinutesAdded() => (After?.PaidMinutes ?? 0) - (Before?.PaidMinutes ?? 0);

    /// <summary>
    /// The time in question: a break's new place, the time added, or the time that is no longer worked.
    /// </summary>
    public (int From, int To) Span()
    {
        if (Before is null || After is null)
        {
            return (Before ?? After) is { } only ? (only.StartMinute, only.EndMinute) : (DecidedAt, DecidedAt);
        }

        if (Kind == ChangeKind.MoveBreak)
        {
            var moved = After.Breaks.Except(Before.Breaks).First();
            return (moved.StartMinute, moved.EndMinute);
        }

        var (one, other) =
            Before.StartMinute == After.StartMinute
                ? (Before.EndMinute, After.EndMinute)
                : (Before.StartMinute, After.StartMinute);
        return (Math.Min(one, other), Math.Max(one, other));
    }
}
