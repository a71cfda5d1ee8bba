using Carryover.Input.Experiments;

namespace Carryover.Tests.Commands;

public sealed class ControlExperimentTests : IDisposable
{
    private const string Flat =
        "arrival_pattern: unimodal, arrival_variation: 0, service_rate: 1.5, service_cycle: 4, "
        + "service_variation: 0, wait_limit_minutes: 2, history_days: 30";

    private const string Idle = "idle: {max_changes: 0}";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_study_with_nobody_absent_and_no_action_is_the_study_without_the_factors()
    {
        const string Top = "periods: 40\nreplicates: 1\ndays: 17\n";
        _box.Write("plain.yaml", $"{Top}factors: {{{Flat}, method: effective}}");
        _box.Write(
            "idle.yaml",
            $"{Top}adjust_effort: 0.01\nadjust_at: 08:00\n"
                + $"factors: {{{Flat}, method: effective, absence: 0%, control: {{none: none, {Idle}}}}}"
        );
        await AssertIdleIsPlain();
    }

    [Fact]
    public async Task So_is_a_what_if_with_nights_shrinkage_and_a_clock_change()
    {
        _box.Write("counts.csv", Made.Counts(_ => 12, sites: ["free", "nights"]));
        _box.Write(
            "plan.yaml",
            "{history: counts.csv, sites: {free: {shifts: none}}, start: 2027-03-27, days: 2, defaults: "
                + "{method: effective, "
                + "timezone: Europe/London, shrinkage: 10%, shifts: [{length: 8h, start: 06:00-22:00, every: 8h}]}}"
        );
        const string Top = "plan: plan.yaml\nreplicates: 1\n";
        _box.Write("plain.yaml", $"{Top}factors: {{wage: 2}}");
        _box.Write(
            "idle.yaml",
            $"{Top}adjust_effort: 0.01\nadjust_at: 20:00\n"
                + $"factors: {{wage: 2, absence: 0%, control: {{none: none, {Idle}}}}}"
        );
        await AssertIdleIsPlain();
    }

    [Fact]
    public async Task Absence_saves_its_share_of_labor_and_costs_service()
    {
        _box.Write("design.yaml", $"days: 100\nfactors: {{{Flat}, method: effective, absence: [0%, 10%]}}");
        await _box.Ok("experiment", "design.yaml");
        foreach (var runs in _box.Csv("out/runs.csv").GroupBy(row => row["flexibility"]))
        {
            Assert.InRange(Mean("10%", "labor") / Mean("0%", "labor"), 0.88, 0.92);
            Assert.Equal(Mean("10%", "labor"), Mean("10%", "cost"), tolerance: 0.01);
            Assert.True(Mean("10%", "service_level") < Mean("0%", "service_level") - 1);

            double Mean(string absence, string column) =>
                runs.Where(row => row["absence"] == absence).Average(row => row.Number(column));
        }
    }

    [Fact]
    public async Task Control_wins_back_service_in_a_study_and_its_cost_is_the_paired_difference()
    {
        _box.Write(
            "design.yaml",
            "periods: 32\ndays: 2\nadjust_effort: 0.1\ncontrol: {extra_pay: 300%, send_home: false}\n"
                + $"factors: {{{Flat}, flexibility: high, absence: 20%, control: [none, adjust]}}"
        );
        var run = await _box.Ok("experiment", "design.yaml");
        Assert.Contains("adjust against none, effective less traditional", run.Output);
        var effects = _box.Csv("out/control.csv")
            .Where(row => row["factor"] == "overall")
            .ToDictionary(row => (row["method"], row["response"]), row => row.Number("difference"));
        foreach (string method in new[] { "traditional", "effective" })
        {
            Assert.True(effects[(method, "service_level")] > 5);
            Assert.True(effects[(method, "actions")] >= 1);
            Assert.True(effects[(method, "cost")] > 2 * effects[(method, "labor")]);
            Assert.Equal(effects[(method, "cost")], effects[(method, "control_cost")], tolerance: 0.001);
        }

        // One curve and three replicates: Student's interval with two degrees of freedom.
        var costs = _box.Csv("out/runs.csv")
            .Where(row => row["control"] == "adjust")
            .ToLookup(row => row["method"], row => row.Number("control_cost"));
        double[] paired = [.. costs["effective"].Zip(costs["traditional"], (one, other) => one - other)];
        double error = Math.Sqrt(paired.Sum(value => Math.Pow(value - paired.Average(), 2)) / 2 / 3);
        var between = _box.Csv("out/control.csv")
            .Last(row => row["method"] == "effective less traditional" && row["response"] == "cost");
        Assert.Equal(paired.Average(), between.Number("difference"), tolerance: 0.02);
        Assert.Equal(paired.Average() + (4.303 * error), between.Number("high"), tolerance: 0.1);
    }

    [Fact]
    public async Task Control_wins_back_service_at_a_real_site_within_the_sites_own_options()
    {
        _box.Write("counts.csv", Made.Counts(Made.OfficeHours, sites: ["free", "tied"]));
        _box.Write(
            "plan.yaml",
            "{history: counts.csv, days: 1, defaults: {method: effective}, sites: {tied: {control: {max_changes: 0}}}}"
        );
        _box.Write(
            "design.yaml",
            "{plan: plan.yaml, replicates: 1, adjust_effort: 0.1, factors: {absence: 25%, control: [none, adjust]}}"
        );
        await _box.Ok("experiment", "design.yaml");
        var adjusted = _box.Csv("out/cells.csv")
            .Where(row => row["control"] == "adjust")
            .ToDictionary(row => row["site"]);
        Assert.True(adjusted["free"].Number("service_level_change") > 5);
        Assert.True(adjusted["free"].Number("actions") > 0);
        Assert.Equal(adjusted["free"].Number("cost_change"), adjusted["free"].Number("control_cost"), tolerance: 0.011);

        // Without an action, only other absences or customers could make a difference.
        Assert.Equal(0, adjusted["tied"].Number("service_level_change"));
        Assert.Equal(0, adjusted["tied"].Number("labor_change"));
    }

    [Fact]
    public void The_shipped_design_crosses_method_control_and_absence()
    {
        var design = StudyReader.Read(
            new("control.yaml", Repository.At("examples/control.yaml")),
            new Dictionary<string, string>()
        );
        var grid = design.Grid();
        var cells = Enumerable.Range(0, grid.Cells).Select(cell => design.Study!.Cell(grid, cell));
        var mixes = cells.CountBy(cell => (cell.Method, cell.Control, cell.Absence));
        Assert.Equal(Enumerable.Repeat(32, 8), mixes.Select(mix => mix.Value));
        Assert.False(design.IsPublished);
    }

    [Theory]
    [InlineData("factors: {control: [none, often]}", "none, adjust, or named blocks")]
    [InlineData("factors: {control: {notice: 1h}}", "none, adjust, or named blocks")]
    [InlineData("factors: {control: {slow: {notis: 1h}}}", "did you mean 'notice'")]
    [InlineData("factors: {absence: [0%, 100%]}", "a share from 0% to 95%")]
    [InlineData("factors: {absence: [5%, 0.05]}", "two of these levels are the same")]
    [InlineData("adjust_at: 11:00", "add 'control: [none, adjust]' under 'factors'")]
    [InlineData("control: [none, adjust]", "add 'control: [none, adjust]' under 'factors'")]
    [InlineData("{adjust_at: [09:00, 19:00], factors: {control: adjust}}", "before 18:00")]
    [InlineData("{adjust_at: [], factors: {control: adjust}}", "has no times")]
    public void A_bad_level_is_named_with_its_place(string design, string message)
    {
        var error = Assert.Throws<Carryover.Core.Text.InputException>(() =>
            StudyReader.Read(_box.Input("design.yaml", design), new Dictionary<string, string>())
        );
        Assert.Contains(message, error.Message);
        Assert.Contains("design.yaml", error.Message);
    }

    private async Task AssertIdleIsPlain()
    {
        await Task.WhenAll(
            _box.Ok("experiment", "plain.yaml", "--out", "plain"),
            _box.Ok("experiment", "idle.yaml", "--out", "idle")
        );
        var plain = _box.Csv("plain/runs.csv");
        var idle = _box.Csv("idle/runs.csv")
            .ToLookup(row => row["control"], row => plain[0].Keys.Select(key => row[key]));
        Assert.Equal(2, plain.Count);
        Assert.Equal(plain.Select(row => row.Values.AsEnumerable()), idle["none"]);
        Assert.Equal(idle["none"], idle["idle"]);
    }
}
