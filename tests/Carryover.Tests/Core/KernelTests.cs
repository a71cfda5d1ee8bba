using System.Numerics;
using System.Runtime.Intrinsics;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Core.Time;
using Carryover.Core.Vectors;

namespace Carryover.Tests.Core;

public class KernelTests
{
    private const int Minute = 60_000,
        Period = 15 * Minute,
        Width = CustomerBatch.FullWidth;

    private enum Extras
    {
        None,
        RoomAndPace,
        People,
    }

    [Theory]
    [InlineData(new[] { 1, 1, 1 }, new[] { 1, 20, 2, 20 }, new[] { 1, 21 }, 0)]
    [InlineData(new[] { 0, 1 }, new[] { 5, 5 }, new[] { 15 }, 0)]
    [InlineData(new[] { 1, 3, 3 }, new[] { 0, 20, 1, 20, 2, 20 }, new[] { 0, 15, 15 }, 0)]
    [InlineData(new[] { 2, 1 }, new[] { 0, 20, 1, 25, 16, 5 }, new[] { 0, 1, 26 }, 6)]
    [InlineData(new[] { 0 }, new[] { 0, 10, 1, 10 }, new[] { 15, 25 }, 20)]
    public void Small_cases_worked_out_on_paper(int[] staff, int[] arrivalsAndServices, int[] starts, int overtime)
    {
        Customer[] customers =
        [
            .. arrivalsAndServices.Chunk(2).Select(pair => new Customer(pair[0] * Minute, pair[1] * Minute)),
        ];
        bool[] open = [.. Enumerable.Range(0, 96).Select(period => period < staff.Length)];
        Assert.Equal(
            starts.Select(start => (long?)start * Minute),
            new ReferenceSimulator(open, ReferenceSimulator.Unnamed(staff), Period)
                .Run(customers)
                .Select(visit => visit.Start)
        );

        var counts = QueueKernel.Run(
            Batches([customers], 96, Period, hangUp: false),
            new StaffLevels(15, open, staff, 0),
            new LaneCounts(96, Width)
        );
        var total = ServiceTally.Of(counts, new(Made.Monday, 1, 15), open, replicates: 1).Total;
        Assert.Equal(customers.Zip(starts, (customer, start) => (start * Minute) - customer.Arrival).Sum(), total.Wait);
        Assert.Equal(overtime * Minute, total.Overtime);
    }

    [Theory]
    [InlineData(3, 300, false)]
    [InlineData(3, 300, true)]
    [InlineData(40, 40, false)]
    [InlineData(40, 40, true)]
    [InlineData(400, 2, false)]
    public void Every_kernel_agrees_exactly_with_the_reference(int mostStaff, int trials, bool hangUp)
    {
        int onVectors = Enumerable.Range(0, trials).Count(seed => Agree(new Random(seed), mostStaff, Width, hangUp));
        Assert.True(onVectors > trials / 2, $"only {onVectors} of {trials} cases ran on vectors");
    }

    [Theory]
    [InlineData(3, 200, false)]
    [InlineData(3, 200, true)]
    [InlineData(20, 20, false)]
    [InlineData(20, 20, true)]
    public void They_agree_with_a_waiting_room_and_a_sites_pace(int mostStaff, int trials, bool hangUp)
    {
        int onVectors = Enumerable
            .Range(0, trials)
            .Count(seed => Agree(new Random(seed), mostStaff, Width, hangUp, Extras.RoomAndPace));
        Assert.True(onVectors > trials / 2, $"only {onVectors} of {trials} cases ran on vectors");
    }

    [Theory]
    [InlineData(3, 200, false)]
    [InlineData(3, 200, true)]
    [InlineData(20, 20, true)]
    public void They_agree_where_each_person_has_a_pace(int mostStaff, int trials, bool hangUp) =>
        Assert.All(Enumerable.Range(0, trials), seed =>
            Assert.False(Agree(new Random(seed), mostStaff, Width, hangUp, Extras.People))
        );

    [Fact]
    public void A_service_goes_on_at_the_pace_of_the_period_and_the_person_that_have_it()
    {
        // Twenty minutes of work from minute 5: 5 are done at half pace, and the other 15 at twice or four times it.
        Assert.Equal(10 + 7.5, MinutesTaken(new() { SitePace = [50, 200] }, null));
        Assert.Equal(
            10 + 7.5,
            MinutesTaken(
                new(),
                new(
                    [50, 200],
                    [
                        [0],
                        [1],
                    ]
                )
            )
        );
        Assert.Equal(
            10 + 3.75,
            MinutesTaken(
                new() { SitePace = [100, 200] },
                new(
                    [50, 200],
                    [
                        [0],
                        [1],
                    ]
                )
            )
        );

        static double MinutesTaken(CustomerModel model, Lineup lineup)
        {
            var customers = Batches(
                [
                    [new(5 * Minute, 20 * Minute)],
                ],
                2,
                Period,
                hangUp: false
            );
            var levels = new StaffLevels(15, [true, true], [1, 1], 0, null, model, lineup);
            return (double)QueueKernel.Run(customers, levels, new LaneCounts(2, Width)).Busy.Sum() / Minute;
        }
    }

    [Fact]
    public void Thousands_of_staff_agree_too() =>
        Assert.False(Agree(new Random(1), mostStaff: 5000, lanes: 1, hangUp: false));

    [Fact]
    public void A_backlog_of_months_passes_from_the_vectors_to_the_heap()
    {
        Customer[] customers = [.. Enumerable.Range(0, 100).Select(index => new Customer(index, 86_400_000))];
        var counts = QueueKernel.Run(
            Batches([customers], 2, Period, hangUp: false),
            new StaffLevels(15, [true, true], [1, 1], 0),
            new LaneCounts(2, Width)
        );
        Assert.Equal(4950L * (86_400_000 - 1), counts.Wait[0]);
    }

    /// <summary>Returns whether the vector kernels took the case.</summary>
    private static bool Agree(Random random, int mostStaff, int lanes, bool hangUp, Extras extras = Extras.None)
    {
        // Coarse times make ties between arrivals, departures and period ends common.
        int periods = mostStaff > 100 ? 5 : random.Next(1, 14),
            grain = random.Next(2) == 0 ? 1 : Minute,
            waitLimitMs = random.Next(4) * Minute;
        bool[] open = [.. Enumerable.Range(0, periods).Select(_ => random.Next(6) > 0)];
        int[] staff =
        [
            .. open.Select(
                (isOpen, period) =>
                    !isOpen || random.Next(8) == 0 ? 0
                    : period == 1 ? mostStaff
                    : random.Next(mostStaff + 1)
            ),
        ];
        Customer[][] customers =
        [
            .. Enumerable
                .Range(0, lanes)
                .Select(_ =>
                    Enumerable
                        .Range(0, periods)
                        .Where(period => open[period])
                        .SelectMany(period =>
                            Enumerable
                                .Range(0, random.Next((mostStaff * 3 / 2) + 2))
                                .Select(_ => new Customer(
                                    ((long)period * Period) + Draw(Period),
                                    Draw(2 * Period),
                                    Draw(2 * Period)
                                ))
                        )
                        .OrderBy(customer => customer.Arrival)
                        .ToArray()
                ),
        ];
        var expected = new LaneCounts(periods, Width);
        // In half of the cases people are away, so that each lane has a staffing of its own.
        var absences = Absences.For(
            random.Next(2) * 0.3,
            new Timeline(Made.Monday, 1, 15),
            StreamKey.Of(random.Next()),
            0
        );
        int[][] serving = [.. staff.Select(onDuty => Enumerable.Repeat(onDuty, Width).ToArray())];
        for (int period = 0; period < periods; period++)
        {
            absences?.Serving(period, staff[period], serving[period]);
        }

        var model = extras == Extras.None ? CustomerModel.Textbook : DrawModel(random, periods, mostStaff);
        var lineup = extras == Extras.People ? DrawLineup(random, periods, people: mostStaff + 2) : null;
        for (int lane = 0; lane < lanes; lane++)
        {
            int[] counts = [.. serving.Select(period => period[lane])];
            int[][] people = lineup is null ? ReferenceSimulator.Unnamed(counts) : InTurns(lineup, counts, lane);
            var reference = new ReferenceSimulator(open, people, Period)
            {
                HangUp = hangUp,
                Room = model.WaitingRoom,
                PaceOfPeriod = period => model.SitePace?[period] ?? 100,
                PaceOfPerson = person => person < lineup?.Paces.Length ? lineup.Paces[person] : model.TeamPace,
                Stranger = lineup?.Paces.Length ?? 0,
            };
            reference.Count(customers[lane], waitLimitMs, expected, lane);
        }

        var (batches, levels, actual) = (
            Batches(customers, periods, Period, hangUp),
            new StaffLevels(15, open, staff, waitLimitMs / 1000, absences, model, lineup),
            new LaneCounts(periods, Width)
        );
        AssertSame(expected, QueueKernel.RunHeaps(batches, levels, actual));
        AssertSame(expected, QueueKernel.Run(batches, levels, actual));
        return Check(QueueKernel.VectorsOf<WideLanes, Vector512<int>>(actual))
            & Check(QueueKernel.VectorsOf<PortableLanes, Vector<int>>(actual));

        int Draw(int below) => random.Next(below / grain) * grain;

        bool Check(IVectorKernel[] kernels)
        {
            actual.Clear();
            bool ran =
                QueueKernel.TryBegin(levels, kernels) && batches.All(batch => QueueKernel.TryRun(batch, kernels));
            AssertSame(expected, ran ? actual : expected);
            return ran;
        }
    }

    /// <summary>Round paces keep the ties that coarse times make.</summary>
    private static int DrawPace(Random random) => random.GetItems([50, 100, 100, 200, random.Next(30, 300)], 1)[0];

    private static CustomerModel DrawModel(Random random, int periods, int mostStaff) =>
        new()
        {
            WaitingRoom = random.Next(4) == 0 ? null : random.Next(mostStaff + 2),
            SitePace = random.Next(3) == 0 ? null : [.. Enumerable.Range(0, periods).Select(_ => DrawPace(random))],
            TeamPace = random.Next(2) == 0 ? 100 : DrawPace(random),
        };

    private static Lineup DrawLineup(Random random, int periods, int people) =>
        new(
            [.. Enumerable.Range(0, people).Select(_ => DrawPace(random))],
            [
                .. Enumerable
                    .Range(0, periods)
                    .Select(_ => Enumerable.Range(0, people).Where(_ => random.Next(3) > 0).ToArray()),
            ]
        );

    /// <summary>Those on duty, turned by the period and the lane, and then people without names.</summary>
    private static int[][] InTurns(Lineup lineup, int[] counts, int lane) =>
        [
            .. lineup.OnDuty.Select(
                (onDuty, period) =>
                {
                    int turn = (period + (lane * onDuty.Length / Width)) % Math.Max(1, onDuty.Length);
                    int[] all =
                    [
                        .. onDuty[^turn..],
                        .. onDuty[..^turn],
                        .. Enumerable.Range(lineup.Paces.Length, counts[period]),
                    ];
                    return all.Take(counts[period]).Order().ToArray();
                }
            ),
        ];

    private static void AssertSame(LaneCounts expected, LaneCounts actual)
    {
        Assert.Equal(expected.Arrived, actual.Arrived);
        Assert.Equal(expected.InTime, actual.InTime);
        Assert.Equal(expected.Abandoned, actual.Abandoned);
        Assert.Equal(expected.TurnedAway, actual.TurnedAway);
        Assert.Equal(expected.Wait, actual.Wait);
        Assert.Equal(expected.Work, actual.Work);
        Assert.Equal(expected.Busy, actual.Busy);
        Assert.Equal(expected.Overtime, actual.Overtime);
    }

    private static List<CustomerBatch> Batches(Customer[][] lanes, int periods, int periodMs, bool hangUp) =>
        [
            .. Enumerable
                .Range(0, periods)
                .Chunk(3)
                .Select(chunk =>
                {
                    var batch = new CustomerBatch(chunk[0], Width, hangUp, expectedRows: 1);
                    foreach (int period in chunk)
                    {
                        foreach (var (lane, customers) in lanes.Index())
                        {
                            foreach (
                                var (nth, customer) in customers
                                    .Where(customer => customer.Arrival / periodMs == period)
                                    .Index()
                            )
                            {
                                batch.Set(
                                    lane,
                                    nth,
                                    (int)(customer.Arrival % periodMs),
                                    customer.Service,
                                    customer.Patience
                                );
                            }
                        }

                        batch.EndOfPeriod();
                    }

                    return batch;
                }),
        ];
}
