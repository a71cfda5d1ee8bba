using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Checking;

/// <summary>A shift and the day that it belongs to, counted from the horizon's first.</summary>
internal readonly record struct WorkedShift(int Day, ScheduledShift Shift)
{
    public bool IsEarlier => Day < 0;

    public int Start => Shift.StartMinute;

    public int End => Shift.EndMinute;
}

/// <summary>All that one person is known to work, in order of start.</summary>
internal sealed class PersonShifts
{
    /// <param name="site">Theirs.</param>
    /// <param name="person">Their fixed shifts give the days before the plan.</param>
    /// <param name="shifts">Those that start within the horizon.</param>
    public PersonShifts(RosterSite site, Person person, IEnumerable<ScheduledShift> shifts)
    {
        Site = site;
        Person = person;
        Earlier = InOrder(person.Fixed.Where(shift => site.DayOf(shift) < 0).Select(site.Place));
        Planned = InOrder(shifts);
        All = [.. Earlier, .. Planned];
    }

    public RosterSite Site { get; }

    public Person Person { get; }

    public Contract Contract => Person.Contract;

    public Timeline Timeline => Site.Timeline;

    /// <summary>Before the plan.</summary>
    public WorkedShift[] Earlier { get; }

    public WorkedShift[] Planned { get; }

    public WorkedShift[] All { get; }

    public DateOnly DateOf(int day) => Timeline.FirstDay.AddDays(day);

    /// <summary>Days before the plan included.</summary>
    public WorkedShift[] In(RosterWeek week) => Between(week.FirstDay, week.EndDay);

    /// <summary>What counts towards a contract's hours from one day up to another.</summary>
    public (int Worked, int Leave) MinutesBetween(int fromDay, int endDay) =>
        (Between(fromDay, endDay).Sum(worked => worked.Shift.PaidMinutes), Site.LeaveMinutes(Person, fromDay, endDay));

    /// <summary>Each shift of the plan that has one before it, with that one.</summary>
    public IEnumerable<(WorkedShift Before, WorkedShift After)> Successions() =>
        All.Zip(All.Skip(1)).Where(pair => !pair.Second.IsEarlier);

    /// <summary>The first day that the plan has them work in each weekend.</summary>
    public List<int> WeekendsWorked() =>
        [
            .. Planned
                .Select(worked => worked.Day)
                .Where(day => DateOf(day).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
                .DistinctBy(day => DateOf(day).DayOfWeek == DayOfWeek.Sunday ? day - 1 : day),
        ];

    private WorkedShift[] Between(int fromDay, int endDay) =>
        Array.FindAll(All, worked => worked.Day >= fromDay && worked.Day < endDay);

    private WorkedShift[] InOrder(IEnumerable<ScheduledShift> shifts) =>
        [
            .. shifts
                .OrderBy(shift => shift.StartMinute)
                .Select(shift => new WorkedShift(Timeline.DayAt(shift.StartMinute), shift)),
        ];
}
