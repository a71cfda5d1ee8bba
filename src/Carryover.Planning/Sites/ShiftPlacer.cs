using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

internal sealed record PricedShift(ScheduledShift Shift, double CostEach)
{
    /// <summary>Who works it, where a list names them.</summary>
    public string? Person { get; init; }
}

/// <summary>Lays one of a user's shifts on a timeline, and finds its type, its paid time and its cost.</summary>
internal sealed class ShiftPlacer(Timeline timeline, SiteSettings settings, PayRates pay)
{
    /// <summary>How many shifts stated paid hours that their times do not allow.</summary>
    public int WrongPaidHours { get; private set; }

    public PricedShift Place(GivenShift given, int daysLater)
    {
        int start = given.Start.MinuteOn(timeline, daysLater);
        int end = Math.Max(start, given.End.MinuteOn(timeline, daysLater));
        var breaks = Array.ConvertAll(given.Breaks, rest =>
        {
            int from = Math.Clamp(rest.Start.MinuteOn(timeline, daysLater), start, end);
            return new ScheduledBreak(from, Math.Clamp(rest.End.MinuteOn(timeline, daysLater), from, end));
        });
        var shift = new ScheduledShift(given.Name, start, end, breaks, given.Count, PaidMinutes: 0);
        var type = TypeOf(shift);
        shift = shift with { Type = type?.Name ?? given.Name, PaidMinutes = PaidMinutes(shift, type, given.PaidHours) };
        return new(shift, pay.CostOf(shift, type, settings.Wage));
    }

    /// <summary>The site's shift of that length: the one of its name, or else one that could start then.</summary>
    private ShiftType? TypeOf(ScheduledShift shift)
    {
        var asLong = settings.Shifts.Where(type => ScheduleCheck.HasItsLength(shift, type, timeline)).ToList();
        return asLong.Find(type => type.Name == shift.Type)
            ?? asLong.Find(type => ScheduleCheck.StartsInItsWindow(shift, type, timeline));
    }

    private int PaidMinutes(ScheduledShift shift, ShiftType? type, double? statedHours)
    {
        int length = shift.EndMinute - shift.StartMinute;
        int[] breaks = Array.ConvertAll(shift.Breaks, rest => rest.EndMinute - rest.StartMinute);
        bool hasItsBreaks = type?.Breaks.Count == breaks.Length;
        int byRule = length - breaks.Where((_, index) => !hasItsBreaks || !type!.Breaks[index].Paid).Sum();
        if (statedHours is null)
        {
            return byRule;
        }

        // Anything else was not kept up when the times were edited.
        int stated = (int)Math.Round(statedHours.Value * 60);
        bool isPossible = stated <= length && stated >= length - Math.Max(breaks.Sum(), type?.UnpaidMinutes ?? 0);
        WrongPaidHours += isPossible ? 0 : 1;
        return isPossible ? stated : byRule;
    }
}
