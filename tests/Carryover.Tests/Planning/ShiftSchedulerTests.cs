using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Tests.Planning;

public class ShiftSchedulerTests
{
    [Fact]
    public void The_200_reference_problems_are_solved_to_their_optima()
    {
        var split = new ShiftType("split", 9 * 60) { Breaks = [new(60, 240, 240)] };
        int[][] problems =
        [
            .. File.ReadLines(Repository.Shared("reference/shift-cover.csv"))
                .Skip(1)
                .Select(line => Array.ConvertAll(line.Split(','), int.Parse)),
        ];
        Assert.Equal(200, problems.Length);
        Assert.All(problems, row =>
        {
            var schedule = ShiftScheduler.Solve(
                Problem(15, period => period is >= 24 and < 96 ? row[period - 23] : null, split)
            );
            Assert.Equal(
                (row[0], row[0] * 8.0, 0.0, 0),
                (schedule.Shifts.Sum(shift => shift.Count), schedule.PaidHours, schedule.Gap, schedule.Uncovered.Length)
            );
        });
    }

    [Fact]
    public void Small_random_problems_cost_what_exhaustive_search_finds()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            int[] need = [.. Enumerable.Range(0, 8).Select(_ => random.Next(3))];
            var (shortCost, longCost) = (random.Next(2, 6), random.Next(3, 8));
            var schedule = ShiftScheduler.Solve(
                Problem(
                    60,
                    hour => hour < 8 ? need[hour] : null,
                    new("short", 180) { Cost = shortCost },
                    new("long", 360) { Cost = longCost, Breaks = [new(60, 60, 180), new(60, 120, 240)] }
                )
            );
            List<(int[] Hours, int Cost)> patterns =
            [
                .. Enumerable.Range(0, 6).Select(start => (Enumerable.Range(start, 3).ToArray(), shortCost)),
            ];
            patterns.AddRange(
                from start in Enumerable.Range(0, 3)
                from first in Enumerable.Range(1, 3)
                from second in Enumerable.Range(2, 3)
                where first < second
                select (Enumerable.Range(start, 6).Except([start + first, start + second]).ToArray(), longCost)
            );
            Assert.Equal((Cheapest(need, patterns, []), 0.0), (schedule.Cost, schedule.Gap));
            Assert.Empty(schedule.Uncovered);
        }
    }

    [Fact]
    public void Of_equally_cheap_schedules_it_takes_one_with_few_shifts() =>
        Assert.Equal(
            [("8h", 3)],
            ShiftScheduler
                .Solve(Problem(15, period => period is >= 36 and < 68 ? 3 : null, [.. ShiftType.Defaults]))
                .Shifts.Select(shift => (shift.Type, shift.Count))
        );

    [Fact]
    public void Shifts_stay_within_opening_hours_unless_none_fits()
    {
        Assert.All(
            ShiftScheduler.Solve(Problem(60, hour => hour is >= 9 and < 14 ? 2 : null, [.. ShiftType.Defaults])).Shifts,
            shift => Assert.InRange(shift.EndMinute, 0, 14 * 60)
        );
        var only = Assert.Single(
            ShiftScheduler.Solve(Problem(60, hour => hour is >= 9 and < 11 ? 2 : null, [.. ShiftType.Defaults])).Shifts
        );
        Assert.Equal((9 * 60, 13 * 60, 2), (only.StartMinute, only.EndMinute, only.Count));
    }

    [Fact]
    public void Half_hour_breaks_are_staggered_within_hourly_periods()
    {
        var type = new ShiftType("day", 480) { Breaks = [new(30, 180, 210, Paid: true)] };
        var schedule = ShiftScheduler.Solve(
            Problem(60, hour => hour is >= 9 and < 17 ? (hour == 12 ? 2 : 4) : null, type) with
            {
                Wage = 10,
            }
        );
        Assert.Equal((4, 320.0, 2), (schedule.Shifts.Sum(shift => shift.Count), schedule.Cost, schedule.OnDuty[12]));
    }

    [Fact]
    public void Periods_that_no_shift_reaches_are_listed_and_the_rest_is_planned()
    {
        var schedule = ShiftScheduler.Solve(
            Problem(
                60,
                hour => hour is >= 8 and < 19 ? 2 : null,
                new ShiftType("day", 480) { Start = new(540, 540), Breaks = [new(60, 240, 240)] }
            )
        );
        Assert.Equal([8, 13, 17, 18], schedule.Uncovered);
        Assert.Equal(14, schedule.PaidHours);
    }

    [Fact]
    public void A_daily_limit_passes_work_to_dearer_shifts_or_leaves_it_short()
    {
        var cheap = new ShiftType("cheap", 240) { Cost = 1, MaxPerDay = 2 };
        Assert.Equal(
            2 + 30,
            ShiftScheduler
                .Solve(Problem(60, hour => hour is >= 8 and < 12 ? 5 : null, cheap, new("dear", 240) { Cost = 10 }))
                .Cost
        );
        var limited = ShiftScheduler.Solve(
            Problem(60, hour => hour is (>= 2 and < 6) or (>= 16 and < 20) ? 2 : null, cheap)
        );
        Assert.Equal((2, 8), (limited.Shifts.Sum(shift => shift.Count), limited.OnDuty.Sum()));
        Assert.NotEmpty(limited.Uncovered);
    }

    [Theory]
    [InlineData("2027-03-27", 7)]
    [InlineData("2027-10-30", 9)]
    [InlineData("2027-06-05", 8)]
    public void A_night_shift_crosses_midnight_and_is_paid_for_its_real_length(string saturday, int hours)
    {
        var timeline = new Timeline(DateOnly.Parse(saturday), 2, 60, "Europe/London");
        var rota = new ShiftType("rota", 480) { Start = new(360, 1320), EveryMinutes = 480 };
        var schedule = ShiftScheduler.Solve(
            new(
                timeline,
                [.. Enumerable.Repeat(true, timeline.Count)],
                [.. Enumerable.Repeat(1, timeline.Count)],
                [rota]
            )
        );
        Assert.Empty(schedule.Uncovered);
        Assert.Equal([8, 8, 8, hours, 8, 8, 8], schedule.Shifts.Select(shift => shift.PaidMinutes / 60));
        Assert.Equal(-120, schedule.Shifts[0].StartMinute);
    }

    [Fact]
    public void With_no_effort_allowed_the_gap_bounds_the_true_optimum()
    {
        var random = new Random(1);
        var runs = Enumerable
            .Range(0, 40)
            .Select(_ =>
            {
                int[] need = [.. Enumerable.Range(0, 48).Select(_ => random.Next(1, 9))];
                var problem = Problem(
                    30,
                    period => period is >= 12 and < 40 ? need[period] : null,
                    new("a", 480) { Cost = 31, Breaks = [new(60, 180, 180)] },
                    new("b", 300) { Cost = 20, Breaks = [new(30, 90, 90)] }
                );
                return (
                    Quick: ShiftScheduler.Solve(problem with { SolverEffort = 0 }),
                    Exact: ShiftScheduler.Solve(problem with { SolverEffort = double.PositiveInfinity })
                );
            })
            .ToList();
        Assert.Contains(runs, run => run.Quick.Gap > 0);
        Assert.All(runs, run =>
            Assert.InRange(run.Exact.Cost, (run.Quick.Cost * (1 - run.Quick.Gap)) - 1e-9, run.Quick.Cost)
        );
        Assert.All(runs, run => Assert.Equal(0, run.Exact.Gap));
    }

    [Theory]
    [InlineData(null, 540, 1020, 720, 780, 450, 1)]
    [InlineData("HasItsLength", 540, 1080, 720, 780, 510, 1)]
    [InlineData("StartsInItsWindow", 570, 1050, 750, 780, 450, 1)]
    [InlineData("TakesEachBreakInItsWindow", 540, 1020, 600, 780, 450, 1)]
    [InlineData("TakesBreaksOneAtATime", 540, 1020, 770, 780, 450, 1)]
    [InlineData("IsPaidForItsRealLength", 540, 1020, 720, 780, 480, 1)]
    [InlineData("KeepsToDailyLimits", 540, 1020, 720, 780, 450, 3)]
    public void The_check_finds_each_broken_rule(
        string rule,
        int start,
        int end,
        int lunch,
        int tea,
        int paid,
        int count
    )
    {
        var type = new ShiftType("day", 480)
        {
            Start = new(480, 600),
            MaxPerDay = 2,
            Breaks = [new(30, 180, 240), new(15, 200, 300, Paid: true)],
        };
        var shift = new ScheduledShift("day", start, end, [new(lunch, lunch + 30), new(tea, tea + 15)], count, paid);
        Assert.Equal(rule is null ? [] : [rule], ScheduleCheck.BrokenRules(Problem(60, _ => 0, type), [shift]));
    }

    private static ShiftProblem Problem(int minutes, Func<int, int?> need, params ShiftType[] types)
    {
        int?[] needs = [.. Enumerable.Range(0, 1440 / minutes).Select(need)];
        return new(
            new Timeline(Made.Monday, 1, minutes),
            [.. needs.Select(staff => staff is not null)],
            [.. needs.Select(staff => staff ?? 0)],
            types
        );
    }

    private static double Cheapest(int[] need, List<(int[] Hours, int Cost)> patterns, Dictionary<string, double> known)
    {
        int first = Array.FindIndex(need, staff => staff > 0);
        return first < 0 ? 0
            : known.TryGetValue(string.Concat(need), out double cost) ? cost
            : known[string.Concat(need)] = patterns
                .Where(pattern => pattern.Hours.Contains(first))
                .Min(pattern =>
                    pattern.Cost
                    + Cheapest(
                        [.. need.Select((staff, hour) => Math.Max(0, staff - (pattern.Hours.Contains(hour) ? 1 : 0)))],
                        patterns,
                        known
                    )
                );
    }
}
