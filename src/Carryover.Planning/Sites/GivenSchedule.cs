using Carryover.Core;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>Lays a user's shifts on a site's timeline, and prices them by the same rules as a plan's.</summary>
internal sealed class GivenSchedule(Duties duties, SiteSettings settings)
{
    private const int Week = 7;

    private readonly Timeline _timeline = duties.Timeline;
    private readonly List<string> _warnings = [];
    private readonly ShiftPlacer _placer = new(duties.Timeline, settings, duties.Pay);

    /// <summary>Shifts of other dates are moved to the same weekdays, and repeated as far as the plan goes.</summary>
    public Staffing Of(IReadOnlyList<GivenShift> given, Person[]? people = null)
    {
        bool isForTheseDays =
            given.Count == 0 || given.Any(shift => DayOf(shift) >= 0 && DayOf(shift) < _timeline.Days);
        var priced = (isForTheseDays ? AsDated(given) : Moved(given))
            .OrderBy(entry => entry.Shift.StartMinute)
            .ThenBy(entry => entry.Shift.EndMinute)
            .ToList();
        ScheduledShift[] shifts = [.. priced.Select(entry => entry.Shift)];
        int[] onDuty = Headcount.OnDuty(shifts, _timeline.PeriodMinutes, duties.Worked);
        if (onDuty.Max() > Limits.OnDuty)
        {
            throw new PlanningException(
                $"the shifts put more than the limit of {Limits.OnDuty:N0} people on duty at once"
            );
        }

        WarnOfDoubts(shifts);
        var labor = new Labor(
            shifts.Sum(shift => (double)shift.Count * shift.PaidMinutes) / 60,
            priced.Sum(entry => entry.Shift.Count * entry.CostEach)
        );
        var staffing = Judged(shifts, onDuty, labor, settings.Rules.Shrinkage);
        return staffing with
        {
            Schedule = staffing.Schedule with
            {
                CostEach = [.. priced.Select(entry => entry.CostEach)],
                Lineup = LineupOf(priced, people ?? []),
            },
        };
    }

    /// <summary>Staff by period. With <paramref name="shrinkage"/> at 0 they are all serving.</summary>
    public Staffing Of(PeriodLabor given, double shrinkage)
    {
        // Such a list holds nobody for tasks, so they are taken as done.
        int[] onDuty = duties.WithTasks(given.ForCustomers);
        return Judged([], onDuty, given.Paid.Aggregate((sum, labor) => sum + labor), shrinkage) with
        {
            GivenLabor = given.Paid,
        };
    }

    private Staffing Judged(ScheduledShift[] shifts, int[] onDuty, Labor labor, double shrinkage)
    {
        int[] least = duties.WithTasks(
            Array.ConvertAll(duties.MinStaff, staff => Shrinkage.OnDutyFor(staff, shrinkage))
        );
        int[] uncovered = [.. Enumerable.Range(0, onDuty.Length).Where(period => onDuty[period] < least[period])];
        if (uncovered is [var first, ..])
        {
            _warnings.Add(
                $"{Words.Count(uncovered.Length, "period")} short of the people that must be there, the first "
                    + $"on {_timeline.StartOf(first):ddd d MMM HH:mm}: "
                    + $"{onDuty[first]} on duty for {Words.List(duties.Unmet(first, onDuty[first]))}"
            );
        }

        var schedule = new Schedule(shifts, onDuty, uncovered, labor.PaidHours, labor.Cost, Gap: 0);
        return new(Method: null, schedule, least, duties.ForCustomers(onDuty), shrinkage) { Warnings = _warnings };
    }

    private Lineup? LineupOf(List<PricedShift> shifts, Person[] people)
    {
        var places = people.Index().ToDictionary(person => person.Item.Name, person => person.Index);
        var isKnown = shifts
            .Where(entry => entry.Person is not null)
            .ToLookup(entry => places.ContainsKey(entry.Person!));
        var lineup = ServiceConditions.LineupOf(
            people,
            isKnown[true].Select(entry => (places[entry.Person!], entry.Shift)),
            _timeline
        );
        if (lineup is not null && isKnown[false].Count() is > 0 and int strangers)
        {
            _warnings.Add(
                $"{Words.Count(strangers, "shift")} of people who are not in the people file, "
                    + "taken at the team's mean pace"
            );
        }

        return isKnown.Contains(true) ? lineup : null;
    }

    private PricedShift Place(GivenShift shift, int daysLater) =>
        _placer.Place(shift, daysLater) with
        {
            Person = shift.Person,
        };

    private int DayOf(GivenShift shift) =>
        DateOnly.FromDateTime(shift.Start.LocalOn(_timeline.Clock)).DayNumber - _timeline.FirstDay.DayNumber;

    /// <summary>Shifts of the day before count if they run into the plan, as a plan's own do.</summary>
    private List<PricedShift> AsDated(IReadOnlyList<GivenShift> given)
    {
        var within = given
            .Where(shift => DayOf(shift) >= -1 && DayOf(shift) < _timeline.Days)
            .Select(shift => Place(shift, daysLater: 0))
            .Where(entry => entry.Shift.EndMinute > 0)
            .ToList();
        if (within.Count < given.Count)
        {
            _warnings.Add(
                $"left out {Words.Count(given.Count - within.Count, "row")} of shifts outside the days that are judged"
            );
        }

        return within;
    }

    /// <summary>The list's last whole weeks, as many as the plan has.</summary>
    private List<PricedShift> Moved(IReadOnlyList<GivenShift> given)
    {
        var byDay = given.ToLookup(DayOf);
        int last = byDay.Max(day => day.Key);
        int weeksGiven = Math.Max(1, (int)Math.Round((last - byDay.Min(day => day.Key) + 1.0) / Week));
        int cycle = Week * Math.Min(weeksGiven, (_timeline.Days + Week - 1) / Week);
        int first = last + 1 - cycle;
        int firstOnItsWeekday = first + (((-first % Week) + Week) % Week);
        int SourceOf(int day) => first + ((firstOnItsWeekday - first + day + cycle) % cycle);

        List<PricedShift> moved = [];
        for (int day = 0; day < _timeline.Days; day++)
        {
            int source = SourceOf(day);
            moved.AddRange(byDay[source].Select(shift => Place(shift, day - source)));
        }

        // The night before is paid only if the list has it apart. Otherwise it is the last night again, paid there.
        bool isListed = byDay.Contains(firstOnItsWeekday - 1) && firstOnItsWeekday == first;
        int eve = isListed ? first - 1 : SourceOf(-1);
        var leadIn = byDay[eve].Select(shift => Place(shift, -1 - eve)).Where(entry => entry.Shift.EndMinute > 0);
        moved.AddRange(
            leadIn.Select(entry =>
                isListed ? entry : entry with { Shift = entry.Shift with { PaidMinutes = 0 }, CostEach = 0 }
            )
        );
        return moved;
    }

    private void WarnOfDoubts(ScheduledShift[] shifts)
    {
        if (_placer.WrongPaidHours > 0)
        {
            _warnings.Add(
                $"paid_hours does not fit the times and breaks of {Words.Count(_placer.WrongPaidHours, "shift")}, "
                    + "so the times are used"
            );
        }

        int length = _timeline.PeriodMinutes;
        int ragged = shifts.Count(shift =>
            IsInsideAPeriod(shift.StartMinute)
            || IsInsideAPeriod(shift.EndMinute)
            || Array.Exists(shift.Breaks, rest => IsInsideAPeriod(rest.StartMinute) || IsInsideAPeriod(rest.EndMinute))
        );
        if (ragged > 0)
        {
            _warnings.Add(
                $"{Words.Count(ragged, "shift")} with a start, end or break inside a period: people count "
                    + $"only in whole periods, so an interval under {length}m would judge them more fairly"
            );
        }

        bool IsInsideAPeriod(int minute) =>
            minute > 0 && minute % length != 0 && duties.Open.ElementAtOrDefault(minute / length);
    }
}
