using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Money;

public sealed class TotalCostTests : IDisposable
{
    private static readonly string History = Made.Counts(Made.OfficeHours);

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData(100, 50, 5, 20, 4, 23.4783)]
    [InlineData(37, 13.3, 0.75, 5.83, 6, 4.8706)]
    public async Task A_steady_day_gets_the_staff_and_the_cost_of_the_theory(
        double arrivals,
        double served,
        double wage,
        double waiting,
        int staff,
        double hourlyCost
    )
    {
        var settings = new SiteSettings
        {
            Method = StaffingMethod.TotalCost,
            Shifts = [new("all day", 1440)],
            Wage = wage,
            WaitingCost = waiting,
        };
        var forecast = Made.Forecast(_ => arrivals, _ => 3600 / served, days: 2, minutes: 60);
        var pipeline = new SitePipeline(settings, StreamKey.Of(1), default);
        var staffing = pipeline.Staff(forecast, StaffingMethod.TotalCost);
        var tally = (await pipeline.Simulate(forecast, [staffing], new ThisThread()))[0];

        Assert.All(staffing.ForCustomers, onDuty => Assert.Equal(staff, onDuty));
        var outcome = pipeline.Judge(staffing, tally, pipeline.DutiesOn(forecast)).Outcome("");
        Assert.InRange(outcome.TotalCost().Value / 48, 0.98 * hourlyCost, 1.02 * hourlyCost);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(30)]
    public async Task It_costs_less_than_a_low_and_a_high_target(double waiting)
    {
        var byCost = await Plan($"method: total-cost, waiting_cost: {waiting}");

        Assert.Empty(byCost.Warnings);
        foreach (string target in new[] { "70/20", "90/20" })
        {
            var byTarget = await Plan($"target: {target}, waiting_cost: {waiting}");
            Assert.True(byCost.Outcomes[0].TotalCost() < byTarget.Outcomes[0].TotalCost());
        }
    }

    [Theory]
    [InlineData("verified")]
    [InlineData("effective")]
    public async Task Planning_at_the_cost_that_a_target_implies_gives_about_its_hours(string method)
    {
        string busy = Made.Counts(time => 6 * Made.OfficeHours(time));
        var byTarget = (await Plan($"method: {method}", busy)).Outcomes[0];
        var byCost = (await Plan($"method: total-cost, waiting_cost: {byTarget.ImpliedWaitingCost}", busy)).Outcomes[0];

        Assert.InRange(byCost.ScheduledHours / byTarget.ScheduledHours, 0.96, 1.04);
        Assert.Null(byCost.ImpliedWaitingCost);
    }

    [Fact]
    public async Task Only_a_floor_that_is_set_holds_and_the_status_stays_true()
    {
        var free = await Plan("method: total-cost, waiting_cost: 0.1");
        var held = await Plan("method: total-cost, waiting_cost: 0.1, period_floor: 70%");

        Assert.Equal(Status.BelowTarget, free.Outcomes[0].Status());
        Assert.InRange(free.Outcomes[0].Verdict.WorstPeriod().ServiceLevel, 0, 0.5);
        Assert.InRange(held.Outcomes[0].Verdict.WorstPeriod().ServiceLevel, 0.68, 1);
    }

    [Fact]
    public async Task A_price_on_lost_customers_keeps_them_and_without_one_it_warns()
    {
        var free = await Plan("method: total-cost, waiting_cost: 1, patience: 2m");
        var priced = await Plan("method: total-cost, waiting_cost: 1, patience: 2m, lost_cost: 2");

        Assert.Contains("set lost_cost", Assert.Single(free.Warnings));
        Assert.Empty(priced.Warnings);
        Assert.True(priced.Service.Total.Abandoned < free.Service.Total.Abandoned / 3);
    }

    private Task<SitePlan> Plan(string defaults, string history = null) =>
        _box.Site(history ?? History, $"days: 1\ndefaults: {{{defaults}}}").Plan();
}
