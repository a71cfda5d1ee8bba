using System.Net;
using System.Net.Http.Json;
using Carryover.Contracts;
using Carryover.Server.Api;
using Microsoft.Playwright;

namespace Carryover.Tests.Adjusting;

public sealed class AdjustCommandTests : IDisposable
{
    private const string Hostile = "<img src=x onerror=alert(1)>";

    private readonly Sandbox _box = new();
    private readonly string _url = $"http://127.0.0.1:{Ports.Free()}";

    public AdjustCommandTests()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours, days: 14));
        _box.Write("team.txt", $"person\n{Hostile}\nAnn\nBob\nCy\nDi\nEd\nFlo\nGus\nHal\n");
        _box.Write(
            "plan.yaml",
            $"history: {_box.At("history.csv")}\ndays: 2\ndefaults: {{method: effective, shifts: [4h, 8h]}}"
        );
        _box.WriteActuals("Leeds,2027-01-18 09:00,70\nLeeds,2027-01-18 10:00,80\n");
    }

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_plans_folder_is_all_that_it_needs_here_and_on_a_server()
    {
        var server = _box.Start("serve", "--listen", _url);
        await server.Says("Joined the cluster");
        string[] plan = ["plan", "--config", "plan.yaml", "--server", _url];
        var planned = await _box.Ok([.. plan, "--people", "team.txt", "--target", "90/20"]);
        Assert.DoesNotContain(_box.Root, File.ReadAllText(_box.At("out/plan-settings.yaml")));
        string ill = _box.Csv("out/roster.csv").First(row => row["person"] != Hostile)["person"];
        string[] adjust = ["adjust", "out", "--actuals", "actuals.csv", "--absent", ill, "--absent", Hostile];

        var refused = await _box.Run(adjust);
        Assert.Equal(2, refused.Code);
        Assert.Contains("'out' holds a whole plan", refused.Error);

        Assert.Contains("Leeds needs action", (await _box.Ok([.. adjust, "--out", "here"])).Output);
        Assert.Equal("90/20s", _box.Csv("here/summary.csv")[0]["target"]);
        await _box.Ok([.. adjust, "--out", "there", "--server", _url]);
        _box.AssertSameFiles("here", "there");

        using var http = new HttpClient { BaseAddress = new(_url) };
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(File.ReadAllBytes(_box.At("actuals.csv"))), "actuals", "actuals.csv" },
            { new StringContent(ill), "absent" },
            { new StringContent(Hostile), "absent" },
        };
        string id = planned
            .Error.Split('\n')
            .Single(line => line.StartsWith("Job ", StringComparison.Ordinal))[4..]
            .Trim();
        using var answer = await http.PostAsync($"api/v1/jobs/{id}/adjust", form);
        Assert.Equal(HttpStatusCode.Accepted, answer.StatusCode);
        var job = await answer.Content.ReadFromJsonAsync<Job>(ApiJson.Options);
        await _box.Ok("jobs", "resume", job.Id, "--out", "by-id", "--server", _url);
        _box.AssertSameFiles("here", "by-id");
        Assert.DoesNotContain("onerror", server.Error + server.Output);

        // The adjustment's files are still there, and belong to no plan.
        await _box.Ok([.. plan, "--out", "here"]);
        var afresh = _box.Prepare("here").Tasks().Single();
        Assert.Empty(afresh.Earlier);
        Assert.Null(afresh.Roster);
        Assert.Equal(0.8, afresh.Settings.Rules.Target.Share);
    }

    [Fact]
    [Acceptance]
    public async Task A_day_is_adjusted_on_the_page_from_its_job_and_from_its_files()
    {
        await using var chromium = await Chromium.Start();
        await _box.Start("serve", "--listen", _url).Says("Joined the cluster");
        await _box.Ok("plan", "--config", "plan.yaml", "--people", "team.txt", "--server", _url);
        var page = await chromium.NewPage();
        await page.GotoAsync(_url);
        await page.ClickAsync(".jobs .what");
        await Send(page, "Anne");
        await page.GetByText("the nearest is 'Ann'").WaitForAsync();
        await Send(page, $"{Hostile}\nAnn");
        await page.GetByText("at 11:00: Leeds needs action").WaitForAsync();

        // The adjustment's own page takes the next one.
        await Send(page, "Ann");
        await page.GetByText("known to be absent or late already: Ann").WaitForAsync();

        await page.GotoAsync(_url);
        await page.GetByText("Adjust today").ClickAsync();
        await page.SetInputFilesAsync("[name=plan]", Directory.GetFiles(_box.At("out")));
        await Send(page, Hostile);
        await page.GetByText("Read the report").ClickAsync();
        await page.GetByText($"{Hostile} is absent").WaitForAsync();
        Assert.Equal(0, await page.Locator("img").CountAsync());
        Assert.Equal(2, await page.Locator("figure").CountAsync());
    }

    private async Task Send(IPage page, string absent)
    {
        await page.GetByLabel("Arrivals so far").SetInputFilesAsync(_box.At("actuals.csv"));
        await page.GetByLabel("Who is off or late").FillAsync(absent);
        await page.GetByText("See what to do").ClickAsync();
    }
}
