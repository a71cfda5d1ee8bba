using NodaTime;

namespace Carryover.Core.Time;

/// <summary>From <paramref name="FromUtc"/> on, local time is this far ahead of UTC.</summary>
internal readonly record struct ClockOffset(DateTime FromUtc, int Minutes);

/// <summary>
/// A site's offsets from UTC over a span of time. They are listed, not named by zone, so that a stored plan outlives
/// changes to the zone database, and a file with offsets can be read with no zone set. With none, times are as written.
/// </summary>
internal sealed record SiteClock(ClockOffset[] Offsets)
{
    private static readonly Comparer<ClockOffset> ByMoment = Comparer<ClockOffset>.Create(
        (a, b) => a.FromUtc.CompareTo(b.FromUtc)
    );

    public static SiteClock AsWritten { get; } = new([]);

    public static bool IsZone(string id) => DateTimeZoneProviders.Tzdb.GetZoneOrNull(id) is not null;

    /// <summary>The clock of an IANA zone from a little before one date to a little after another.</summary>
    public static SiteClock For(string? zoneId, DateOnly from, DateOnly to)
    {
        if (zoneId is null)
        {
            return AsWritten;
        }

        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(zoneId)
            ?? throw new ArgumentException($"'{zoneId}' is not an IANA time zone.", nameof(zoneId));
        var first = Instant.FromUtc(from.Year, from.Month, from.Day, 0, 0) - Duration.FromDays(3);
        var last = Instant.FromUtc(to.Year, to.Month, to.Day, 0, 0) + Duration.FromDays(3);
        return new([
            .. zone.GetZoneIntervals(first, last)
                .Select(span => new ClockOffset(
                    (span.HasStart ? Instant.Max(span.Start, first) : first).ToDateTimeUtc(),
                    span.WallOffset.Seconds / 60
                )),
        ]);
    }

    public int OffsetMinutesAt(DateTime utc)
    {
        int index = Offsets.AsSpan().BinarySearch(new ClockOffset(utc, 0), ByMoment);
        return Offsets.Length == 0 ? 0 : Offsets[index >= 0 ? index : Math.Max(0, ~index - 1)].Minutes;
    }

    public DateTime ToLocal(DateTime utc) => utc.AddMinutes(OffsetMinutesAt(utc));

    /// <summary>A time that occurs twice is taken at its first; one that is skipped moves forward by the gap.</summary>
    public DateTime ToUtc(DateTime local)
    {
        var (early, late) = Readings(local);
        return ToLocal(early) != local && ToLocal(late) == local ? late : early;
    }

    /// <summary>How often the wall clock shows this time: 0 or 2 around a clock change, else 1.</summary>
    public int Occurrences(DateTime local)
    {
        var (early, late) = Readings(local);
        return early == late ? 1 : (ToLocal(early) == local ? 1 : 0) + (ToLocal(late) == local ? 1 : 0);
    }

    private (DateTime ByEarlierOffset, DateTime ByLaterOffset) Readings(DateTime local) =>
        (local.AddMinutes(-OffsetMinutesAt(local.AddDays(-1))), local.AddMinutes(-OffsetMinutesAt(local.AddDays(1))));
}
