using Carryover.Core.Time;
using Carryover.Planning.Rosters.Lines;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters;

/// <summary>Shares a site's hours out by what each person could work, and its weekends equally.</summary>
internal static class FairShares
{
    public static FairShare[] Of(RosterSite site, ShiftMenu menu, IReadOnlyList<ScheduledShift> expected)
    {
        if (site.Settings.RosterWeights.Fairness == 0)
        {
            return new FairShare[site.People.Length];
        }

        double[] room = Array.ConvertAll(site.People, person =>
            (double)new Worker(site, person, menu, new(0, 0, 0), default).Quotas[Worker.MinutesQuota].Most
        );
        double used = expected.Sum(shift => (double)shift.Count * shift.PaidMinutes) / Math.Max(1, room.Sum());
        double weekends = WeekendsToWork(site.Timeline, expected) / (double)site.People.Length;
        return Array.ConvertAll(room, minutes => new FairShare(minutes * used, weekends));
    }

    /// <summary>Each weekend takes at least as many people as its busier day.</summary>
    private static int WeekendsToWork(Timeline timeline, IReadOnlyList<ScheduledShift> shifts) =>
        shifts
            .GroupBy(shift => DateOnly.FromDateTime(timeline.LocalAt(shift.StartMinute)), shift => shift.Count)
            .Where(day => day.Key.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
            .GroupBy(day => day.Key.DayOfWeek == DayOfWeek.Sunday ? day.Key.AddDays(-1) : day.Key)
            .Sum(weekend => weekend.Max(day => day.Sum()));
}
