namespace Carryover.Tests.Commands;

public sealed class ExperimentTests : IDisposable
{
    public const string OneEnvironment =
        "arrival_pattern: unimodal, arrival_variation: 0, service_cycle: 4, service_variation: 0, "
        + "wait_limit_minutes: 2, history_days: 400, flexibility: high";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_flat_design_of_ones_own_pays_what_Erlang_C_asks_for()
    {
        _box.Write(
            "design.yaml",
            "{periods: 48, interval: 30m, arrivals: 100, target_share: 80%, replicates: 2, days: 40, factors: "
                + $"{{{OneEnvironment}, service_rate: 10, method: mt1}}}}"
        );
        var run = await _box.Ok("experiment", "design.yaml");
        Assert.DoesNotContain("ublished", run.Output);

        // A load of 10 needs 12 staff for 80% in two minutes; the rest is overtime at closing.
        Assert.Equal(2, _box.Csv("out/runs.csv").Count);
        Assert.All(_box.Csv("out/runs.csv"), row => Assert.InRange(row.Number("labor"), 12 * 96, 12 * 96 * 1.02));
    }

    [Fact]
    public async Task Adding_levels_changes_no_other_cell()
    {
        _box.Write("few.yaml", $"factors: {{{OneEnvironment}, service_rate: 3}}");
        _box.Write("more.yaml", $"factors: {{{OneEnvironment}, service_rate: [6, 3]}}");
        await Task.WhenAll(
            _box.Ok("experiment", "few.yaml", "--out", "few"),
            _box.Ok("experiment", "more.yaml", "--out", "more")
        );
        Assert.Equal(_box.Csv("few/runs.csv"), _box.Csv("more/runs.csv").Where(row => row["service_rate"] == "3"));
    }

    [Fact]
    public async Task The_what_if_example_prices_a_higher_target_at_every_site()
    {
        await _box.Ok("experiment", Repository.At("examples/what-if.yaml"));
        var sites = _box.Csv("out/cells.csv").Chunk(4).ToList();
        Assert.Equal(4, sites.Count);
        Assert.All(sites, cells =>
        {
            Assert.Equal(
                ["1 80/20", "1 90/20", "1.1 80/20", "1.1 90/20"],
                cells.Select(cell => $"{cell["demand_multiplier"]} {cell["target"]}")
            );
            Assert.True(
                cells[3].Number("cost") > cells[2].Number("cost") && cells[2].Number("cost") > cells[0].Number("cost")
            );
        });
    }

    [Fact]
    public async Task What_if_cells_meet_the_same_customers_and_a_failed_site_is_left_out_of_the_analysis()
    {
        _box.Write("log.csv", Made.Log(time => time.Hour is >= 9 and < 17 ? 40 : 0));
        _box.Write("crowd.csv", Made.Counts(time => Made.OfficeHours(time) * 10_000, sites: "crowd"));
        _box.Write("plan.yaml", "history: ['*.csv']\ndefaults: {method: effective}");
        _box.Write(
            "design.yaml",
            "plan: plan.yaml\nfactors: {interval: [20m, 30m], shifts: {loose: none, rigid: [8h]}, wage: [1, 2]}"
        );
        Assert.Equal(3, (await _box.Run("experiment", "design.yaml")).Code);
        var byWage = _box.Csv("out/runs.csv").ToLookup(row => row["wage"], row => row["service_level"]);
        Assert.Equal(12, byWage["1"].Count());
        Assert.Equal(byWage["1"], byWage["2"]);
        Assert.DoesNotContain(_box.Csv("out/levels.csv"), row => row["level"] == "crowd");
    }

    [Theory]
    [InlineData("replicates: 1000", "9,216,000 runs, over the limit of 5,000,000")]
    [InlineData("factors: {service_rat: [1]}", "did you mean 'service_rate'")]
    [InlineData("factors: {service_rate: []}", "has no levels")]
    [InlineData("factors: {method: [mt1, traditional]}", "two of these levels are the same")]
    [InlineData("factors: {arrival_variation: [0.69]}", "keeps the random curve above zero")]
    [InlineData("arrivals: 90000", "over the limit of 20,000 staff")]
    [InlineData("interval: 1h", "longer than a day")]
    [InlineData("plan: design.yaml", "unknown key 'plan'")]
    public async Task A_bad_design_is_refused_before_any_work(string design, string message)
    {
        _box.Write("design.yaml", design);
        var run = await _box.Run("experiment", "design.yaml");
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
        Assert.DoesNotContain("Job", run.Error);
    }
}
