using System.Net;
using Microsoft.Playwright;

namespace Carryover.Tests.Pages;

public sealed class WebPageTests : IDisposable
{
    private const string Hostile = "<img src=x onerror=alert(1)>";

    private readonly Sandbox _box = new();
    private readonly string _url = $"http://127.0.0.1:{Ports.Free()}";

    public WebPageTests() => _box.Environment["CARRYOVER_TOKEN"] = "secret";

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task Columns_an_aim_and_a_budget_are_picked_on_the_page_and_the_plan_uses_them()
    {
        await using var chromium = await Chromium.Start();
        await _box.Start("serve", "--listen", _url).Says("Joined the cluster");
        var page = await chromium.NewPage();
        await page.GotoAsync(_url);
        await SignIn(page, "secret");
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
        await page.GetByLabel("Plan for").SelectOptionAsync("the least total cost");
        await Press(page, "Make the plan");
        await page.Locator("#refused").GetByText("waiting an hour: fill this in").WaitForAsync();
        await page.GetByLabel("waiting an hour").FillAsync("20%");
        await Press(page, "Make the plan");
        await page.Locator("#refused").GetByText("waiting an hour: '20%' is not accepted").WaitForAsync();
        await page.GetByLabel("waiting an hour").FillAsync("20");
        await page.GetByLabel("Plan for").SelectOptionAsync("our rule of thumb");
        await page.GetByLabel("Customers per staff hour").FillAsync("8");
        await Press(page, "Make the plan");
        var download = await page.RunAndWaitForDownloadAsync(() =>
            page.GetByRole(AriaRole.Link, new() { Name = "forecast.csv" }).ClickAsync()
        );
        Assert.InRange(_box.Csv(await download.PathAsync()).Sum(row => double.Parse(row["arrivals"])), 1700, 1770);
        download = await page.RunAndWaitForDownloadAsync(() =>
            page.GetByRole(AriaRole.Link, new() { Name = "requirements.csv" }).ClickAsync()
        );
        Assert.All(_box.Csv(await download.PathAsync()), row =>
            Assert.Equal(Math.Ceiling(row.Number("arrivals") / 8), row.Number("required"))
        );

        await page.GotoAsync(_url);
        await page.SetInputFilesAsync("[name=history]", _box.Write("shop.csv", Made.Counts(Made.OfficeHours)));
        await page.SetInputFilesAsync("[name=settings]", _box.Write("short.yaml", "days: 1"));
        await page.GetByLabel("Plan for").SelectOptionAsync("the least total cost");
        await page.GetByLabel("waiting an hour").FillAsync("200");
        await page.GetByLabel("Budget").FillAsync("plenty");
        await Press(page, "Make the plan");
        await page.Locator("#refused").GetByText("Budget for all sites: 'plenty' is not accepted").WaitForAsync();
        await page.GetByLabel("Budget").FillAsync("40h");
        await Press(page, "Make the plan");
        download = await page.RunAndWaitForDownloadAsync(() =>
            page.GetByRole(AriaRole.Link, new() { Name = "summary.csv" }).ClickAsync()
        );
        var summary = _box.Csv(await download.PathAsync())[0];
        Assert.True(summary.Number("total_cost") > summary.Number("cost"));
        Assert.InRange(summary.Number("scheduled_hours"), 30, 40);
    }

    [Fact]
    public async Task From_upload_to_report_in_a_real_browser()
    {
        await using var chromium = await Chromium.Start();
        await _box.Start("serve", "--listen", _url).Says("Joined the cluster");
        var page = await chromium.NewPage();
        Assert.Equal(401, (await page.GotoAsync(_url)).Status);
        await SignIn(page, "wrong");
        await page.GetByText("That is not this server's token.").WaitForAsync();
        await SignIn(page, "secret");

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
        await page.GetByText("counts: a row an interval").WaitForAsync();

        await page.GetByLabel("Service target").FillAsync("soon");
        await Press(page, "Make the plan");
        await page.Locator("#refused").GetByText("'soon' is not accepted").WaitForAsync();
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

        var download = await page.RunAndWaitForDownloadAsync(() =>
            page.GetByRole(AriaRole.Link, new() { Name = "shifts.csv" }).ClickAsync()
        );
        var shifts = _box.Csv(await download.PathAsync());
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

        await page.GotoAsync(_url);
        Assert.Matches(
            @"right\.csv\s+Done\s+1 of 1[\s\S]*Live silos\s+127\.0\.0\.1:",
            await page.InnerTextAsync("main")
        );
    }

    [Fact]
    public async Task Shifts_are_given_to_people_and_an_edited_roster_is_checked()
    {
        await using var chromium = await Chromium.Start();
        _box.Environment["CARRYOVER_TOKEN"] = "";
        await _box.Start("serve", "--listen", _url).Says("Joined the cluster");
        var page = await chromium.NewPage();
        await page.GotoAsync(_url);
        string people = _box.Write("people.csv", $"person,week_days\n{Hostile},1\nBob,2\n");
        await page.GetByLabel("Shifts to give out")
            .SetInputFilesAsync(
                _box.Write("shifts.csv", "date,start,end\n2027-01-04,09:00,17:00\n2027-01-05,09:00,17:00\n")
            );
        await Press(page, "Give them to people");
        await page.GetByText("Choose the file of your people first").WaitForAsync();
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
        var download = await page.RunAndWaitForDownloadAsync(() =>
            page.GetByRole(AriaRole.Link, new() { Name = "roster.csv" }).ClickAsync()
        );
        string roster = await download.PathAsync();
        Assert.Equal([Hostile, "Bob"], _box.Csv(roster).Select(row => row["person"]));

        await page.GotoAsync(_url);
        await page.SetInputFilesAsync("[name=people]", people);
        await page.GetByLabel("A roster that you edited")
            .SetInputFilesAsync(_box.Write("edited.csv", File.ReadAllText(roster).Replace("Bob", Hostile)));
        await Press(page, "Check the roster");
        await page.GetByText("Checked 2 shifts: 1 rule broken.").WaitForAsync();
        Assert.Matches(@"onerror=alert\(1\)>\s+\w+ \d Jan\s+week_days", await page.InnerTextAsync("table"));
        Assert.Equal(0, await page.Locator("img").CountAsync());
        Assert.DoesNotContain("Read the report", await page.InnerTextAsync("main"));
    }

    [Fact]
    public async Task The_sample_can_be_planned_watched_cancelled_and_resumed()
    {
        await using var chromium = await Chromium.Start();
        _box.Environment["CARRYOVER_TOKEN"] = "";
        await _box.Start("serve", "--listen", _url).Says("Joined the cluster");
        var page = await chromium.NewPage(width: 390);
        await page.GotoAsync(_url);
        await page.SetInputFilesAsync(
            "[name=settings]",
            _box.Write("slow.yaml", "{days: 366, defaults: {replicates: 10000}}")
        );
        await page.GetByLabel("Use the sample chain").CheckAsync();
        await page.GetByText("Roadside help").WaitForAsync();
        await Press(page, "Make the plan");
        await Press(page, "Cancel");
        await page.GetByText("cancelled, 0 of 4 finished").WaitForAsync();
        await Press(page, "Resume");
        await page.GetByText("running, 0 of 4 finished").WaitForAsync();
    }

    [Fact]
    public async Task A_signed_in_browser_cannot_be_made_to_send_a_form_from_another_site()
    {
        await _box.Start("serve", "--listen", _url).Says("Listening on");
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
                        Content = new FormUrlEncodedContent([new("token", "secret")]),
                    }
                )
            ).StatusCode;
    }

    private static Task Press(IPage page, string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();

    private static async Task SignIn(IPage page, string token)
    {
        await page.FillAsync("[name=token]", token);
        await Press(page, "Sign in");
    }
}
