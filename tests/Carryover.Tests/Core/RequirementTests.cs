using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;

namespace Carryover.Tests.Core;

public class RequirementTests
{
    private static readonly double[] Arrivals = [50, 100, 80, 30],
        Rates = [.72, .88, .96, .64];
    private static readonly StaffingRules StudyRules = new() { Target = new(0.75, 450) };
    private static readonly Forecast WorkedExample = Made.Forecast(
        period => period is >= 32 and < 36 ? Arrivals[period - 32] : null,
        period => 900 / Rates[period - 32]
    );

    [Fact]
    public void The_worked_example_has_the_published_average_period_and_carried_customers()
    {
        var average = EffectiveRates.AveragePeriod(WorkedExample, 0, StudyRules);
        double wait = average.MeanWaitSeconds / 900;
        Assert.Equal(84, average.Staff);
        Assert.Equal(0.308, wait, 0.0005);
        double[][] published =
        [
            [41.37, 78.91, 61.60, 25.40],
            [8.73, 8.68, 4.69, 7.27],
            [0, 0, 0, 0],
        ];
        for (int lag = 1; lag <= 3; lag++)
        {
            Assert.Equal(
                published[lag - 1],
                Arrivals.Zip(Rates, (arrivals, rate) => arrivals * EffectiveRates.ShareFrom(lag, wait, 1 / rate)),
                (a, b) => Math.Abs(a - b) <= 0.01
            );
        }
    }

    [Fact]
    public void The_worked_example_has_the_published_rates_and_requirements()
    {
        var effective = StaffRequirements.For(WorkedExample, StaffingMethod.Effective, StudyRules);
        Assert.Equal([8.63, 60.98, 106.67, 48.85], effective.EffectiveArrivals[32..36], (a, b) =>
            Math.Abs(a - b) <= 0.01
        );
        Assert.Equal([14, 72, 114, 80], effective.Required[32..36]);
        Assert.Equal(
            [73, 117, 86, 50],
            StaffRequirements.For(WorkedExample, StaffingMethod.Traditional, StudyRules).Required[32..36]
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(10)]
    public void With_constant_rates_round_the_clock_the_methods_agree_everywhere(int days)
    {
        var forecast = Made.Forecast(_ => 15, _ => 2400, days);
        var effective = StaffRequirements.For(forecast, StaffingMethod.Effective, StudyRules);
        Assert.Equal(
            StaffRequirements.For(forecast, StaffingMethod.Traditional, StudyRules).Required,
            effective.Required
        );
        Assert.All(effective.EffectiveArrivals, arrivals => Assert.Equal(15, arrivals, 1e-6));
        Assert.Equal(0, effective.HoursAfterClosing);
    }

    [Fact]
    public void After_each_opening_the_methods_agree_from_period_k_plus_one()
    {
        var forecast = Made.Forecast(period => period is (>= 32 and < 48) or (>= 52 and < 68) ? 15 : null, _ => 2400);
        int k = (int)(1 + ((EffectiveRates.AveragePeriod(forecast, 0, StudyRules).MeanWaitSeconds + 2400) / 900));
        int[] effective = StaffRequirements.For(forecast, StaffingMethod.Effective, StudyRules).Required;
        int[] traditional = StaffRequirements.For(forecast, StaffingMethod.Traditional, StudyRules).Required;
        Assert.Equal(traditional[(32 + k)..48], effective[(32 + k)..48]);
        Assert.True(effective[32] < traditional[32]);
        Assert.Equal(effective[32..48], effective[52..68]);
    }

    [Fact]
    public void Work_is_conserved_between_open_periods_and_after_closing()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            double?[] arrivals =
            [
                .. Enumerable
                    .Range(0, 192)
                    .Select(period =>
                        period == 0 || random.Next(9) == 0 ? (double?)null : random.Next(3) * random.NextDouble() * 40
                    ),
            ];
            double[] handle = [.. arrivals.Select(_ => 10 + (random.NextDouble() * 4000))];
            var forecast = Made.Forecast(period => arrivals[period], period => handle[period], days: 2);
            var needs = StaffRequirements.For(forecast, StaffingMethod.Effective, StudyRules);
            Assert.Equal(Hours(forecast.Arrivals), Hours(needs.EffectiveArrivals) + needs.HoursAfterClosing, 1e-4);

            double Hours(double[] customers) => customers.Zip(handle, (count, seconds) => count * seconds / 3600).Sum();
        }
    }

    [Fact]
    public void Round_the_clock_the_first_period_receives_the_work_of_the_same_weekdays_eve()
    {
        var forecast = Made.Forecast(period => period == (7 * 96) - 1 ? 100 : 0, _ => 900, days: 9);
        double[] arrivals = StaffRequirements.For(forecast, StaffingMethod.Effective, StudyRules).EffectiveArrivals;
        Assert.True(arrivals[0] > 40);
        Assert.Equal(arrivals[7 * 96], arrivals[0]);
    }

    [Fact]
    public void The_offered_load_rises_after_opening_as_the_infinite_server_queue_does()
    {
        var forecast = Made.Forecast(period => period is >= 32 and < 64 ? 15 : null, _ => 1800);
        double[] arrivals = StaffRequirements.For(forecast, StaffingMethod.OfferedLoad, StudyRules).EffectiveArrivals;

        // The mean over each period of 1 - exp(-t / 2), with t in periods since opening.
        Assert.All(Enumerable.Range(0, 32), t =>
            Assert.Equal(15 * (1 - (2 * (Math.Exp(-t / 2.0) - Math.Exp(-(t + 1) / 2.0)))), arrivals[32 + t], 1e-6)
        );
    }

    [Fact]
    public void Minimum_staff_holds_in_open_periods_only()
    {
        var needs = StaffRequirements.For(
            Made.Forecast(period => period == 5 ? 0 : null, _ => 60),
            StaffingMethod.Effective,
            new() { MinStaff = 2, Shrinkage = 0.2 }
        );
        Assert.Equal((2, 2, 3), (needs.Required[5], needs.Required.Sum(), needs.WithShrinkage.Sum()));
    }
}
