using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Planning.Rosters;
using Carryover.Planning.Rosters.Checking;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using static Carryover.Tests.Rosters.Written;

namespace Carryover.Tests.Rosters;

public class RosterCheckTests
{
    private static readonly Person Ann = new("Ann", new());

    private static readonly SiteSettings Settings = new()
    {
        Shifts = [new("late", 6 * Hour) { NeverFollowedBy = ["early"] }, new("early", 6 * Hour)],
        Forecast = new() { Holidays = new Dictionary<DateOnly, Holiday> { [Made.Monday.AddDays(9)] = new(null) } },
    };

    /// <summary>
    /// By rule, and after a colon by what is special. The two rosters of a case differ as little as can be.
    /// </summary>
    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["one_shift_a_day"] = new(Ann, ["0 06:00-10:00", "0 23:00-03:00"], ["0 06:00-10:00", "1 00:00-04:00"]),
        ["overlap"] = new(Ann, ["0 22:00-08:30", "1 08:00-16:00"], ["0 22:00-07:30", "1 08:00-16:00"]),
        ["overlap: touching"] = new(Ann, ["0 22:00-08:30", "1 08:30-16:00"], ["0 22:00-08:29", "1 08:30-16:00"]),
        ["fixed"] = new(
            Ann.WithFixed("1 08:00-16:00", "14 08:00-16:00"),
            ["1 08:00-15:00"],
            ["1 08:00-16:00"],
            IsOfALeast: true
        ),
        ["fixed: by name"] = new(
            Ann.WithFixed("1 08:00-14:00 early"),
            ["1 08:00-14:00 late"],
            ["1 08:00-14:00 early"],
            IsOfALeast: true
        ),
        ["from"] = new(Ann with { From = Made.Monday.AddDays(2) }, ["1 22:00-06:00"], Days(2)),
        ["until"] = new(Ann with { Until = Made.Monday.AddDays(2) }, Days(3), ["2 22:00-06:00"]),
        ["time_off"] = new(Ann with { TimeOff = [DayOff(1)] }, ["0 22:00-06:00"], ["0 16:00-00:00", "2 00:00-08:00"]),
        ["available"] = new(Available([new(9 * Hour, 17 * Hour)]), ["0 09:00-17:01"], Days(0)),
        ["available: from the start"] = new(Available([new(9 * Hour, 17 * Hour)]), ["0 08:59-17:00"], Days(0)),
        ["available: stretches join"] = new(
            Available([new(20 * Hour, 26 * Hour), new(2 * Hour, 6 * Hour), new(7 * Hour, 9 * Hour)]),
            ["0 22:00-08:00"],
            ["0 22:00-06:00", "2 01:00-05:00"]
        ),
        ["available: on a holiday"] = new(Available([new(0, 24 * Hour)], onHolidays: []), Days(9), Days(8, 10)),
        ["shifts"] = new(
            Under(new() { Shifts = Only("early", null) }),
            ["0 08:00-14:00 late"],
            ["0 08:00-14:00 early"]
        ),
        ["shifts: the most of one"] = new(
            Under(new() { Shifts = Only("early", 1) }).WithFixed("-1 08:00-14:00 early"),
            ["0 08:00-14:00 early", "8 08:00-14:00 early"],
            ["0 08:00-14:00 early"]
        ),
        ["day_hours"] = new(
            Under(new() { DayMinutes = 8 * Hour }),
            ["0 09:00-17:30"],
            ["0 09:00-17:30 full 12:00-12:30"]
        ),
        ["week_hours"] = new(Under(new() { WeekMinutes = new(0, 16 * Hour) }), Days(0, 1, 6), Days(0, 1, 7)),
        ["week_hours: leave counts"] = new(
            Under(new() { WeekMinutes = new(0, 16 * Hour) }) with
            {
                TimeOff = [DayOff(3, 8), DayOff(8, 20)],
            },
            Days(0, 1),
            Days(0)
        ),
        ["week_hours: the least"] = new(
            Under(new() { WeekMinutes = new(16 * Hour, null) }) with
            {
                TimeOff = [DayOff(3, 8)],
            },
            Days(0, 7),
            Days(0, 7, 8),
            IsOfALeast: true
        ),
        ["week_hours: a week that began earlier"] = new(
            Under(new() { WeekMinutes = new(16 * Hour, 16 * Hour) }).WithFixed(Days(-1)),
            Days(0, 1, 6, 7),
            Days(0, 6, 7),
            WeekStarts: DayOfWeek.Sunday
        ),
        ["hours"] = new(Under(new() { Minutes = new(0, 16 * Hour) }).WithFixed(Days(-1)), Days(0, 7, 13), Days(0, 13)),
        ["hours: the least"] = new(
            Under(new() { Minutes = new(16 * Hour, null) }),
            Days(0),
            Days(0, 13),
            IsOfALeast: true
        ),
        ["week_days"] = new(Under(new() { WeekDays = 2 }), Days(0, 1, 6), Days(0, 1, 7)),
        ["week_days: a week that began earlier"] = new(
            Under(new() { WeekDays = 1 }).WithFixed(Days(-2, -1)),
            Days(4),
            Days(5),
            WeekStarts: DayOfWeek.Saturday
        ),
        ["max_weekends"] = new(
            Under(new() { MaxWeekends = 1 }).WithFixed(Days(-1)),
            Days(6, 12),
            [.. Days(5, 6), "11 22:00-06:00"]
        ),
        ["days_running"] = new(Under(new() { DaysRunning = new(0, 2) }), Days(11, 12, 13), Days(10, 12, 13)),
        ["days_running: after earlier days"] = new(
            Under(new() { DaysRunning = new(0, 5) }).WithFixed(Days(-6, -5, -4, -3, -2, -1)),
            Days(0),
            Days(1)
        ),
        ["days_running: the least"] = new(
            Under(new() { DaysRunning = new(2, null) }),
            Days(1),
            Days(0, 3, 4, 13),
            IsOfALeast: true
        ),
        ["days_running: a run that ended the day before"] = new(
            Under(new() { DaysRunning = new(2, null) }).WithFixed(Days(-5, -3, -1)),
            [],
            Days(0),
            IsOfALeast: true
        ),
        ["days_off_running"] = new(Under(new() { DaysOffRunning = 2 }), Days(1, 3), Days(1, 4, 12), IsOfALeast: true),
        ["days_off_running: after earlier days"] = new(
            Under(new() { DaysOffRunning = 2 }).WithFixed(Days(-4, -2)),
            Days(0),
            Days(1)
        ),
        ["never_followed_by"] = new(
            Ann,
            ["0 14:00-20:00 late", "1 08:00-14:00 early"],
            ["0 14:00-20:00 late", "2 08:00-14:00 early", "3 14:00-20:00 late"]
        ),
        ["never_followed_by: after the day before"] = new(
            Ann.WithFixed("-1 14:00-20:00 late"),
            ["0 08:00-14:00 early"],
            ["0 14:00-20:00 late"]
        ),
        ["start_spread"] = new(
            Under(new() { StartSpreadMinutes = 2 * Hour }),
            ["0 08:00-12:00", "6 10:01-14:00"],
            ["0 08:00-12:00", "6 10:00-14:00", "7 15:00-19:00"]
        ),
        ["start_spread: already too wide"] = new(
            Under(new() { StartSpreadMinutes = Hour }).WithFixed("-2 08:00-12:00", "-1 12:00-16:00"),
            ["0 13:00-17:00"],
            ["0 10:00-14:00"],
            WeekStarts: DayOfWeek.Saturday
        ),
        ["rest"] = new(
            Under(new() { RestMinutes = 11 * Hour }),
            ["0 13:00-21:01", "1 08:00-16:00"],
            ["0 13:00-21:00", "1 08:00-16:00"]
        ),
        ["rest: after the day before"] = new(
            Under(new() { RestMinutes = 11 * Hour }).WithFixed("-2 20:00-04:00", "-1 14:00-22:00"),
            ["0 08:00-16:00"],
            Days(0)
        ),

        // From 17:00 to 09:00 two days later is 40 hours, of which 9 lie in that last day.
        ["weekly_rest"] = new(
            Under(new() { WeeklyRestMinutes = 35 * Hour }),
            Days(0, 1, 2, 3, 4, 5, 6, 8),
            Days(0, 1, 2, 4, 5, 6, 8)
        ),
        ["weekly_rest: cut short in the week before"] = new(
            Under(new() { WeeklyRestMinutes = 35 * Hour }).WithFixed(Days(-7, -6, -5, -4, -3, -2)),
            ["0 03:59-12:00"],
            ["0 04:00-12:00"]
        ),
        ["weekly_rest: the week before was spoilt already"] = new(
            Under(new() { WeeklyRestMinutes = 35 * Hour }).WithFixed(Days(-7, -6, -5, -4, -3, -2, -1)),
            Days(0, 1, 2, 3, 4, 5, 6),
            Days(0, 1, 2, 3, 4, 5)
        ),
    };

    public static TheoryData<string> Rules => [.. RosterCheck.Rules.Select(rule => rule.Key)];

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Rules))]
    public void Every_rule_has_a_case(string rule) => Assert.Contains(rule, Cases.Keys);

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void A_broken_rule_is_found_and_no_other(string name)
    {
        var breach = Assert.Single(Cases[name].Check(Cases[name].Broken));
        Assert.Equal(
            ("Ann", name.Split(':')[0], Cases[name].IsOfALeast),
            (breach.Person, breach.Rule, breach.IsOfALeast)
        );
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void A_rule_that_is_kept_is_no_breach(string name) => Assert.Empty(Cases[name].Check(Cases[name].Kept));

    [Theory]
    [InlineData("2027-03-27", "09:00", "10 h between Sat 22:00 and Sun 09:00; 11 h are needed")]
    [InlineData("2027-03-27", "10:00", null)]
    [InlineData("2027-10-30", "07:30", "10 h 30 min between Sat 22:00 and Sun 07:30; 11 h are needed")]
    [InlineData("2027-10-30", "08:00", null)]
    public void Rest_is_real_time_when_the_clocks_change(string saturday, string start, string detail)
    {
        var person = Under(new() { RestMinutes = 11 * Hour });
        var site = new RosterSite(new(DateOnly.Parse(saturday), 2, 60, "Europe/London"), Settings, [person]);
        Breach[] expected = detail is null ? [] : [new("Ann", DateOnly.Parse(saturday).AddDays(1), "rest", detail)];
        Assert.Equal(expected, RosterCheck.Of(site, person, site.Place("0 14:00-22:00", $"1 {start}-16:00")));
    }

    [Theory]
    [InlineData("0 12:00-13:00", null)]
    [InlineData("0 12:30-13:00", "0 on duty with the skill 'key' between Mon 12:00 and Mon 13:00; the least is 1")]
    public void A_skill_is_needed_during_breaks_too(string relief, string detail)
    {
        var holder = Ann with { Skills = ["key"] };
        var site = new RosterSite(
            new(Made.Monday, 1, 60),
            Settings with
            {
                Needs = [new("key", When: null, Staff: 1)],
            },
            [holder, holder, holder.WithFixed("-1 22:00-09:00"), Ann]
        );
        bool[] open = [.. Enumerable.Range(0, 24).Select(hour => hour is >= 8 and < 17)];
        ScheduledShift[][] shifts =
        [
            site.Place("0 09:00-17:00 full 12:00-12:30"),
            site.Place(relief),
            [],
            site.Place(Days(0)),
        ];
        Assert.Equal(detail, RosterCheck.Needs(site, open, shifts).SingleOrDefault()?.Detail);
    }

    private static Person Under(Contract contract) => Ann with { Contract = contract };

    private static Dictionary<string, int?> Only(string shift, int? most) => new() { [shift] = most };

    private static Person Available(OpenStretch[] daily, OpenStretch[] onHolidays = null) =>
        Ann with
        {
            Available = new(Enum.GetValues<DayOfWeek>().ToDictionary(day => day, _ => daily), onHolidays),
        };

    private sealed record Case(
        Person Person,
        string[] Broken,
        string[] Kept,
        bool IsOfALeast = false,
        DayOfWeek WeekStarts = DayOfWeek.Monday
    )
    {
        public List<Breach> Check(string[] shifts)
        {
            var site = new RosterSite(new(Made.Monday, 14, 60), Settings with { WeekStarts = WeekStarts }, [Person]);
            return RosterCheck.Of(site, Person, site.Place(shifts));
        }
    }
}
