using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Core.Vectors;
using MathNet.Numerics.Distributions;
using Floats = Carryover.Core.Vectors.Floats<Carryover.Core.Vectors.PortableLanes, System.Numerics.Vector<int>>;
using Lanes = Carryover.Core.Statistics.RandomLanes<Carryover.Core.Vectors.PortableLanes, System.Numerics.Vector<int>>;

namespace Carryover.Tests.Core;

public sealed class VectorDrawTests
{
    private static readonly StreamKey[] Keys = [.. Enumerable.Range(0, 16).Select(lane => StreamKey.Of(lane))];

    [Fact]
    public void The_generator_gives_the_published_sequence()
    {
        // The reference implementation's first words from the state 1, 2, 3, 4.
        Vector<int>[] state = [new(1), new(2), new(3), new(4)];
        var random = Unsafe.As<Vector<int>, Lanes>(ref state[0]);
        uint[] words = [.. Enumerable.Range(0, 6).Select(_ => (uint)random.NextBits()[0])];
        Assert.Equal([641u, 1573767, 3222811527, 3517856514, 836907274, 4247214768], words);
    }

    [Fact]
    public void The_logarithm_agrees_with_the_library()
    {
        var random = new Random(1);
        for (int draw = 0; draw < 20_000; draw++)
        {
            float number = (float)Math.Exp((40 * random.NextDouble()) - 20);
            double expected = -Math.Log(number);
            double actual = Vector.AsVectorSingle(((Floats)number).LogOfPowerOverThis(0).Bits)[0];
            Assert.Equal(expected, actual, tolerance: 3e-7 * Math.Max(1, Math.Abs(expected)));
        }
    }

    [Fact]
    public void Exponential_draws_pass_a_Kolmogorov_Smirnov_test()
    {
        var random = new Lanes(Keys, branch: 0);
        AssertFollows(new Exponential(1), () => random.NextExponential());
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.2)]
    [InlineData(0.9)]
    [InlineData(1.6)]
    public void Volume_factors_pass_one_against_the_gamma_distribution(double variation)
    {
        var random = new Lanes(Keys, branch: 0);
        double shape = 1 / (variation * variation);
        AssertFollows(new Gamma(shape, shape), () =>
            VolumeLanes<PortableLanes, Vector<int>>.Draw(variation, random.NextBranch())
        );
    }

    [Fact]
    public void A_replicate_has_the_same_customers_in_any_vector_and_beside_any_others()
    {
        var forecast = Made.Forecast(hour => hour, _ => 200, minutes: 60) with
        {
            Customers = new()
            {
                DayVariation = 0.3,
                PeriodVariation = [.. Enumerable.Range(0, 24).Select(hour => hour / 15.0)],
                PatienceSeconds = 100,
                ServiceTimes = ServiceTimeShape.Lognormal,
                HandleVariation = 0.7,
            },
        };
        var all = new DayToDraw(Demand.Of(forecast), StreamKey.Of(1), FirstReplicate: 0, Replicates: 16, Day: 0);
        var wide = DrawingLanes<WideLanes, Vector512<int>>.For(all);
        var alone = DrawingLanes<PortableLanes, Vector<int>>.For(all with { FirstReplicate = 11, Replicates = 1 });
        var customers = CustomersOf(wide, lane: 11);
        Assert.InRange(customers.Count, 50, 1000);
        Assert.Equal(customers, CustomersOf(alone, lane: 0));
    }

    private static List<(int, int, int)> CustomersOf(IDrawingLanes[] parts, int lane)
    {
        var batch = new CustomerBatch(0, CustomerBatch.FullWidth, hasPatience: true, expectedRows: 1);
        for (int period = 0; period < 24; period++)
        {
            Array.ForEach(parts, part => part.Fill(batch, period));
            batch.EndOfPeriod();
        }

        return
        [
            .. Enumerable
                .Range(0, batch.Slots)
                .Where(slot => slot % batch.Width == lane && batch.Arrival[slot] != CustomerBatch.Nobody)
                .Select(slot => (batch.Arrival[slot], batch.Service[slot], batch.Patience[slot])),
        ];
    }

    private static void AssertFollows(IContinuousDistribution expected, Func<Floats> draw)
    {
        var sample = new float[1 << 16];
        for (int first = 0; first < sample.Length; first += Vector<float>.Count)
        {
            Vector.AsVectorSingle(draw().Bits).CopyTo(sample, first);
        }

        Array.Sort(sample);
        double distance = sample
            .Select((value, rank) => Math.Abs(expected.CumulativeDistribution(value) - ((rank + 0.5) / sample.Length)))
            .Max();

        // The critical value at one in a thousand.
        Assert.InRange(distance * Math.Sqrt(sample.Length), 0, 1.95);
    }
}
