using System.Numerics;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Lines;

/// <summary>A person as the search sees them: the shifts on offer each day, and what their totals cost.</summary>
internal sealed class Worker
{
    public const int MinutesQuota = 0;
    public const int WeekendsQuota = 1;

    // Fairness counts the square of the excess over an even share, in weekends and in days of this length.
    private const double FairnessDayMinutes = 480;

    private readonly Exchange _exchange;
    private readonly double _minuteCost;
    private readonly WeekTerms[] _weeks;
    private readonly int _owed;
    private readonly bool _owedIsRule;

    /// <param name="site">Has the calendar.</param>
    /// <param name="person">With the contract that is to hold.</param>
    /// <param name="menu">The site's shifts.</param>
    /// <param name="exchange">The unit of all costs.</param>
    /// <param name="share">What fairness is counted from.</param>
    public Worker(RosterSite site, Person person, ShiftMenu menu, Exchange exchange, FairShare share)
    {
        Site = site;
        Person = person;
        _exchange = exchange;
        _minuteCost = exchange.Money * site.WageOf(person) / 60;
        var fixedShifts = person.Fixed.Select(site.Place).OrderBy(shift => shift.StartMinute).ToList();
        Before = [.. fixedShifts.Where(shift => shift.StartMinute < 0)];
        var pinned = fixedShifts.ToLookup(shift => site.Timeline.DayAt(shift.StartMinute));
        var limited = (Contract.Shifts ?? new Dictionary<string, int?>())
            .Where(type => type.Value > 0 && type.Value < Days)
            .OrderBy(type => type.Key, StringComparer.Ordinal)
            .ToList();

        var allowed = new Offers(site, person);
        var requests = person.Requests.ToLookup(request => site.DayOf(request.Date));
        Offers = new Offer[Days][];
        OffCosts = new double[Days];
        for (int day = 0; day < Days; day++)
        {
            var options = pinned[day].FirstOrDefault() is { } shift
                ? [menu.Pinned(shift)]
                : menu.On(day).FindAll(option => allowed.Allow(day, option));
            Offers[day] = [.. options.Select(option => OfferOf(option, Missed(requests[day], option.Type)))];
            OffCosts[day] = pinned.Contains(day) ? double.PositiveInfinity : Missed(requests[day], worked: null);
        }

        var lengths = Offers.SelectMany(day => day).Select(offer => offer.Option.PaidMinutes).Distinct();
        MinuteUnit = Math.Max(
            1,
            (int)
                lengths.Aggregate(BigInteger.Zero, (common, length) => BigInteger.GreatestCommonDivisor(common, length))
        );
        _weeks = Array.ConvertAll(site.Weeks, TermsOf);
        (_owed, _owedIsRule) = site.LeastInHorizon(person);
        _owed -= site.LeaveMinutes(person, 0, Days);
        Quotas =
        [
            HorizonMinutes(share),
            Weekends(share),
            .. limited.Select(type => new Quota(_ => 0, type.Value!.Value)),
        ];

        Offer OfferOf(ShiftOption option, double missed) =>
            new(
                option,
                StartOfDay(option.Start),
                (exchange.Money * site.LeastCostOf(option, site.WageOf(person))) + missed
            )
            {
                NeverFollowedBy = NeverFollowedBy(option.Type),
                Quota = limited.FindIndex(type => type.Key == option.Type) is >= 0 and var index
                    ? WeekendsQuota + 1 + index
                    : -1,
            };
    }

    public RosterSite Site { get; }

    public Person Person { get; }

    public Contract Contract => Person.Contract;

    public int Days => Site.Timeline.Days;

    /// <summary>The shifts worked before the plan, in order.</summary>
    public ScheduledShift[] Before { get; }

    /// <summary>For each day, in order of start.</summary>
    public Offer[][] Offers { get; }

    /// <summary>Of having each day off; infinite where a shift is pinned.</summary>
    public double[] OffCosts { get; }

    /// <summary>Paid minutes, weekends, and then each shift that is limited.</summary>
    public Quota[] Quotas { get; }

    /// <summary>The paid time of every offer is a multiple of it.</summary>
    public int MinuteUnit { get; }

    /// <summary>Shifts never touch, even with no rule on rest.</summary>
    public int RestMinutes => Math.Max(1, Contract.RestMinutes ?? 0);

    public bool HasWeeklyHours => Contract.WeekMinutes is not null || Contract.Overtime is not null;

    public bool HasHorizonHours => Contract.Minutes is not null || Fairness > 0;

    public bool MindsWeekends => Contract.MaxWeekends is not null || Fairness > 0;

    private bool HasWeeklyGuarantee => Contract.WeekMinutes?.Least > 0;

    private double Fairness => _exchange.Weight * Site.Settings.RosterWeights.Fairness;

    public int WeekOf(int day) => (day - Site.Weeks[0].FirstDay) / RosterWeek.Days;

    public bool EndsWeek(int day) => day == Days - 1 || WeekOf(day + 1) != WeekOf(day);

    public int StartOfDay(int minute) => (int)Site.Timeline.LocalAt(minute).TimeOfDay.TotalMinutes;

    public string[] NeverFollowedBy(string type) =>
        Site.Settings.Shifts.FirstOrDefault(known => known.Name == type)?.NeverFollowedBy ?? [];

    /// <summary>The most minutes that the horizon's shifts can add to a week.</summary>
    public int RoomIn(int week) => _weeks[week].Room;

    /// <summary>
    /// Overtime, guaranteed pay and the least hours, for the minutes that the horizon adds to a week.
    /// </summary>
    public double WeekCost(int week, int minutes)
    {
        var terms = _weeks[week];
        if (minutes > terms.Room)
        {
            return double.PositiveInfinity;
        }

        double overtime =
            Math.Max(0, minutes - terms.BeforeOvertime) * ((Contract.Overtime?.Pay ?? 1) - 1) * _minuteCost;
        return overtime + Unworked(terms.Owed - minutes, terms.OwedIsRule);
    }

    public int UnworkedIn(int week, int minutes) => Math.Max(0, _weeks[week].Owed - minutes);

    /// <summary>The horizon's guaranteed pay, as far as the weeks' own guarantees have not paid it.</summary>
    public double PayBeyondTheWeeks(int minutes, int unworkedInWeeks) =>
        HasWeeklyGuarantee ? Math.Max(0, _owed - minutes - unworkedInWeeks) * _minuteCost : 0;

    /// <summary>The part of a line's cost that is for missing the least hours where they are a rule.</summary>
    public double MissedLeastCost(int[] choices)
    {
        var byWeek = new int[_weeks.Length];
        foreach (var (day, choice) in choices.Index().Where(day => day.Item != Line.Off))
        {
            byWeek[WeekOf(day)] += Offers[day][choice].Option.PaidMinutes;
        }

        double ofHorizon = _owedIsRule ? _exchange.MissedLeast(_owed - byWeek.Sum()) : 0;
        return ofHorizon
            + _weeks
                .Zip(byWeek, (week, minutes) => week.OwedIsRule ? _exchange.MissedLeast(week.Owed - minutes) : 0)
                .Sum();
    }

    public IEnumerable<ScheduledShift> ShiftsOf(Line line) =>
        Enumerable
            .Range(0, Days)
            .Where(day => line.Choices[day] != Line.Off)
            .Select(day => Offers[day][line.Choices[day]].Option.Worked(line.BreakStarts[day]));

    private double Missed(IEnumerable<ShiftRequest> requests, string? worked) =>
        _exchange.Weight * requests.Where(request => !request.IsMetBy(worked)).Sum(request => request.Weight);

    private double Unworked(int minutes, bool isRule, bool isPaid = true) =>
        (isPaid ? Math.Max(0, minutes) * _minuteCost : 0) + (isRule ? _exchange.MissedLeast(minutes) : 0);

    private int LongestOn(int day) => Offers[day].Select(offer => offer.Option.PaidMinutes).DefaultIfEmpty().Max();

    private WeekTerms TermsOf(RosterWeek week)
    {
        var (from, end) = Site.DaysCounted(week);
        int worked = WorkedSince(week.FirstDay);
        int first = Math.Max(0, week.FirstDay);
        int possible = Enumerable.Range(first, Math.Min(Days, week.EndDay) - first).Sum(LongestOn);
        int? allowed = Contract.WeekMinutes?.Most - worked - Site.LeaveMinutes(Person, week.FirstDay, week.EndDay);
        var (least, isRule) = Site.LeastIn(week, Person);
        return new(
            Math.Clamp(allowed ?? possible, 0, possible),
            least - WorkedSince(from) - Site.LeaveMinutes(Person, from, end),
            isRule,
            Math.Max(0, Contract.Overtime?.AfterMinutes - worked ?? 0)
        );

        int WorkedSince(int day) =>
            week.FirstDay >= 0
                ? 0
                : Before.Where(shift => Site.Timeline.DayAt(shift.StartMinute) >= day).Sum(shift => shift.PaidMinutes);
    }

    private Quota HorizonMinutes(FairShare share)
    {
        int leave = Site.LeaveMinutes(Person, 0, Days);
        int possible = _weeks.Sum(week => week.Room);
        return new(
            minutes =>
                Unworked(_owed - minutes, _owedIsRule, isPaid: !HasWeeklyGuarantee)
                + Unfair((minutes - share.Minutes) / FairnessDayMinutes),
            Math.Clamp(Contract.Minutes?.Most - leave ?? possible, 0, possible),
            MinuteUnit
        );
    }

    private Quota Weekends(FairShare share) =>
        new(
            weekends => Unfair(weekends - share.Weekends),
            Math.Min(Contract.MaxWeekends ?? int.MaxValue, Site.Weeks.Length + 1)
        );

    private double Unfair(double excess) => excess > 0 ? Fairness * excess * excess : 0;

    /// <summary>All in minutes that the horizon's shifts add to the week.</summary>
    private readonly record struct WeekTerms(int Room, int Owed, bool OwedIsRule, int BeforeOvertime);
}
