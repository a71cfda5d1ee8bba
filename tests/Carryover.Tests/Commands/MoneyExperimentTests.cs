using Carryover.Core.Text;
using Carryover.Input.Experiments;

namespace Carryover.Tests.Commands;

public sealed class MoneyExperimentTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("total-cost", "total_cost", -1)]
    [InlineData("waiting-room", "service_level", +1)]
    public async Task Effective_rates_pay_in_a_small_run_of_the_example(string example, string response, int sign)
    {
        string design = File.ReadAllText(Repository.At($"examples/{example}.yaml"))
            .Replace("[6, 3, 1.5, 0.75]", "0.75")
            .Replace("[0.15, 0.3]", "0.3")
            .Replace("[low, high]", "high");
        var run = await _box.Ok("experiment", _box.Write("design.yaml", design), "--replicates", "3");
        Assert.Contains("turned away", run.Output);
        var byRoom = _box.Csv("out/differences.csv")
            .Where(row => row["factor"] == "waiting_room" && row["response"] == response);
        Assert.NotEmpty(byRoom);
        Assert.All(byRoom, row => Assert.True(sign * row.Number("low") > 0 && sign * row.Number("high") > 0));
    }

    [Fact]
    public async Task On_flat_curves_the_new_factors_give_Erlang_Bs_figures()
    {
        _box.Write(
            "design.yaml",
            $"{{periods: 96, arrivals: 10, replicates: 1, days: 64, factors: {{{ExperimentTests.OneEnvironment}, "
                + "service_rate: 2, method: productivity, per_staff_hour: 9, waiting_room: 0, lost_cost: 2, "
                + "pace: {usual: none, double: [{when: 24h, pace: 200%}]}, "
                + "pay: {plain: none, late: [{when: 12:00-12:00, rate: 200%}]}}}"
        );
        await _box.Ok("experiment", "design.yaml");

        // Five staff, for a load of 5, or of 2.5 at the double pace.
        var runs = _box.Csv("out/runs.csv");
        Assert.Equal(4, runs.Count);
        Assert.All(runs, run =>
        {
            double turnedAway = run["pace"] == "usual" ? 28.49 : 6.97;
            Assert.Equal(turnedAway, run.Number("turned_away"), tolerance: 0.7);
            Assert.Equal(4 * 2 * 960 * turnedAway / 100, run.Number("customer_cost"), tolerance: 60);
            Assert.Equal(run.Number("labor") * (run["pay"] == "plain" ? 1 : 2), run.Number("cost"), tolerance: 0.01);
            Assert.Equal(run.Number("cost") + run.Number("customer_cost"), run.Number("total_cost"), tolerance: 0.02);
        });
    }

    [Fact]
    [Acceptance]
    public async Task On_real_sites_factors_supply_what_a_method_needs_and_each_has_its_effect()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours, days: 14));
        _box.Write("plan.yaml", "{history: history.csv, days: 1, defaults: {method: productivity, shifts: none}}");
        _box.Write(
            "design.yaml",
            "{plan: plan.yaml, replicates: 1, factors: {per_staff_hour: [15, 10], waiting_cost: [1, 2], "
                + "waiting_room: [none, 1], pace: {usual: none, slow: [{when: 24h, pace: 80%}]}, "
                + "pay: {plain: none, monday: [{when: {mon: 24h}, rate: 150%}]}}}"
        );
        Assert.Contains("Total cost", (await _box.Ok("experiment", "design.yaml")).Output);
        var cells = _box.Csv("out/cells.csv");
        Assert.Equal(1.5, Ratio(1, "cost"), 2);
        Assert.InRange(Ratio(2, "service_level"), 0, 0.9);
        Assert.Equal(0, cells[0].Number("turned_away"));
        Assert.InRange(cells[4].Number("turned_away"), 5, 25);
        Assert.Equal(2, Ratio(8, "customer_cost"), 2);
        Assert.InRange(Ratio(16, "labor"), 1.2, 1.6);

        double Ratio(int cell, string figure) => cells[cell].Number(figure) / cells[0].Number(figure);
    }

    [Theory]
    [InlineData("factors:\n  method: [effective, total-cost]", "line 2", "needs waiting_cost")]
    [InlineData("factors:\n  waiting_cost: [1, none]\n  objective: total-cost", "line 3", "needs waiting_cost")]
    [InlineData("factors: {objective: total-cost, waiting_cost: 1, method: verified}", "line 1", "applies only to")]
    [InlineData("plan: plan.yaml\nfactors:\n  method: [effective, productivity]", "line 3", "needs per_staff_hour")]
    public void A_cell_that_would_lack_a_figure_is_refused_at_once(string design, string place, string cause)
    {
        var file = _box.Input("design.yaml", design);
        var history = _box.Input("history.csv", Made.Counts(Made.OfficeHours, days: 7));
        Dictionary<string, string> flags = [];
        var error = Assert.Throws<InputException>(() =>
            DesignFile.PlanNamedBy(file) is null
                ? StudyReader.Read(file, flags)
                : WhatIfReader.Read(file, plan: null, [history], flags).Design
        );
        Assert.Contains($"design.yaml, {place}", error.Message);
        Assert.Contains(cause, error.Message);
    }
}
