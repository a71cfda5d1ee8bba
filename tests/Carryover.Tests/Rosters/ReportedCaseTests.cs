using Carryover.Contracts;
using Carryover.Jobs;
using Carryover.Planning.Rosters;

namespace Carryover.Tests.Rosters;

/// <summary>
/// Cases that users of other roster tools have reported, read from files as a planner would bring them.
/// </summary>
public sealed class ReportedCaseTests : IDisposable
{
    private const string Days = "09:00-17:00";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_night_that_runs_into_a_day_off_is_not_theirs()
    {
        var roster = Fill("{}", people: 1, [(0, "22:00-06:00")], timeOff: "P0,2027-03-23,2027-03-23,");
        Assert.Equal("open", Who(roster));
    }

    [Fact]
    public void A_night_and_the_day_that_starts_as_it_ends_are_never_one_persons()
    {
        (int, string)[] shifts = [(0, "22:00-08:30"), (1, "08:30-17:00")];
        Assert.Single(Fill("{}", people: 1, shifts).Shifts, shift => shift.Person is null);
        Assert.Equal([0, 1], Fill("{}", people: 2, shifts).Shifts.Select(shift => shift.Person).Order());
    }

    [Theory]
    [InlineData("13:00-21:00", "P0 P0")]
    [InlineData("13:15-21:15", "open P0")]
    public void The_day_before_a_pinned_shift_ends_in_time_for_the_rest(string before, string expected) =>
        Assert.Equal(
            expected,
            Who(Fill("{rest: 11h}", people: 1, [(0, before), (1, "08:00-16:00")], pinned: [(1, "08:00-16:00")]))
        );

    [Fact]
    public void After_five_days_before_the_plan_the_first_is_off() =>
        Assert.Equal("open P0", Who(Fill("{days_running: 5}", people: 1, Daily(0, 2), pinned: Daily(-5, 5))));

    [Fact]
    public void One_person_with_five_days_running_leaves_one_of_seven_open()
    {
        var roster = Fill("{days_running: 5}", people: 1, Daily(0, 7));
        Assert.Single(roster.Shifts, shift => shift.Person is null);
        Assert.Equal((100, 100), (roster.Score, roster.LowerBound));
    }

    [Fact]
    public void With_two_needed_and_one_employed_one_is_open_and_it_says_what_would_help()
    {
        var roster = Fill("{}", people: 1, [(5, "17:00-21:00"), (5, "17:00-21:00")]);
        Assert.Equal("P0 open", Who(roster));
        Assert.Contains("one more person with the contract 'c' on Saturday evenings", Assert.Single(roster.Warnings));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("{week_hours: 40}")]
    public void Twelve_shifts_among_seven_are_two_each_for_five(string contract)
    {
        // Unlike wages would give the cheapest all that they can take.
        var roster = Fill(contract, people: 7, Daily(0, 12), defaults: "{roster_weights: {fairness: 1}}");
        Assert.Equal(
            [1, 1, 2, 2, 2, 2, 2],
            roster.People.Select(person => person.Weeks.Sum(week => week.Shifts)).Order()
        );
    }

    [Fact]
    public void Paid_leave_counts_towards_the_weeks_hours_and_a_day_unavailable_does_not()
    {
        var roster = Fill(
            "{week_hours: 40-40}",
            people: 1,
            Daily(0, 7),
            timeOff: "P0,2027-03-23,2027-03-23,8\nP0,2027-03-25,2027-03-25,"
        );
        Assert.Equal((32, 0), (roster.People[0].Weeks[0].PaidHours, roster.UnworkedCost));
    }

    [Theory]
    [InlineData(4, "P0 P0")]
    [InlineData(5, "P0 open")]
    public void The_night_on_which_the_clocks_go_forward_is_an_hour_short_of_rest(int day, string expected)
    {
        var roster = Fill(
            "{rest: 11h}",
            people: 1,
            [(day, "14:00-22:00"), (day + 1, "09:00-17:00")],
            pinned: [(day, "14:00-22:00")],
            defaults: "{timezone: Europe/London}"
        );
        Assert.Equal(expected, Who(roster));
    }

    [Fact]
    public void Rules_that_contradict_each_other_are_named_with_their_person()
    {
        var roster = Fill("{week_hours: 35-40, week_days: 3, rest: 11h}", people: 1, Daily(0, 7));
        Assert.Contains(roster.Warnings, warning =>
            warning.StartsWith("P0: week_hours and week_days cannot", StringComparison.Ordinal)
        );
        Assert.Equal((24, 11), (roster.People[0].Weeks[0].PaidHours, roster.People[0].Weeks[0].UnworkedHours));
    }

    private static (int, string)[] Daily(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(day => (day, Days))];

    private static string Who(Roster roster) =>
        string.Join(' ', roster.Shifts.Select(shift => shift.Person is { } index ? roster.People[index].Name : "open"));

    private static string Rows(IEnumerable<(int Day, string Times)> shifts, string last) =>
        string.Concat(
            shifts.Select(shift =>
                $"\n{new DateOnly(2027, 3, 22).AddDays(shift.Day):yyyy-MM-dd},{shift.Times.Replace('-', ',')},{last}"
            )
        );

    private Roster Fill(
        string contract,
        int people,
        (int, string)[] shifts,
        string timeOff = null,
        (int, string)[] pinned = null,
        string defaults = "{}"
    )
    {
        var request = new JobRequest(RosterJob.Kind, [], new Dictionary<string, string>())
            .With("settings", _box.Input("plan.yaml", $"contracts: {{c: {contract}}}\ndefaults: {defaults}"))
            .With("shift_list", _box.Input("shifts.csv", "date,start,end,count" + Rows(shifts, "1")))
            .With(
                "people",
                _box.Input(
                    "people.csv",
                    "person,contract,wage"
                        + string.Concat(Enumerable.Range(0, people).Select(index => $"\nP{index},c,{10 + index}"))
                )
            )
            .With("time_off", timeOff is null ? null : _box.Input("off.csv", "person,start,end,paid_hours\n" + timeOff))
            .With(
                "fixed",
                pinned is null ? null : _box.Input("fixed.csv", "date,start,end,person" + Rows(pinned, "P0"))
            );
        return Rostering.Fill(Payload.Unpack<GivenShiftsTask>(RosterJob.Kind.Prepare(request).Inputs[0]), default);
    }
}
