using MiniExcelLibs;

namespace Carryover.Tests.Pages;

public sealed class ReportTests : IDisposable
{
    private const string Hostile = "=<script>x()</script>&_x0041_";

    private readonly Sandbox _box = new();

    public ReportTests()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours, sites: [Hostile, "York"]));
        _box.Write(
            "plan.yaml",
            "{history: history.csv, defaults: {method: effective, shifts: [{length: 8h, breaks: [{length: 30m, "
                + "after: 3h-5h}]}]}}"
        );
        _box.Write("what-if.yaml", "{plan: plan.yaml, factors: {wage: [1, 2]}}");
        _box.Write("study.yaml", $"factors: {{{Commands.ExperimentTests.OneEnvironment}}}");
    }

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("plan --config plan.yaml", 2 * (4 + 7))]
    [InlineData("backtest --config plan.yaml --weeks 2", 2 + 2)]
    [InlineData("experiment what-if.yaml", 1)]
    [InlineData("experiment study.yaml", 2)]
    [Acceptance]
    public async Task A_report_needs_no_network_fits_a_phone_and_keeps_names_as_text(string command, int charts)
    {
        await using var chromium = await Chromium.Start();
        await _box.Ok(command.Split(' '));
        var page = await chromium.NewPage(width: 360);
        List<string> requests = [],
            complaints = [];
        page.Request += (_, request) => requests.Add(request.Url);
        page.Console += (_, message) => complaints.Add(message.Text);
        await page.GotoAsync(new Uri(_box.At("out/report.html")).AbsoluteUri);

        Assert.Single(requests);
        Assert.Empty(complaints);
        Assert.Equal(
            (charts, 0),
            (await page.Locator("figure svg").CountAsync(), await page.Locator("script").CountAsync())
        );
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Equal(!command.Contains("study"), (await page.InnerTextAsync("main")).Contains(Hostile));
    }

    [Fact]
    public async Task The_workbook_has_the_plans_figures_as_real_dates_numbers_and_text()
    {
        await _box.Ok("plan", "--config", "plan.yaml");
        var (summary, shifts, staffing) = (
            _box.Csv("out/summary.csv"),
            _box.Csv("out/shifts.csv"),
            _box.Csv("out/staffing.csv")
        );
        Assert.Equal<object>(
            [Hostile, summary[0].Number("cost"), summary[0].Number("service_level")],
            Sheet("Summary")[1].Where((_, column) => column is 0 or 6 or 7)
        );
        Assert.Equal(
            shifts.Select(row =>
                ((object)DateTime.Parse(row["start"]), (object)row["breaks"], (object)row.Number("count"))
            ),
            Sheet("Shifts").Skip(1).Select(row => (row[2], row[4], row[5]))
        );
        Assert.Equal(
            staffing.Select(row => (object)row.Number("staff")),
            Sheet("Staffing").Skip(1).SelectMany(row => row[2..])
        );

        // Half an hour's break takes somebody from serving, and not off shift.
        Assert.Contains(Sheet("Periods").Skip(1), row => (double)row[3] > (double)row[4]);
        Assert.Equal(
            _box.Csv("out/days.csv").Select(row => (object)row.Number("cost")),
            Sheet("Days").Skip(1).Select(row => row[4])
        );
        using var zip = System.IO.Compression.ZipFile.OpenRead(_box.At("out/plan.xlsx"));
        var parts = System
            .Xml.Linq.XElement.Load(zip.GetEntry("xl/worksheets/sheet2.xml").Open())
            .Elements()
            .ToDictionary(part => part.Name.LocalName);
        Assert.Equal($"A1:G{shifts.Count + 1}", parts["autoFilter"].Attribute("ref").Value);
        Assert.Equal("1", parts["pageSetup"].Attribute("fitToWidth").Value);

        List<object[]> Sheet(string name) =>
            [
                .. MiniExcel
                    .Query(_box.At("out/plan.xlsx"), sheetName: name)
                    .Select(row => ((IDictionary<string, object>)row).Values.ToArray()),
            ];
    }
}
