using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Lines;

/// <summary>
/// Follows which weeks have had their long rest. A rest serves a week if a whole day of it lies in that week. Weeks are
/// numbered from the one before the plan's first, and end with the last that ends within the horizon.
/// </summary>
internal sealed class WeeklyRest(RosterSite site, int minutes)
{
    private readonly int _minutesWithin = Math.Min(minutes, Timeline.MinutesPerDay);

    private readonly (int Start, int End)[] _weeks =
    [
        .. site
            .Weeks.Select(week => week.FirstDay)
            .Prepend(site.Weeks[0].FirstDay - RosterWeek.Days)
            .Where(first => first + RosterWeek.Days <= site.Timeline.Days)
            .Select(first => (site.Timeline.MinuteOf(first, 0), site.Timeline.MinuteOf(first + RosterWeek.Days, 0))),
    ];

    /// <summary>The first week without its rest, after a rest from one minute to another.</summary>
    public int OwedAfterRest(int owed, int from, int to)
    {
        while (
            to - from >= minutes
            && owed < _weeks.Length
            && Math.Min(to, _weeks[owed].End) - Math.Max(from, _weeks[owed].Start) >= _minutesWithin
        )
        {
            owed++;
        }

        return owed;
    }

    public bool CanStillBeHad(int owed, int freeFrom) =>
        owed == _weeks.Length || _weeks[owed].End - freeFrom >= _minutesWithin;

    /// <summary>What was spoilt before the plan cannot be mended, and is passed over.</summary>
    public int OwedAfterPastShift(int owed, int lastEnd, ScheduledShift shift)
    {
        owed = OwedAfterRest(owed, lastEnd, shift.StartMinute);
        while (!CanStillBeHad(owed, shift.EndMinute))
        {
            owed = OwedAfterRest(owed + 1, lastEnd, shift.StartMinute);
        }

        return owed;
    }
}
