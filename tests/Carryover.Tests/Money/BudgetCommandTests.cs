using System.Text.RegularExpressions;
using Carryover.Core.Text;
using Carryover.Input.Settings;

namespace Carryover.Tests.Money;

public sealed class BudgetCommandTests : IDisposable
{
    private readonly Sandbox _box = new();

    public BudgetCommandTests()
    {
        string slow = Made.Counts(Made.OfficeHours, handleSeconds: 420, sites: "=York <b>");
        _box.Write(
            "history.csv",
            Made.Counts(time => 4 * Made.OfficeHours(time), handleSeconds: 90) + slow[(slow.IndexOf('\n') + 1)..]
        );
    }

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task The_hours_of_one_target_serve_more_and_keep_every_floor()
    {
        await _box.Ok("plan", "history.csv", "--days", "3", "--out", "plain");
        var plain = Planned("plain");
        double hours = Math.Round(plain.Sum(Hours), 1);
        var ended = await _box.Ok("plan", "history.csv", "--days", "3", "--budget", $"{hours}h");

        var planned = Planned("out");
        Assert.InRange(planned.Sum(Hours), 0.98 * hours, hours);
        Assert.True(planned.Sum(InTime) > plain.Sum(InTime));
        Assert.All(planned, row => Assert.InRange(row.Number("worst_period_service_level"), 0.58, 1));
        Assert.Equal(
            plain.Select(InTime),
            _box.Csv("out/summary.csv").Where(row => row["method"] == "verified").Select(InTime)
        );
        Assert.Equal(
            planned.Select(Figures),
            _box.Csv("out/frontier.csv").Where(row => row["chosen"] == "true").Select(Figures)
        );
        Assert.Contains("more customers served in time", ended.Output);
        Assert.Empty(_box.Csv("out/warnings.csv"));
        string report = File.ReadAllText(_box.At("out/report.html"));
        Assert.Contains("Who gained and lost", report);
        Assert.DoesNotContain("York <b>", report);

        static string Figures(Dictionary<string, string> row) =>
            $"{row["site"]} {row["scheduled_hours"]} {row["cost"]} {row["service_level"]}";
    }

    [Fact]
    public async Task Too_little_is_refused_with_a_least_at_which_pay_and_contracts_hold()
    {
        _box.Write(
            "people.csv",
            "site,person,week_hours\n"
                + string.Concat(Enumerable.Range(0, 14).Select(person => $"Leeds,P{person},12\n"))
        );
        _box.Write(
            "plan.yaml",
            "history: history.csv\npeople: people.csv\ndays: 2\nbudget: 100\ndefaults: {wage: 10, min_staff: 2, "
                + "pay: [{when: 15:00-17:00, rate: 200%}]}"
        );
        var refused = await _box.Run("plan", "--config", "plan.yaml");

        Assert.Equal(2, refused.Code);
        Assert.False(File.Exists(_box.At("out/summary.csv")));
        double least = double.Parse(Regex.Match(refused.Error, "least possible, ([0-9,]+),").Groups[1].Value);
        await _box.Ok("plan", "--config", "plan.yaml", "--budget", $"{least}");
        Assert.InRange(Planned("out").Sum(row => row.Number("cost")), 0.97 * least, least);
        await _box.Ok("check", "out/roster.csv", "--config", "plan.yaml", "--out", "checked");
    }

    [Fact]
    public async Task For_total_cost_it_is_a_cap_and_what_would_not_pay_is_not_spent()
    {
        string[] plan = ["plan", "history.csv", "--days", "1", "--method", "total-cost", "--waiting-cost", "20"];
        var ended = await _box.Ok([.. plan, "--budget", "900h", "--out", "ample"]);
        double ample = Planned("ample").Sum(Hours);
        await _box.Ok([.. plan, "--budget", $"{0.9 * ample}h"]);

        Assert.Contains("further hours would cost more than they save", ended.Output);
        Assert.InRange(Planned("out").Sum(Hours), 0.86 * ample, 0.9 * ample);
        Assert.True(
            Planned("out").Sum(row => row.Number("total_cost")) > Planned("ample").Sum(row => row.Number("total_cost"))
        );
    }

    [Fact]
    public async Task As_a_factor_each_level_is_shared_between_the_sites()
    {
        _box.Write("plan.yaml", "history: history.csv\ndays: 1");
        _box.Write("design.yaml", "plan: plan.yaml\nreplicates: 2\nfactors: {budget: [none, 160h, 180h]}");
        await _box.Ok("experiment", "design.yaml");

        var hours = _box.Csv("out/runs.csv").ToLookup(row => row["budget"], row => row.Number("labor") / 2);
        Assert.InRange(hours["none"].Sum(), 100, 156);
        Assert.InRange(hours["160h"].Sum(), 156, 160.2);
        Assert.InRange(hours["180h"].Sum(), 176, 180.2);
    }

    [Theory]
    [InlineData("budget: -5h", "plan.yaml", "hours such as 3000h")]
    [InlineData("budget: 80%", "plan.yaml", "hours such as 3000h")]
    [InlineData("budget: '3,000h'", "plan.yaml", "without separators")]
    [InlineData("budget: 9h\nsites: {Leeds: {method: total-cost, waiting_cost: 1}}", "Leeds", "must all have it")]
    public void Bad_budgets_name_their_place_and_cause(string yaml, string place, string cause)
    {
        var error = Assert.Throws<InputException>(() =>
            BudgetSetting.CheckOneAim(_box.Settings(yaml), ["Leeds", "York"])
        );

        Assert.Contains(place, error.Message);
        Assert.Contains(cause, error.Message);
    }

    private static double Hours(Dictionary<string, string> row) =>
        row.Number("scheduled_hours") + row.Number("overtime_hours");

    private static double InTime(Dictionary<string, string> row) =>
        row.Number("arrivals") * row.Number("service_level");

    private List<Dictionary<string, string>> Planned(string folder) =>
        _box.Csv($"{folder}/summary.csv").FindAll(row => row["planned"] == "true");
}
