using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Verifying;

namespace Carryover.Tests.Planning;

public sealed class TrialTests
{
    [Theory]
    [InlineData(false, 0, null, null)]
    [InlineData(true, 0, null, null)]
    [InlineData(true, 0.2, 400.0, null)]
    [InlineData(true, 0, 900.0, 3)]
    [InlineData(false, 0.2, null, null)]
    public void Simulating_only_the_days_that_a_change_touches_counts_what_the_heaps_count_for_all(
        bool isRoundTheClock,
        double shrinkage,
        double? patience,
        int? room
    )
    {
        var forecast = Made.Forecast(
            hour => isRoundTheClock || hour % 24 is >= 3 and < 22 ? 6 : null,
            _ => 1500,
            days: 5,
            minutes: 60
        ) with
        {
            Customers = new()
            {
                DayVariation = 0.2,
                PatienceSeconds = patience,
                WaitingRoom = room,
            },
        };
        var rules = new StaffingRules { Shrinkage = shrinkage };
        var trials = new Trials(forecast, rules, 32, keepsCustomers: true, StreamKey.Of(1), default);
        var random = new Random(1);
        int[] staff = [.. forecast.Open.Select(isOpen => isOpen ? 5 : 0)];
        const int Changes = 60;
        for (int change = 0; change < Changes; change++)
        {
            // Most changes are near midnight, where one day bears on the next.
            int period = (24 * random.Next(1, 5)) + random.Next(-5, 5);
            staff[period] = forecast.Open[period] ? random.Next(8) : 0;
            Assert.Equal(OnHeaps(forecast, rules, staff).Periods, trials.With(staff).Periods);
        }

        Assert.InRange(trials.DaysSimulated, 5, Changes * 2);
    }

    private static ServiceTally OnHeaps(Forecast forecast, StaffingRules rules, int[] staff)
    {
        var blocks = TrialBlock.All(forecast, rules.Shrinkage, 32, keepsCustomers: false, StreamKey.Of(1), default);
        return blocks.Select(Tally).Aggregate((sum, block) => sum + block);

        ServiceTally Tally(TrialBlock block)
        {
            var counts = QueueKernel.RunHeaps(
                Enumerable.Range(0, forecast.Timeline.Days).SelectMany(block.CustomersOn),
                StaffLevels.For(forecast, staff, rules.Target.WaitSeconds, block.Absences),
                new(forecast.Timeline.Count, CustomerBatch.FullWidth)
            );
            return ServiceTally.Of(counts, forecast.Timeline, forecast.Open, CustomerBatch.FullWidth);
        }
    }
}
