using Carryover.Core.Time;

namespace Carryover.Planning.Sites;

/// <summary>A time as a user wrote it, with its offset from UTC if it had one.</summary>
internal readonly record struct WrittenTime(DateTime Time, int? OffsetMinutes = null)
{
    /// <summary>At a site without a time zone, times are taken as written.</summary>
    public DateTime LocalOn(SiteClock clock) =>
        OffsetMinutes is { } offset && clock.Offsets.Length > 0 ? clock.ToLocal(Time.AddMinutes(-offset)) : Time;

    /// <summary>Its position on a timeline. Moved to another week, it keeps its wall-clock time.</summary>
    public int MinuteOn(Timeline timeline, int daysLater)
    {
        var clock = timeline.Clock;
        bool isExact = daysLater == 0 && OffsetMinutes is not null && clock.Offsets.Length > 0;
        var utc = isExact ? Time.AddMinutes(-OffsetMinutes!.Value) : clock.ToUtc(Time.AddDays(daysLater));
        return (int)Math.Round(timeline.Elapsed(utc).TotalMinutes);
    }
}

internal sealed record GivenBreak(WrittenTime Start, WrittenTime End);

/// <summary>A row of a user's list of shifts.</summary>
/// <param name="Name">Of its type; empty if the list has none.</param>
/// <param name="Start">When it begins.</param>
/// <param name="End">When it ends.</param>
/// <param name="Breaks">In order.</param>
/// <param name="Count">How many people work it.</param>
/// <param name="PaidHours">Of each of them, if the list says.</param>
internal sealed record GivenShift(
    string Name,
    WrittenTime Start,
    WrittenTime End,
    GivenBreak[] Breaks,
    int Count,
    double? PaidHours
)
{
    /// <summary>Who works it, in a roster that is to be simulated.</summary>
    public string? Person { get; init; }
}
