using Carryover.Planning.Rosters;
using Carryover.Planning.Rosters.Checking;
using Carryover.Planning.Sites;
using static Carryover.Tests.Rosters.Written;

namespace Carryover.Tests.Rosters;

public class RosterPricingTests
{
    private static readonly SiteSettings Settings = new() { Wage = 10, Shifts = [new("flat", 4 * Hour) { Cost = 55 }] };

    [Fact]
    public void A_shift_costs_its_paid_hours_at_its_persons_wage_and_an_open_one_at_the_sites()
    {
        var site = new RosterSite(new(Made.Monday, 7, 60), Settings, [new("Ann", new()) { Wage = 20 }]);
        var open = site.Place(Days(1))[0] with { Count = 2 };
        var roster = RosterPricing.Of(
            site,
            [site.Place("2 09:00-13:00 flat", "0 09:00-17:30 full 12:00-12:30")],
            [open]
        );
        Assert.Equal(
            [(0, 160, 1), (null, 80, 1), (null, 80, 1), (0, 55, 1)],
            roster.Shifts.Select(shift => (shift.Person, shift.Cost, shift.Shift.Count))
        );
        Assert.Equal(215, roster.Cost());
    }

    [Fact]
    public void Overtime_falls_on_the_last_hours_of_a_week_counting_earlier_days_but_not_leave()
    {
        var person = new Person("Ann", new() { Overtime = new(20 * Hour, 1.5) }) { TimeOff = [DayOff(3, 8)] };
        var roster = Priced(person.WithFixed(Days(-1)), Days(0, 1, 2, 6), weekStarts: DayOfWeek.Sunday);
        Assert.Equal([80, 100, 120, 80], roster.Shifts.Select(shift => shift.Cost));
    }

    [Theory]
    [InlineData(24, 0, 8, 16)]
    [InlineData(0, 48, 0, 24)]
    [InlineData(20, 48, 4, 20)]
    [InlineData(24, 30, 8, 16)]
    [InlineData(8, 24, 0, 0)]
    public void Guaranteed_hours_are_paid_once_by_whichever_least_asks_for_more(
        int aWeek,
        int inAll,
        double first,
        double second
    )
    {
        var person = new Person(
            "Ann",
            new() { WeekMinutes = new(aWeek * Hour, null), Minutes = new(inAll * Hour, null) }
        );
        var roster = Priced(person, Days(0, 1, 7));
        Assert.Equal([first, second], roster.People[0].Weeks.Select(week => week.UnworkedHours));
        Assert.Equal(240 + (10 * (first + second)), roster.Cost());
    }

    [Fact]
    public void Paid_leave_counts_towards_guaranteed_hours_and_is_no_cost_of_the_roster()
    {
        var person = new Person("Ann", new() { WeekMinutes = new(40 * Hour, 40 * Hour) }) { TimeOff = [DayOff(2, 8)] };
        var roster = Priced(person, Days(0, 1, 3, 4), days: 7);
        Assert.Equal(
            new PersonWeek(Made.Monday, 32, 40, 40, 4, 0, 0, 0, LeaveHours: 8, UnworkedHours: 0),
            roster.People[0].Weeks.Single()
        );
        Assert.Equal([Made.Monday.AddDays(2)], roster.People[0].DaysOfTimeOff);
        Assert.Equal(320, roster.Cost());
    }

    [Fact]
    public void A_part_of_a_week_guarantees_that_part_of_its_hours()
    {
        var roster = Priced(new("Ann", new() { WeekMinutes = new(35 * Hour, null) }), Days(0), days: 3);
        Assert.Equal((15, 70), (roster.People[0].Weeks[0].LeastHours, roster.UnworkedCost));
    }

    [Fact]
    public void Requests_and_weekends_are_counted_in_their_weeks()
    {
        var person = new Person("Ann", new())
        {
            Requests = [Wants(-1, null), Wants(5, null), Wants(5, "flat"), Wants(7, null)],
        };
        var weeks = Priced(person, Days(5, 6), weekStarts: DayOfWeek.Sunday).People[0].Weeks;
        Assert.Equal(
            [(1, 1, 1), (0, 0, 1), (0, 0, 0)],
            weeks.Select(week => (week.Weekends, week.RequestsMet, week.RequestsMissed))
        );

        static ShiftRequest Wants(int day, string shift) =>
            new(Made.Monday.AddDays(day), shift, Wants: true, Weight: 1);
    }

    private static Roster Priced(Person person, string[] shifts, int days = 14, DayOfWeek weekStarts = DayOfWeek.Monday)
    {
        var site = new RosterSite(new(Made.Monday, days, 60), Settings with { WeekStarts = weekStarts }, [person]);
        return RosterPricing.Of(site, [site.Place(shifts)], []);
    }
}
