using System.Collections.Concurrent;
using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Planning.Rosters.Lines;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Rosters;

/// <summary>A week of the horizon, in days from the horizon's first.</summary>
/// <param name="FirstDay">Negative if it began before the horizon.</param>
/// <param name="IsWhole">Only in a whole week are the least hours a rule.</param>
internal readonly record struct RosterWeek(int FirstDay, bool IsWhole)
{
    public const int Days = 7;

    public int EndDay => FirstDay + Days;
}

/// <summary>A site's people over a horizon, and the calendar that their rules are counted by.</summary>
internal sealed class RosterSite
{
    // A list of shifts from Monday to Friday, or from Tuesday to Saturday, is a whole week's.
    private const int MostClosedDaysAround = 2;

    // Every person is offered the same options.
    private readonly ConcurrentDictionary<ShiftOption, ScheduledShift> _cheapest = new(
        ReferenceEqualityComparer.Instance
    );

    /// <param name="timeline">The horizon.</param>
    /// <param name="settings">The site's.</param>
    /// <param name="people">In the order of their file.</param>
    /// <param name="isFromAList">The horizon is only the dates of some shifts, and may lack closed days.</param>
    public RosterSite(Timeline timeline, SiteSettings settings, Person[] people, bool isFromAList = false)
    {
        Timeline = timeline;
        Settings = settings;
        People = people;
        Pay = settings.PayOn(timeline);
        int first = -((timeline.FirstDay.DayOfWeek - settings.WeekStarts + RosterWeek.Days) % RosterWeek.Days);
        int count = (timeline.Days - first + RosterWeek.Days - 1) / RosterWeek.Days;
        bool fillsItsWeeks = isFromAList && (count * RosterWeek.Days) - timeline.Days <= MostClosedDaysAround;
        Weeks =
        [
            .. Enumerable
                .Range(0, count)
                .Select(week => first + (week * RosterWeek.Days))
                .Select(day => new RosterWeek(
                    day,
                    fillsItsWeeks || (day >= 0 && day + RosterWeek.Days <= timeline.Days)
                )),
        ];
        FirstKnownDay = people.SelectMany(person => person.Fixed).Select(DayOf).Append(0).Min();
    }

    public Timeline Timeline { get; }

    public SiteSettings Settings { get; }

    public Person[] People { get; }

    public PayRates Pay { get; }

    public RosterWeek[] Weeks { get; }

    /// <summary>
    /// The day of the site's earliest fixed shift, or 0. From then on a day without a shift is a day off.
    /// </summary>
    public int FirstKnownDay { get; }

    /// <summary>The dates on which some shifts start, unless a first day or a number of days is set.</summary>
    public static Timeline TimelineOf(IEnumerable<GivenShift> shifts, SiteSettings settings, DateOnly? start, int? days)
    {
        var dates = shifts.Select(shift => DateOnly.FromDateTime(shift.Start.Time)).ToList();
        var first = start ?? dates.Min();
        int count = days ?? Math.Max(1, dates.Max().DayNumber - first.DayNumber + 1);
        if (count > Limits.HorizonDays)
        {
            throw new PlanningException($"the shifts span more than the limit of {Limits.HorizonDays} days");
        }

        return new(
            first,
            count,
            settings.Forecast.PeriodMinutes ?? ForecastOptions.DefaultPeriodMinutes,
            settings.Forecast.TimeZone
        );
    }

    public int DayOf(GivenShift shift) => DayOf(DateOnly.FromDateTime(shift.Start.LocalOn(Timeline.Clock)));

    public int DayOf(DateOnly date) => date.DayNumber - Timeline.FirstDay.DayNumber;

    public double WageOf(Person person) => person.Wage ?? Settings.Wage;

    /// <summary>On the timeline, with its paid time worked out as for any given shift.</summary>
    public ScheduledShift Place(GivenShift shift)
    {
        var placed = new ShiftPlacer(Timeline, Settings, Pay).Place(shift, daysLater: 0).Shift;

        // Contracts and requests go by a shift's own name, not by that of a type as long.
        return shift.Name.Length > 0 ? placed with { Type = shift.Name } : placed;
    }

    /// <summary>A person's shift that began before the plan and runs on into it, if they have one.</summary>
    public IEnumerable<ScheduledShift> NightBefore(Person person) =>
        person.Fixed.Where(shift => DayOf(shift) == -1).Select(Place).Where(shift => shift.EndMinute > 0);

    /// <summary>At the rates of its hours, and before a contract's overtime.</summary>
    public double CostOf(ScheduledShift shift, double wage) => Pay.CostOf(shift, TypeOf(shift), wage);

    /// <summary>The least that it can cost, wherever its breaks are put.</summary>
    public double LeastCostOf(ShiftOption option, double wage) =>
        CostOf(_cheapest.GetOrAdd(option, WithCheapestBreaks), wage);

    public ShiftType? TypeOf(ScheduledShift shift) => Settings.Shifts.FirstOrDefault(type => type.Name == shift.Type);

    /// <summary>A person's paid leave from one day up to another.</summary>
    public int LeaveMinutes(Person person, int fromDay, int endDay)
    {
        double minutes = 0;
        foreach (var off in person.TimeOff)
        {
            int first = Timeline.DayAt(off.Start.MinuteOn(Timeline, 0));
            int end = Math.Max(first, Timeline.DayAt(off.End.MinuteOn(Timeline, 0) - 1)) + 1;
            minutes +=
                60 * off.PaidHours * Math.Max(0, Math.Min(end, endDay) - Math.Max(first, fromDay)) / (end - first);
        }

        return (int)Math.Round(minutes);
    }

    /// <summary>
    /// The minutes that a person is paid for at least in a week, and whether working them is a rule. In a part of a
    /// week, or of their employment, it is that part of the pay and no rule. A week all off has none.
    /// </summary>
    public (int Minutes, bool IsRule) LeastIn(RosterWeek week, Person person)
    {
        var (from, end) = DaysCounted(week);
        return Least(person.Contract.WeekMinutes?.Least ?? 0, person, from, end, RosterWeek.Days);
    }

    /// <summary>The same over the horizon.</summary>
    public (int Minutes, bool IsRule) LeastInHorizon(Person person) =>
        Least(person.Contract.Minutes?.Least ?? 0, person, 0, Timeline.Days, Timeline.Days);

    /// <summary>The days of a week whose shifts and leave count towards its least hours.</summary>
    public (int From, int End) DaysCounted(RosterWeek week) =>
        week.IsWhole
            ? (week.FirstDay, week.EndDay)
            : (Math.Max(0, week.FirstDay), Math.Min(Timeline.Days, week.EndDay));

    private (int Minutes, bool IsRule) Least(int minutes, Person person, int fromDay, int endDay, int outOfDays)
    {
        int first = person.From is { } joins ? Math.Max(fromDay, DayOf(joins)) : fromDay;
        int end = person.Until is { } leaves ? Math.Min(endDay, DayOf(leaves) + 1) : endDay;
        if (minutes == 0 || end <= first || Enumerable.Range(first, end - first).All(day => IsOffAllDay(person, day)))
        {
            return (0, false);
        }

        return ((int)((long)minutes * (end - first) / outOfDays), end - first == outOfDays);
    }

    private ScheduledShift WithCheapestBreaks(ShiftOption option) =>
        Pay.WithCheapestBreaks(option.Worked([]), option.Breaks, stepMinutes: 1);

    private bool IsOffAllDay(Person person, int day) =>
        Array.Exists(person.TimeOff, off =>
            off.Start.MinuteOn(Timeline, 0) <= Timeline.MinuteOf(day, 0)
            && off.End.MinuteOn(Timeline, 0) >= Timeline.MinuteOf(day + 1, 0)
        );
}
