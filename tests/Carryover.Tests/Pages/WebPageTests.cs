using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Carryover.Tests.Pages;

public sealed class WebPageTests(PageServer server) : IClassFixture<PageServer>, IDisposable
{
    private const int Patience = 120_000;
    private const string Hostile = "<img src=x onerror=alert(1)>";

    private readonly Sandbox _box = new();
    private readonly string _url = server.Url;

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task Columns_an_aim_and_a_budget_are_picked_on_the_page_and_the_plan_uses_them()
    {
        var page = await SignedIn();
        var rows = Enumerable
            .Range(0, 56)
            .Select(row => $"2027-01-{4 + (row / 8):00} {9 + (row % 8)}:00,{row * 7 % 19},{30 + (row % 3)}\n");
        await page.SetInputFilesAsync(
            "[name=history]",
            _box.Write("gate.csv", $"Kiedy,Stopnie,Osoby: 'x' <b>\n{string.Concat(rows)}")
        );
        await page.GetByText("the arrivals column could be 'Stopnie' (0, 7, 14)").WaitForAsync();
        await page.GetByLabel("Number of customers").SelectOptionAsync("Osoby: 'x' <b>");
        await page.GetByText("1,735").WaitForAsync();

        await page.GetByRole(AriaRole.Textbox, new() { Name = "Time per customer" }).FillAsync("3m");
        await Unfold(page, "Costs and budget");
        await page.GetByLabel("Plan for").SelectOptionAsync("the least total cost");
        await Press(page, "Make the plan");
        await page.GetByText("waiting an hour: fill this in").WaitForAsync();
        await page.GetByLabel("waiting an hour").FillAsync("20");
        await page.GetByLabel("Plan for").SelectOptionAsync("our rule of thumb");
        await page.GetByLabel("Customers per staff hour").FillAsync("8");
        await Press(page, "Make the plan");
        Assert.InRange(
            _box.Csv(await Download(page, "forecast.csv")).Sum(row => double.Parse(row["arrivals"])),
            1700,
            1770
        );
        Assert.All(_box.Csv(await Download(page, "requirements.csv")), row =>
            Assert.Equal(Math.Ceiling(row.Number("arrivals") / 8), row.Number("required"))
        );

        await page.GotoAsync(_url);
        await page.SetInputFilesAsync("[name=history]", _box.Write("shop.csv", Made.Counts(Made.OfficeHours)));
        await page.SetInputFilesAsync("[name=settings]", _box.Write("short.yaml", "days: 1"));
        await Unfold(page, "Costs and budget");
        await page.GetByLabel("Plan for").SelectOptionAsync("the least total cost");
        await page.GetByLabel("waiting an hour").FillAsync("200");
        await page.GetByLabel("Budget").FillAsync("40h");
        await Press(page, "Make the plan");
        var summary = _box.Csv(await Download(page, "summary.csv"))[0];
        Assert.True(summary.Number("total_cost") > summary.Number("cost"));
        Assert.InRange(summary.Number("scheduled_hours"), 30, 40);
    }

    [Fact]
    public async Task From_upload_to_report_in_a_real_browser()
    {
        var page = await server.NewPage();
        Assert.Equal(401, (await page.GotoAsync(_url)).Status);
        await SignIn(page, "wrong");
        await page.GetByText("That is not this server's token.").WaitForAsync();
        await SignIn(page, PageServer.Token);
        await page.WaitForSelectorAsync("#plan");
        await page.WaitForLoadStateAsync();

        await page.SetInputFilesAsync(
            "[name=history]",
            _box.Write("wrong.csv", $"timestamp,arrivals\n2027-01-04 09:00,{Hostile}\n")
        );
        await page.Locator("#understood")
            .GetByText($"wrong.csv, line 2, column 2 (arrivals): '{Hostile}' is not accepted")
            .WaitForAsync();
        await page.SetInputFilesAsync(
            "[name=history]",
            _box.Write("right.csv", Made.Counts(Made.OfficeHours, sites: Hostile))
        );
        await page.GetByText("How it was read").ClickAsync();
        await page.GetByText("counts: a row an interval").WaitForAsync();

        await page.GetByLabel("Service target").FillAsync("soon");
        await Press(page, "Make the plan");
        await Assertions
            .Expect(page.GetByLabel("Service target"))
            .ToHaveAccessibleDescriptionAsync(new Regex("'soon' is not accepted"), new() { Timeout = Patience });
        Assert.Equal("soon", await page.InputValueAsync(":focus"));
        await Unfold(page, "Opening hours", "Shifts and breaks", "Holidays and busy days");
        await page.GetByLabel("Service target").FillAsync("90/1m");
        await page.GetByLabel("Open Sunday").FillAsync("closed");
        await page.GetByLabel("Shift lengths").FillAsync("4h, 8h");
        await page.GetByLabel("Chance of meeting the target").FillAsync("70%");
        await page.GetByLabel("Public holidays of").SelectOptionAsync("Ireland");
        await page.GetByLabel("Promotions and events")
            .SetInputFilesAsync(_box.Write("events.csv", $"date,name\n2027-02-03,{Hostile}\n"));
        await page.SetInputFilesAsync(
            "[name=current]",
            _box.Write(
                "today.csv",
                "date,start,end,count\n"
                    + string.Concat(Enumerable.Range(4, 6).Select(day => $"2027-01-0{day},09:00,17:00,9\n"))
            )
        );
        await Press(page, "Make the plan");

        var shifts = _box.Csv(await Download(page, "shifts.csv"));
        Assert.Equal(6, shifts.DistinctBy(row => row["start"][..10]).Count());
        Assert.DoesNotContain(shifts, row => row["shift"] == "6h");

        await page.GetByText("Read the report").ClickAsync();
        await page.GetByText("The plan meets its service target.").WaitForAsync();
        Assert.Contains($"{Hostile}", await page.InnerTextAsync("summary"));
        Assert.Contains("current: 432", await page.InnerTextAsync(".cards"));
        Assert.Contains("target 90/1m", await page.InnerTextAsync(".cards"));
        Assert.Contains("with a chance of 70%", await page.InnerTextAsync("main"));
        Assert.Contains("Mon 1 Feb ★ Saint Brigid's Day", await page.InnerTextAsync(".special"));
        Assert.Contains($"Wed 3 Feb ★ {Hostile}", await page.InnerTextAsync(".special"));
        Assert.Equal(0, await page.Locator("img").CountAsync());

        await page.GotoAsync($"{_url}/jobs");
        Assert.Matches(
            @"Plan from right\.csv\s*Done[\s\S]*Mon 1 Feb 2027 to Sun 7 Feb 2027: [\d.]+ hours.*current schedule",
            await page.Locator(".jobs li").First.InnerTextAsync()
        );
    }

    [Fact]
    public async Task Shifts_are_given_to_people_and_an_edited_roster_is_checked()
    {
        var page = await SignedIn();
        await Unfold(page, "Start from your own shifts");
        string people = _box.Write("people.csv", $"person,week_days\n{Hostile},1\nBob,2\n");
        await page.GetByLabel("Shifts to give out")
            .SetInputFilesAsync(
                _box.Write("shifts.csv", "date,start,end\n2027-01-04,09:00,17:00\n2027-01-05,09:00,17:00\n")
            );
        await Press(page, "Give them to people");
        await page.GetByText("choose the file of your people first").WaitForAsync();
        await page.SetInputFilesAsync("[name=people]", people);
        await page.SetInputFilesAsync(
            "[name=time_off]",
            _box.Write("off.csv", "person,start,end\nBob,2027-01-04,2027-01-04\n")
        );
        await page.SetInputFilesAsync(
            "[name=requests]",
            _box.Write("wishes.csv", "person,date,wants\nBob,2027-01-05,no\n")
        );
        await page.GetByLabel("A calendar for each person").CheckAsync();
        await page.GetByLabel("A file for Deputy").CheckAsync();
        await Press(page, "Give them to people");
        await page.GetByRole(AriaRole.Link, new() { Name = "calendars.zip" }).WaitForAsync();
        Assert.Contains("deputy.csv", await page.InnerTextAsync("main"));
        string roster = await Download(page, "roster.csv");
        Assert.Equal([Hostile, "Bob"], _box.Csv(roster).Select(row => row["person"]));

        await page.GotoAsync(_url);
        await page.SetInputFilesAsync("[name=people]", people);
        await Unfold(page, "Start from your own shifts");
        await page.GetByLabel("A roster that you edited")
            .SetInputFilesAsync(_box.Write("edited.csv", File.ReadAllText(roster).Replace("Bob", Hostile)));
        await Press(page, "Check the roster");
        await page.GetByText("Checked 2 shifts: 1 rule broken.").WaitForAsync();
        Assert.Matches(@"onerror=alert\(1\)>\s+\w+ \d Jan\s+days a week", await page.InnerTextAsync("table"));
        Assert.Equal(0, await page.Locator("img").CountAsync());
        Assert.DoesNotContain("Read the report", await page.InnerTextAsync("main"));
    }

    [Fact]
    public async Task The_sample_can_be_planned_watched_cancelled_and_resumed()
    {
        var page = await SignedIn(width: 390);
        await page.SetInputFilesAsync(
            "[name=settings]",
            _box.Write("slow.yaml", "{days: 366, defaults: {replicates: 10000}}")
        );
        await page.GetByLabel("Use the sample chain").CheckAsync();
        await page.GetByText("Roadside help").WaitForAsync();
        await Press(page, "Make the plan");
        await Press(page, "Cancel");
        await page.GetByText("Cancelled at 0%").WaitForAsync();
        await Press(page, "Resume");
        await page.GetByText("Working, 0% done").WaitForAsync();
        await Press(page, "Cancel");
        await page.GetByText("Cancelled at 0%").WaitForAsync();
    }

    [Fact]
    public async Task A_plan_with_breaks_is_made_on_a_phone_downloaded_as_settings_and_run_again()
    {
        const string ShiftName = $"{Hostile}: #1, \"late\"";
        var page = await SignedIn(width: 390);
        await page.SetInputFilesAsync("[name=history]", _box.Write("week [1]: #a.csv", Made.Counts(Quiet, days: 7)));
        await page.SetInputFilesAsync("[name=people]", _box.Write("team.csv", "person\nAnn\nBob\nCy\n"));
        await page.SetInputFilesAsync(
            "[name=current]",
            _box.Write("now.csv", "date,start,end\n2027-01-05,09:00,17:00\n")
        );
        await Unfold(page, "Dates", "Shifts and breaks");
        await page.GetByLabel("First day").FillAsync("2027-01-12");
        await page.GetByLabel("Number of days").FillAsync("1");
        await Press(page, "Add a type of shift");
        await Field(page, "Shift 1", "Length").FillAsync("4h");
        await Press(page, "Add a type of shift");
        await Field(page, "Shift 2", "Name").FillAsync(ShiftName);
        await Field(page, "Shift 2", "Length").FillAsync("8h");
        await Press(page, "Remove shift 1");
        await page.GetByText("Remove shift 2").WaitForAsync(new() { State = WaitForSelectorState.Detached });
        await Press(page, "Add a break");
        await Field(page, "Shift 1, break 1", "Length").FillAsync("1h");
        await Field(page, "Shift 1, break 1", "Begins after").FillAsync("3h-5h");
        await AssertFitForAPlanner(page);
        await Press(page, "Make the plan");

        string shifts = await Download(page, "shifts.csv");
        Assert.All(_box.Csv(shifts), row => Assert.Equal((ShiftName, 11), (row["shift"], row["breaks"].Length)));
        await AssertFitForAPlanner(page);
        File.Copy(await Download(page, "plan.yaml"), _box.At("plan.yaml"));
        await _box.Ok("plan", "--config", "plan.yaml");
        foreach (string name in new[] { "roster.csv", "summary.csv", "plan.xlsx" })
        {
            Assert.Equal(File.ReadAllBytes(_box.At($"out/{name}")), File.ReadAllBytes(await Download(page, name)));
        }

        await page.GetByText("Run again with a new history").ClickAsync();
        Assert.Equal("2027-01-19", await page.GetByLabel("First day").InputValueAsync());
        Assert.Equal(ShiftName, await Field(page, "Shift 1", "Name").InputValueAsync());
        Assert.True(await page.GetByLabel("keep team.csv").IsCheckedAsync());
        await page.SetInputFilesAsync("[name=history]", _box.Write("later.csv", Made.Counts(Quiet, days: 21)));
        await page.GetByText("but the history runs to Sun 24 Jan 2027").WaitForAsync();
        await AssertFitForAPlanner(page);
        await page.GetByLabel("First day").FillAsync("2027-01-26");
        await Press(page, "Make the plan");
        await page.GetByText("Against the current schedule").WaitForAsync();
        Assert.All(_box.Csv(await Download(page, "roster.csv")), row =>
            Assert.Matches("^(Ann|Bob|Cy) 2027-01-26", $"{row["person"]} {row["start"]}")
        );
    }

    [Fact]
    public async Task Without_scripts_a_form_comes_back_filled_in_and_a_backtest_runs()
    {
        var page = await SignedIn(runsScripts: false);
        string history = _box.Write("shop.csv", Made.Counts(Quiet, days: 14));
        await page.GetByLabel("Service target").FillAsync("70/1m");
        await Unfold(page, "Holidays and busy days");
        await Press(page, "Add a closed or special day");
        await Field(page, "Special day 1", "Date").FillAsync("2027-01-13");
        await page.SetInputFilesAsync("[name=history]", history);
        await Unfold(page, "Backtest");
        await Press(page, "Run the backtest");
        await page.GetByText("Weeks to try: 4 weeks and at least one").WaitForAsync();
        Assert.Contains("Choose your files again", await page.InnerTextAsync("main"));
        Assert.Equal("2027-01-13", await Field(page, "Special day 1", "Date").InputValueAsync());
        await page.GetByLabel("Weeks to try").FillAsync("1");
        await page.SetInputFilesAsync("[name=history]", history);
        await Press(page, "Run the backtest");
        await page.GetByText("would have delivered").WaitForAsync();
        Assert.Contains("target: \"70/1m\"", File.ReadAllText(await Download(page, "plan.yaml")));
    }

    [Fact]
    public async Task A_signed_in_browser_cannot_be_made_to_send_a_form_from_another_site()
    {
        await server.Start();
        using var http = new HttpClient { BaseAddress = new(_url) };
        Assert.Equal(HttpStatusCode.Unauthorized, await Post("/sign-in", "Origin", "http://other.example"));
        Assert.Equal(HttpStatusCode.OK, await Post("/sign-in", "Origin", _url));
        Assert.Equal(HttpStatusCode.NotFound, await Post("/jobs/none/cancel", "Origin", _url));
        Assert.Equal(HttpStatusCode.Forbidden, await Post("/jobs/none/cancel", "Origin", "http://other.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await Post("/jobs/none/cancel", "Sec-Fetch-Site", "same-site"));
        Assert.Equal(HttpStatusCode.Forbidden, await Post("/jobs", "Accept", "text/html"));
        Assert.Equal(HttpStatusCode.Unauthorized, await Post("/api/v1/jobs/none/cancel", "Origin", _url));

        using var forger = new HttpClient { DefaultRequestHeaders = { { "Cookie", "carryover=99999999999.00" } } };
        Assert.Equal(HttpStatusCode.Unauthorized, (await forger.GetAsync(_url)).StatusCode);

        async Task<HttpStatusCode> Post(string path, string header, string value) =>
            (
                await http.SendAsync(
                    new(HttpMethod.Post, path)
                    {
                        Headers = { { header, value } },
                        Content = new FormUrlEncodedContent([new("token", PageServer.Token)]),
                    }
                )
            ).StatusCode;
    }

    private static double? Quiet(DateTime time) => Made.OfficeHours(time) is null ? null : 6;

    private static Task Press(IPage page, string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button }).First.ClickAsync();

    private static ILocator Field(IPage page, string row, string label) =>
        page.GetByRole(AriaRole.Group, new() { Name = row, Exact = true })
            .GetByLabel(label, new() { Exact = true })
            .First;

    private static async Task Unfold(IPage page, params string[] groups)
    {
        foreach (string title in groups)
        {
            await page.Locator(".group > summary", new() { HasTextRegex = new($"^{title}") }).ClickAsync();
        }
    }

    private static async Task<string> Download(IPage page, string name)
    {
        var link = page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });
        return await (await page.RunAndWaitForDownloadAsync(() => link.ClickAsync())).PathAsync();
    }

    /// <summary>
    /// With everything unfolded: no jargon, no control without a label, and nothing wider than the screen.
    /// </summary>
    private static async Task AssertFitForAPlanner(IPage page)
    {
        const string Unlabelled =
            "[...document.querySelectorAll('input:not([type=hidden]), select, textarea')]"
            + ".filter(control => control.labels.length == 0).length";
        await page.EvaluateAsync("document.querySelectorAll('details').forEach(group => group.open = true)");
        string ownWords = (await page.InnerTextAsync("body")).Replace("handle_seconds", "a column of the history");
        Assert.DoesNotMatch("--[a-z]|[a-z]_[a-z]|[Ss]ilo", ownWords);
        Assert.Equal(0, await page.EvaluateAsync<int>(Unlabelled));
        Assert.Equal(0, await page.EvaluateAsync<int>("document.documentElement.scrollWidth - innerWidth"));
        Assert.Equal(0, await page.Locator("img").CountAsync());
    }

    private async Task<IPage> SignedIn(int width = 1200, bool runsScripts = true)
    {
        var page = await server.NewPage(width, runsScripts);
        await page.GotoAsync(_url);
        await SignIn(page, PageServer.Token);
        await page.WaitForSelectorAsync("#plan");
        await page.WaitForLoadStateAsync();
        return page;
    }

    private static async Task SignIn(IPage page, string token)
    {
        await page.FillAsync("[name=token]", token);
        await Press(page, "Sign in");
    }
}
