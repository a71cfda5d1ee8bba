using System.Text.Json;
using Carryover.Planning.Control;
using Carryover.Tests.Adjusting;

namespace Carryover.Tests.Commands;

public sealed class RoomAndPaceTests : IDisposable
{
    private readonly Sandbox _box = new();

    public RoomAndPaceTests() => _box.Write("history.csv", Made.Counts(Made.OfficeHours));

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task The_calculator_gives_the_share_turned_away_under_overload()
    {
        var run = await _box.Ok(
            "erlang --arrivals 50 --interval 1m --handle-time 6s --staff 4 --waiting-room 2 --json".Split(' ')
        );
        using var json = JsonDocument.Parse(run.Output);
        Assert.Equal(0.293543, json.RootElement.GetProperty("turned_away").GetDouble(), 1e-6);
        Assert.True(json.RootElement.GetProperty("stable").GetBoolean());
    }

    [Fact]
    public async Task A_plan_shows_who_is_turned_away_and_counts_them_against_the_limit_on_abandonment()
    {
        await _box.Ok("plan history.csv --days 1 --waiting-room 1 --max-abandoned 3%".Split(' '));
        var summary = _box.Csv("out/summary.csv")[0];
        Assert.InRange(summary.Number("turned_away"), 0.005, 0.03);
        Assert.Equal("ok", summary["status"]);
        Assert.All(_box.Csv("out/service.csv"), row => Assert.True(row.Number("turned_away") > 0));
        Assert.Contains("% turned away", File.ReadAllText(_box.At("out/report.html")));

        _box.Write("few.csv", "date,start,end,count\n2027-02-01,09:00,17:00,1\n");
        var run = await _box.Run([
            .. "simulate few.csv --forecast out/forecast.csv --out few".Split(' '),
            .. "--waiting-room 1 --max-abandoned 3% --max-mean-wait 90s".Split(' '),
        ]);
        Assert.InRange(_box.Csv("few/summary.csv")[0].Number("mean_wait_seconds"), 0, 90);
        Assert.Contains("s for those let in", run.Error + run.Output);
        Assert.Contains("% are turned away", run.Error + run.Output);
    }

    [Fact]
    public async Task A_replay_has_the_room_and_each_persons_pace()
    {
        // Ann has the first for 20 minutes and Bob the second for 5; the third waits for Bob, and fills the room.
        _box.Write(
            "log.csv",
            "timestamp,handle_seconds\n"
                + string.Concat(Enumerable.Range(0, 4).Select(minute => $"2027-01-04 09:0{minute}:00,600\n"))
        );
        _box.Write("people.csv", "person,pace\nAnn,50%\nBob,2\nCy,10\n");
        _box.Write("roster.csv", "person,date,start,end\nAnn,2027-01-04,09:00,10:00\nBob,2027-01-04,09:00,10:00\n");
        await _box.Run("simulate roster.csv --replay log.csv --people people.csv --waiting-room 1".Split(' '));
        var summary = _box.Csv("out/summary.csv")[0];
        Assert.Equal(
            ["0.25", "60", "0.25"],
            [summary["turned_away"], summary["mean_wait_seconds"], summary["occupancy"]]
        );
    }

    [Fact]
    public async Task A_roster_made_for_the_usual_pace_misses_with_a_slow_team_and_the_search_mends_it()
    {
        _box.Write("short.yaml", "days: 1\ndefaults: {interval: 1h, shifts: [4h], solver_effort: 0.05}");
        var people = Enumerable.Range(0, 16).ToList();
        _box.Write("usual.csv", "person,wage\n" + string.Concat(people.Select(number => $"P{number},{10 + number}\n")));

        // The cheapest people are the slow ones, so the team's mean pace of 100% would flatter any roster.
        _box.Write(
            "slow.csv",
            "person,wage,pace\n"
                + string.Concat(people.Select(number => $"P{number},{10 + number},{(number < 8 ? 60 : 140)}%\n"))
        );
        await _box.Ok("plan history.csv --config short.yaml --people usual.csv --out usual".Split(' '));
        await _box.Ok("plan history.csv --config short.yaml --people slow.csv --current usual/roster.csv".Split(' '));
        var rows = _box.Csv("out/summary.csv");
        Assert.Equal(("ok", "current", "below-target"), (rows[0]["status"], rows[^1]["method"], rows[^1]["status"]));
        Assert.True(rows[0].Number("scheduled_hours") > rows[^1].Number("scheduled_hours"));

        await _box.Ok(
            "simulate out/roster.csv --forecast out/forecast.csv --people slow.csv --seed 2 --out again".Split(' ')
        );
        Assert.Equal(rows[0].Number("service_level"), _box.Csv("again/summary.csv")[0].Number("service_level"), 0.02);
    }

    [Fact]
    public async Task Both_are_factors_of_a_what_if()
    {
        _box.Write(
            "plan.yaml",
            "history: [history.csv]\ndays: 1\ndefaults: {method: effective, shifts: none, target: 95/2m}"
        );
        _box.Write(
            "design.yaml",
            "plan: plan.yaml\nfactors: {waiting_room: [none, 0], pace: {usual: none, slow: [{when: 12:00-17:00, "
                + "pace: 50%}]}}"
        );
        await _box.Ok("experiment", "design.yaml");
        var cost = _box.Csv("out/cells.csv")
            .ToDictionary(cell => $"{cell["waiting_room"]} {cell["pace"]}", cell => cell.Number("cost"));
        Assert.True(cost["0 usual"] > cost["none usual"]);
        Assert.True(cost["none slow"] > 1.3 * cost["none usual"]);
        Assert.All(_box.Csv("out/cells.csv"), cell => Assert.InRange(cell.Number("service_level"), 94, 99));
    }

    [Fact]
    public void Handle_times_that_the_pace_explains_are_no_news_during_the_day()
    {
        _box.WritePlan();
        _box.Write("config.yaml", "defaults: {pace: [{when: 09:00-11:00, pace: 50%}], waiting_room: 2}");
        _box.Write(
            "actuals.csv",
            "site,timestamp,arrivals,handle_seconds\n" + Adjusted.Counts(30).Replace("\n", ",360\n")
        );
        var day = DayAdjuster.Adjust(_box.Prepare("week").Tasks().Single(), TestContext.Current.CancellationToken);
        Assert.Equal(1, day.Figures.RestHandleTime);
        Assert.True(day.Figures.ServiceSoFar < day.Figures.RestUnchanged - 0.2);
        Assert.True(day.Plan.Outcomes[0].Service.TurnedAway > 0.05);
    }

    [Fact]
    public async Task A_backtest_turns_real_customers_away()
    {
        var run = await _box.Ok(
            "backtest history.csv --weeks 1 --method effective --waiting-room 0 --shifts none".Split(' ')
        );
        Assert.Contains("a full waiting room turned away", run.Output);
        Assert.All(_box.Csv("out/backtest.csv"), row =>
        {
            Assert.InRange(row.Number("replayed_turned_away"), 0.05, 0.25);
            Assert.Equal(1, row.Number("replayed_turned_away") + row.Number("replayed_service_level"), 0.0002);
        });
    }
}
