using Carryover.Core.Time;
using Carryover.Planning.Shifts;
using Carryover.Planning.Solving;
using Google.OrTools.Graph;

namespace Carryover.Tests.Planning;

public sealed class SolverTests
{
    [Fact]
    public void Circulations_cost_what_OR_Tools_finds_also_after_their_costs_change()
    {
        var random = new Random(1);
        int solvable = 0;
        for (int round = 0; round < 400; round++)
        {
            int nodes = random.Next(2, 25);
            Arc[] arcs = [.. Enumerable.Range(0, random.Next(1, 6 * nodes)).Select(_ => AnyArc(nodes))];
            var network = new NetworkSimplex(nodes, arcs);
            for (int change = 0; change < 3; change++)
            {
                long[] costs = [.. arcs.Select(_ => (long)random.Next(-4, 9))];
                for (int arc = 0; arc < arcs.Length; arc++)
                {
                    network.SetCost(arc, costs[arc]);
                }

                long? least = LeastCost(nodes, arcs, costs);
                Assert.Equal(least is not null, network.TrySolve(TestContext.Current.CancellationToken));
                if (least is not null)
                {
                    solvable++;
                    long[] flows = [.. arcs.Select((_, arc) => network.FlowIn(arc))];
                    Assert.Equal(least, flows.Zip(costs, (flow, cost) => flow * cost).Sum());
                    Assert.All(arcs.Zip(flows), pair => Assert.InRange(pair.Second, pair.First.Low, pair.First.High));
                    Assert.All(Enumerable.Range(0, nodes), node => Assert.Equal(0, Excess(node, arcs, flows)));
                }
            }
        }

        Assert.InRange(solvable, 300, 1100);

        Arc AnyArc(int nodes)
        {
            int low = random.Next(8) == 0 ? random.Next(3) : 0;
            return new(random.Next(nodes), random.Next(nodes), low, low + random.Next(6));
        }
    }

    [Fact]
    public void A_priced_goal_is_met_for_little_more_than_the_proven_least()
    {
        var random = new Random(2);
        double extra = 0;
        const int Rounds = 30;
        for (int round = 0; round < Rounds; round++)
        {
            int[] need = [.. Enumerable.Range(0, 24).Select(hour => hour is >= 7 and < 21 ? random.Next(2, 7) : 0)];
            var problem = new ShiftProblem(
                new(Made.Monday, 1, 60),
                [.. need.Select(staff => staff > 0)],
                need,
                ShiftType.Defaults
            );
            var part = CoverPart.Split(problem).Single();
            var model = new CoverModel(problem, part, mostOfAShift: 100);
            List<(int Variable, double Gain)> gains = [];
            for (int slot = 0; slot < part.Need.Length; slot++)
            {
                int more = model.Program.AddVariable(0, 3);
                model.AddSpan(more, slot, slot + 1, CoverModel.TakesUp);
                gains.Add((more, random.Next(1, 10)));
            }

            int needed = random.Next(100, 150);
            var asARow = model.Program.WithChoicesAsRows();
            asARow.AddRow(needed, double.PositiveInfinity, gains);
            double least = asARow.CostOf(IntegerSolver.Solve(asARow, effort: 10, default).Values);

            model.Program.AddGoal(needed, gains, penalty: 400);
            int[] values = FlowProgram.From(model.Program, model.Program.Costs(), default).Solve();
            Assert.InRange(gains.Sum(term => term.Gain * values[term.Variable]), needed, double.MaxValue);
            Assert.InRange(model.Program.CostOf(values), least, least + 8);
            extra += model.Program.CostOf(values) / least - 1;
        }

        Assert.InRange(extra / Rounds, 0, 0.02);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Windows_cover_days_round_the_clock_for_about_the_least_cost(bool hasBreaks)
    {
        var random = new Random(3);

        // The clocks go back on the fourth day.
        var timeline = new Timeline(new(2027, 10, 28), 9, 60, "Europe/London");
        int[] need =
        [
            .. Enumerable
                .Range(0, timeline.Count)
                .Select(hour => (int)(8 - (5 * Math.Cos(hour * Math.PI / 12))) + random.Next(3)),
        ];
        ShiftType[] types = [new("short", 240), new("long", 540) { Breaks = hasBreaks ? [new(60, 180, 300)] : [] }];
        var problem = new ShiftProblem(timeline, [.. need.Select(_ => true)], need, types);
        var whole = ShiftScheduler.Solve(problem, TestContext.Current.CancellationToken);
        var inWindows = ShiftScheduler.Solve(
            problem with
            {
                MostDaysAtOnce = 2,
                SolverEffort = 2,
            },
            TestContext.Current.CancellationToken
        );

        Assert.Empty(inWindows.Uncovered);
        Assert.InRange(inWindows.Cost, whole.Cost * (1 - whole.Gap), whole.Cost * 1.01);
        Assert.InRange(inWindows.Cost * (1 - inWindows.Gap), whole.Cost * 0.97, whole.Cost + 1e-6);
    }

    [Fact]
    public void Shifts_with_fixed_breaks_cost_what_OR_Tools_finds()
    {
        var random = new Random(4);
        bool[] open = [.. Enumerable.Range(0, 48).Select(period => period < 36)];
        int solvedWithout = 0;
        for (int round = 0; round < 100; round++)
        {
            ShiftType[] types =
            [
                new("day", 540) { Breaks = [new(60, 240, 240)] },
                .. round % 2 == 0 ? [] : new ShiftType[] { new("part", 300) { Cost = random.Next(500, 800) / 100.0 } },
            ];
            int[] need = [.. open.Select(isOpen => isOpen ? random.Next(9) : 0)];
            var day = new ShiftProblem(new(Made.Monday, 1, 30), open, need, types);
            if (FixedShiftCover.TrySolve(day, CoverPart.Split(day).Single()) is { } shifts)
            {
                // A limit that never binds sends the same problem to the general model.
                var general = ShiftScheduler.Solve(
                    day with
                    {
                        Types = [types[0] with { MaxPerDay = 1000 }, .. types[1..]],
                    },
                    TestContext.Current.CancellationToken
                );
                var schedule = ScheduleCheck.Audit(day, shifts, possibleSaving: 0);
                Assert.Empty(schedule.Uncovered);
                Assert.Equal(general.Cost, schedule.Cost, tolerance: 1e-9);
                solvedWithout++;
            }
        }

        Assert.InRange(solvedWithout, 60, 100);
    }

    [Fact]
    public void Of_equally_cheap_shifts_with_fixed_breaks_the_spare_hours_come_after_the_peak()
    {
        bool[] open = [.. Enumerable.Range(0, 24).Select(hour => hour is >= 6 and < 22)];
        int[] need = [.. Enumerable.Range(0, 24).Select(hour => hour == 12 ? 2 : 0)];
        var day = new ShiftProblem(
            new(Made.Monday, 1, 60),
            open,
            need,
            [new("day", 540) { Breaks = [new(60, 240, 240)] }]
        );
        var shift = Assert.Single(ShiftScheduler.Solve(day, TestContext.Current.CancellationToken).Shifts);
        Assert.Equal((12 * 60, 2), (shift.StartMinute, shift.Count));
    }

    private static long Excess(int node, Arc[] arcs, long[] flows) =>
        arcs.Zip(flows, (arc, flow) => (arc.To == node ? flow : 0) - (arc.From == node ? flow : 0)).Sum();

    private static long? LeastCost(int nodes, Arc[] arcs, long[] costs)
    {
        using var solver = new MinCostFlow();
        long[] lows = [.. arcs.Select(arc => arc.Low)];
        for (int node = 0; node < nodes; node++)
        {
            solver.SetNodeSupply(node, Excess(node, arcs, lows));
        }

        foreach (var (arc, cost) in arcs.Zip(costs))
        {
            solver.AddArcWithCapacityAndUnitCost(arc.From, arc.To, arc.High - arc.Low, cost);
        }

        return solver.Solve() == MinCostFlowBase.Status.OPTIMAL
            ? solver.OptimalCost() + lows.Zip(costs, (low, cost) => low * cost).Sum()
            : null;
    }
}
