using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;
using Carryover.Core.Requirements;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Planning;

public sealed class MoneyFormulaTests : IDisposable
{
    private const double Hour = 3600;

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData(3.7, 1.33, 0.75, 5.83, 6, 5.1071, 4.8706, 5.3508)]
    [InlineData(100, 50, 5, 20, 4, 32.7778, 23.4783, 25.7960)]
    public void Total_costs_are_the_textbooks(
        double arrivals,
        double serviceRate,
        double wage,
        double waiting,
        int best,
        double withOneFewer,
        double least,
        double withOneMore
    )
    {
        var queue = new SteadyState(arrivals / Hour, Hour / serviceRate);
        var formula = new LeastCost(new(waiting, 0), [wage], [0], new());
        Assert.Equal(best, formula.In(0, queue).Staff);
        Assert.Equal(
            [withOneFewer, least, withOneMore],
            Enumerable.Range(best - 1, 3).Select(staff => Math.Round(formula.HourlyCost(queue, staff, wage), 4))
        );
    }

    [Theory]
    [InlineData("waiting_cost: 0.1", 103)]
    [InlineData("waiting_cost: 1", 108)]
    [InlineData("waiting_cost: 10", 117)]
    [InlineData("waiting_cost: 100", 126)]
    [InlineData("waiting_cost: 100, wage: 10", 117)]
    [InlineData("waiting_cost: 10, pay: [{when: 24h, rate: 1000%}]", 108)]
    [InlineData("waiting_cost: 10, shrinkage: 90%", 108)]
    [InlineData("waiting_cost: 1, min_staff: 111", 111)]
    [InlineData("waiting_cost: 1, max_occupancy: 80%", 125)]
    [InlineData("lost_cost: 0.5, waiting_room: 0, min_staff: 1", 1)]
    public void A_load_of_100_is_staffed_by_what_waiting_costs(string settings, int staff)
    {
        var forecast = Made.Forecast(_ => 100, _ => Hour, minutes: 60);
        Assert.All(Requirements(forecast, $"method: total-cost, {settings}").Required, each =>
            Assert.Equal(staff, each)
        );
    }

    [Fact]
    public void The_search_finds_what_trying_every_number_does()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 400; trial++)
        {
            var rules = new StaffingRules
            {
                PatienceSeconds = random.Next(2) == 0 ? null : Between(10, 3000),
                WaitingRoom = random.Next(2) == 0 ? null : random.Next(20),
                MaxOccupancy = random.Next(4) == 0 ? 0.8 : 1,
            };
            var queue = rules.Queue(Between(0.1, 60) / 300, handleSeconds: 300);
            int least = random.Next(3);
            var formula = new LeastCost(new(Between(0.01, 50), Between(0.001, 5)), [1], [least], rules);
            int byTrying = Enumerable.Range(least, 150).MinBy(staff => formula.HourlyCost(queue, staff, wage: 1));
            Assert.Equal(byTrying, formula.In(0, queue).Staff);
        }

        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }

    [Fact]
    public void Those_turned_away_and_those_who_hang_up_cost_alike()
    {
        var formula = new LeastCost(new(WaitingHour: 7, Lost: 3), [], [], new());
        var full = new SteadyState(50 / Hour, Hour / 10) { WaitingRoom = 2 };
        Assert.Equal(
            4 + (50 * ((3 * 0.293543) + (7 * 0.023269 * (1 - 0.293543)))),
            formula.HourlyCost(full, 4, 1),
            1e-3
        );
        var impatient = new SteadyState(200 / Hour, 180) { PatienceSeconds = 300 };
        Assert.Equal(14 + (200 * 0.013984 * (3 + (7 * 300 / Hour))), formula.HourlyCost(impatient, 14, 1), 1e-3);
    }

    [Fact]
    public void A_lost_cost_counts_the_hang_ups_that_only_the_history_shows()
    {
        var patient = Made.Forecast(_ => 100, _ => 360, minutes: 60);
        var impatient = patient with { Customers = new() { PatienceSeconds = 60 } };
        const string Waiting = "method: total-cost, waiting_cost: 1";
        Assert.Equal(Requirements(patient, Waiting).Required, Requirements(impatient, Waiting).Required);
        Assert.True(
            Requirements(impatient, $"{Waiting}, lost_cost: 5").Required[0]
                > Requirements(patient, $"{Waiting}, lost_cost: 5").Required[0]
        );
    }

    [Fact]
    public void Work_is_carried_over_by_the_wait_of_least_cost_and_not_by_the_targets()
    {
        var forecast = Made.Forecast(period => period is >= 36 and < 68 ? 20 : null, _ => 600);
        double First(string settings) =>
            Requirements(forecast, $"method: total-cost, {settings}").EffectiveArrivals[36];
        Assert.Equal(First("waiting_cost: 1, target: 50/5m"), First("waiting_cost: 1, target: 99/1"));
        Assert.InRange(First("waiting_cost: 1000"), 13.3, 20 * 2 / 3.0);
        Assert.InRange(First("waiting_cost: 0.1"), 0, 10);
    }

    [Fact]
    public void Productivity_divides_each_periods_own_arrivals_and_rounds_up()
    {
        double?[] arrivals = [null, 0, 0.1, 2.1, 2.11, 21];
        var forecast = Made.Forecast(arrivals.ElementAtOrDefault, _ => Hour);
        var needs = Requirements(forecast, "method: productivity, per_staff_hour: 2.8, shrinkage: 50%");
        Assert.Equal([0, 0, 1, 3, 4, 30], needs.Required[..6]);
        Assert.Equal(60, needs.WithShrinkage[5]);
        Assert.Equal(
            [0, 2, 2, 3],
            Requirements(forecast, "method: productivity, per_staff_hour: 2.8, min_staff: 2").Required[..4]
        );
    }

    [Theory]
    [InlineData("method: total-cost, waiting_cost: 1")]
    [InlineData("method: productivity, per_staff_hour: 1")]
    public void More_staff_than_the_limit_is_an_error(string settings) =>
        Assert.Throws<PlanningException>(() =>
            Requirements(Made.Forecast(_ => 30_000, _ => Hour, minutes: 60), settings)
        );

    [Theory]
    [InlineData("defaults: {waiting_cost: -5}", "line 1", "cannot be negative")]
    [InlineData("sites:\n  York: {lost_cost: 20%}", "line 2", "not a share")]
    [InlineData("defaults: {per_staff_hour: 0}", "line 1", "a number from 0.01")]
    [InlineData("defaults: {pay: [{when: 24h, rate: 50%}]}", "line 1", "time and a half is 150%")]
    [InlineData("defaults: {pay: 150%}", "line 1", "needs its times and its rate")]
    [InlineData("defaults: {method: total-cost}", "line 1", "needs waiting_cost")]
    [InlineData("defaults: {method: total-cost, waiting_cost: 0}", "line 1", "above 0")]
    [InlineData("defaults: {method: total-cost, lost_cost: 5}", "line 1", "enough only with a waiting_room")]
    [InlineData(
        "defaults: {method: total-cost}\nsites: {York: {waiting_cost: 5}}",
        "line 1",
        "for 'Leeds', the method"
    )]
    [InlineData("days: 1\nsites: {Leeds: {method: productivity}}", "line 2", "needs per_staff_hour")]
    public void A_bad_or_missing_figure_is_named_with_its_place(string yaml, string place, string cause)
    {
        string message = Assert.Throws<InputException>(() => Read(yaml).For("Leeds")).Message;
        Assert.Contains($"plan.yaml, {place}", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("sites: {Leeds: {waiting_cost: 5}}")]
    [InlineData("sites: {Leeds: {lost_cost: 5, waiting_room: 0}}")]
    [InlineData("sites: {Leeds: {lost_cost: 5, patience: 3m}}")]
    public void A_site_may_give_what_the_default_method_needs(string yaml) =>
        Assert.NotNull(Read($"defaults: {{method: total-cost}}\n{yaml}").For("Leeds").CustomerCosts());

    [Fact]
    public async Task A_rule_of_thumb_is_simulated_beside_the_other_methods_and_needs_its_figure_before_any_work()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours, days: 14));
        string[] plan = ["plan", "history.csv", "--method", "productivity", "--days", "1", "--shifts", "none"];
        var refused = await _box.Run(plan);
        Assert.Contains("--method: the method productivity needs per_staff_hour", refused.Error);
        Assert.Equal(2, refused.Code);

        await _box.Run([.. plan, "--per-staff-hour", "20"]);
        var rows = _box.Csv("out/summary.csv").DistinctBy(row => row["method"]).ToDictionary(row => row["method"]);
        Assert.Equal(23, rows["productivity"].Number("scheduled_hours"));
        Assert.True(rows["productivity"].Number("service_level") < rows["effective"].Number("service_level") / 2);
    }

    private static StaffRequirements Requirements(Forecast forecast, string yaml)
    {
        var settings = new SiteSettings().With(Yaml.Parse("plan.yaml", $"{{{yaml}}}"));
        return SitePipeline.For("site", settings, 1, default).RequirementsAlone(forecast).Needs;
    }

    private PlanSettings Read(string yaml) => new(_box.Input("plan.yaml", yaml), new Dictionary<string, string>());
}
