using Carryover.Planning.Rosters;
using Carryover.Planning.Rosters.Checking;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Rosters;

/// <summary>The search, judged by the separate checker and by trying every roster.</summary>
public sealed class RosterSearchTests
{
    private const int Many = 60;
    private static readonly DateOnly Monday = new(2027, 1, 4);

    // Pinned shifts, earlier days, time off and clock changes are drawn too.
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void On_random_contracts_no_rule_is_broken(int half)
    {
        int worked = 0;
        foreach (int seed in Enumerable.Range(Many * half, Many))
        {
            var task = RandomSite.Of(seed, people: 4, days: 1 + (seed * 7 % 20));
            var site = new RosterSite(task.Timeline, task.Settings, task.People, isFromAList: true);
            var roster = Rostering.Fill(task, default);
            foreach (var (index, person) in task.People.Index())
            {
                var shifts = roster.Shifts.Where(shift => shift.Person == index).Select(shift => shift.Shift).ToList();
                bool isNamed = roster.Warnings.Any(warning =>
                    warning.StartsWith(person.Name, StringComparison.Ordinal)
                );
                var breaches = RosterCheck.Of(site, person, shifts).Where(breach => !(isNamed && breach.IsOfALeast));
                Assert.Empty(breaches.Select(breach => $"seed {seed}: {breach}"));
                worked += shifts.Count;
            }
        }

        Assert.InRange(worked, 500, int.MaxValue);
    }

    [Fact]
    public void On_tiny_sites_the_roster_is_the_best_there_is_and_then_the_cheapest()
    {
        int compared = 0;
        foreach (int seed in Enumerable.Range(1000, Many))
        {
            var task = RandomSite.Of(seed, people: 2, days: 4 + (seed % 2));
            if (BestOfAll(task) is var (score, cost))
            {
                var roster = Rostering.Fill(task with { Settings = task.Settings with { SolverEffort = 1 } }, default);
                Assert.Equal((seed, score, Math.Round(cost, 2)), (seed, roster.Score, Math.Round(roster.Cost(), 2)));
                Assert.InRange(roster.LowerBound!.Value, 0, score);
                compared++;
            }
        }

        Assert.InRange(compared, 25, Many);
    }

    [Fact]
    [Acceptance]
    public void People_drawn_around_a_roster_cover_its_requirements_for_at_most_two_percent_more()
    {
        foreach (int seed in Enumerable.Range(0, 50))
        {
            var known = KnownRoster.Of(seed);
            var site = new RosterSite(known.Task.Timeline, known.Task.Settings, known.Task.People);
            Assert.Empty(
                site.People.Zip(known.Shifts).SelectMany(pair => RosterCheck.Of(site, pair.First, pair.Second))
            );

            // A tenth of the usual effort keeps the test short, and makes it harder.
            var found = Rostering.Cover(
                known.Task with
                {
                    Settings = known.Task.Settings with { SolverEffort = 0.1 },
                },
                default
            );
            Assert.Equal((seed, 0, 0), (seed, found.Schedule.Uncovered.Length, found.Warnings.Count));
            Assert.InRange(found.Schedule.Cost, found.Roster!.LowerBound ?? 0, 1.02 * known.Cost);
            Assert.InRange(found.Roster.LowerBound ?? 0, 0, known.Cost);
        }
    }

    [Fact]
    public void Shifts_are_chosen_for_the_people_that_there_are()
    {
        // One shift of eight hours is the cheapest cover, but nobody may work it.
        ShiftType[] types = [new("long", 480) { Cost = 7 }, new("short", 240)];
        var half = new Contract { DayMinutes = 240 };
        var found = Cover(new() { Shifts = types }, [new("A", half), new("B", half)], hour =>
            hour is >= 9 and < 17 ? 1 : 0
        );
        Assert.Equal(["short", "short"], found.Schedule.Shifts.Select(shift => shift.Type));
        Assert.Empty(found.Schedule.Uncovered);
    }

    [Fact]
    public void Guaranteed_hours_go_where_most_are_needed()
    {
        var owed = new Contract { Minutes = new(240, 240) };
        Person[] people = [.. Enumerable.Range(0, 11).Select(index => new Person($"P{index}", owed))];
        var found = Cover(new() { Shifts = [new("short", 240)] }, people, hour => hour switch
            {
                >= 9 and < 13 => 1,
                >= 13 and < 17 => 9,
                _ => 0,
            });
        Assert.Equal([1, 1, 1, 1, 10, 10, 10, 10], found.Schedule.OnDuty[9..17]);
    }

    [Fact]
    public void A_skill_stays_on_duty_through_breaks_and_a_limit_on_shifts_holds()
    {
        ShiftType[] types = [new("day", 480) { Breaks = [new(60, 180, 240)], MaxPerDay = 3 }];
        Person[] people =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(index => new Person($"P{index}", new())
                {
                    Wage = 1 + index,
                    Skills = index >= 4 ? ["key"] : [],
                }),
        ];
        var found = Cover(new() { Shifts = types, Needs = [new("key", null, 1)] }, people, hour =>
            hour is >= 9 and < 17 ? 3 : 0
        );
        Assert.Equal([0, 4, 5], found.Roster!.Shifts.Select(shift => shift.Person!.Value).Order());
        Assert.Equal(
            2,
            found.Roster.Shifts.Where(shift => shift.Person >= 4).DistinctBy(shift => shift.Shift.Breaks[0]).Count()
        );
        Assert.Contains("max", Assert.Single(found.Warnings));
    }

    [Fact]
    public void Overtime_is_worked_only_where_it_is_the_cheaper()
    {
        double HoursOfTheFirst(double pay)
        {
            Person[] people =
            [
                new("A", new() { Overtime = new(240, pay) }) { Wage = 10 },
                new("B", new()) { Wage = 14 },
            ];
            return Cover(new() { Shifts = [new("short", 240), new("long", 480)] }, people, hour =>
                hour is >= 9 and < 17 ? 1 : 0
            )
                .Roster!.People[0]
                .Weeks[0]
                .PaidHours;
        }

        Assert.Equal((8, 4), (HoursOfTheFirst(1.25), HoursOfTheFirst(1.5)));
    }

    private static Staffing Cover(SiteSettings settings, Person[] people, Func<int, int> neededAt)
    {
        int[] needed = [.. Enumerable.Range(0, 24).Select(neededAt)];
        return Rostering.Cover(
            new("site", settings, new(Monday, 1, 60), Array.ConvertAll(needed, staff => staff > 0), needed, people, 1),
            default
        );
    }

    /// <summary>For two people; null if the rules of either allow nothing.</summary>
    private static (double Score, double Cost)? BestOfAll(GivenShiftsTask task)
    {
        var site = new RosterSite(task.Timeline, task.Settings, task.People, isFromAList: true);
        var given = task.Shifts.Select(site.Place).ToList();
        var (openWeight, extraWeight, _) = task.Settings.RosterWeights;
        IEnumerable<int[]> lines =
        [
            [],
        ];
        foreach (
            var day in given.Index().GroupBy(shift => task.Timeline.DayAt(shift.Item.StartMinute), shift => shift.Index)
        )
        {
            lines = lines.SelectMany(line => day.Select(shift => (int[])[.. line, shift]).Append(line)).ToList();
        }

        var both =
            from first in Allowed(0)
            from second in Allowed(1)
            let faults = given.Select(
                (shift, index) =>
                    shift.Count - (first.Line.Contains(index) ? 1 : 0) - (second.Line.Contains(index) ? 1 : 0)
            )
            select (
                first.Missed + second.Missed + faults.Sum(lack => lack > 0 ? lack * openWeight : -lack * extraWeight),
                first.Cost + second.Cost
            );
        return both.Cast<(double, double)?>().Min();

        List<(int[] Line, double Missed, double Cost)> Allowed(int index)
        {
            var person = task.People[index];
            var alone = new RosterSite(task.Timeline, task.Settings, [person], isFromAList: true);
            List<(int[], double, double)> allowed = [];
            foreach (int[] line in lines)
            {
                var shifts = Array.ConvertAll(line, shift => given[shift] with { Count = 1 });
                if (RosterCheck.Of(site, person, shifts).Count == 0)
                {
                    var missed = person.Requests.Where(request =>
                        !request.IsMetBy(
                            shifts
                                .FirstOrDefault(shift =>
                                    task.Timeline.DayAt(shift.StartMinute) == site.DayOf(request.Date)
                                )
                                ?.Type
                        )
                    );
                    allowed.Add(
                        (line, missed.Sum(request => request.Weight), RosterPricing.Of(alone, [shifts], []).Cost())
                    );
                }
            }

            return allowed;
        }
    }
}
