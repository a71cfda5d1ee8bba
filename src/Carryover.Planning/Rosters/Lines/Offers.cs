using Carryover.Core.Time;

namespace Carryover.Planning.Rosters.Lines;

/// <summary>Finds the shifts that a person could work on each day, whatever they work on the others.</summary>
internal sealed class Offers
{
    private readonly RosterSite _site;
    private readonly Person _person;
    private readonly List<(int From, int To)> _timeOff;
    private readonly List<(int From, int To)>? _available;

    public Offers(RosterSite site, Person person)
    {
        _site = site;
        _person = person;
        _timeOff =
        [
            .. person.TimeOff.Select(off => (off.Start.MinuteOn(site.Timeline, 0), off.End.MinuteOn(site.Timeline, 0))),
        ];
        _available = person.Available is { } times ? Stretches(times) : null;
    }

    public bool Allow(int day, ShiftOption shift) =>
        IsEmployedOn(_site.Timeline.FirstDay.AddDays(day))
        && IsOfAnAllowedType(shift)
        && FitsTheDaysHours(shift)
        && IsClearOfTimeOff(shift)
        && IsWithinAvailability(shift);

    private bool IsEmployedOn(DateOnly date) => !(date < _person.From) && !(date > _person.Until);

    private bool IsOfAnAllowedType(ShiftOption shift) =>
        _person.Contract.Shifts is not { } allowed || (allowed.TryGetValue(shift.Type, out int? most) && most != 0);

    private bool FitsTheDaysHours(ShiftOption shift) => !(shift.PaidMinutes > _person.Contract.DayMinutes);

    private bool IsClearOfTimeOff(ShiftOption shift) =>
        !_timeOff.Exists(off => off.From < shift.End && shift.Start < off.To);

    private bool IsWithinAvailability(ShiftOption shift) =>
        _available is null || _available.Exists(free => free.From <= shift.Start && shift.End <= free.To);

    /// <summary>On the timeline, with those that meet joined.</summary>
    private List<(int From, int To)> Stretches(WeeklyTimes times)
    {
        var timeline = _site.Timeline;
        List<(int From, int To)> joined = [];
        for (int day = -1; day <= timeline.Days + 1; day++)
        {
            var date = timeline.FirstDay.AddDays(day);
            var onHoliday = _site.Settings.Forecast.IsHoliday(date) ? times.OnHolidays : null;
            var stretches = onHoliday ?? times.Weekly.GetValueOrDefault(date.DayOfWeek) ?? [];
            foreach (var stretch in stretches.OrderBy(stretch => stretch.FromMinute))
            {
                int from = timeline.MinuteOf(day, stretch.FromMinute);
                int to = timeline.MinuteOf(day, stretch.ToMinute);
                if (joined.Count > 0 && from <= joined[^1].To)
                {
                    joined[^1] = (joined[^1].From, Math.Max(to, joined[^1].To));
                }
                else
                {
                    joined.Add((from, to));
                }
            }
        }

        return joined;
    }
}
