namespace Carryover.Tests.Commands;

public sealed class PlanTests : IDisposable
{
    private static readonly string Example = Repository.At("examples/chain/plan.yaml");

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task Init_writes_the_example_and_will_not_overwrite_it()
    {
        await _box.Ok("init", "chain");
        _box.AssertSameFiles(Repository.At("examples/chain"), "chain");
        _box.Write("chain/plan.yaml", "days: 1");
        Assert.Equal(2, (await _box.Run("init", "chain")).Code);
        Assert.Equal("days: 1", File.ReadAllText(_box.At("chain/plan.yaml")));
    }

    [Fact]
    public async Task The_steps_one_by_one_give_the_files_of_the_plan()
    {
        string[] common =
        [
            "--config",
            await _box.SampleWithoutPeople(),
            "--method",
            "effective",
            "--timezone",
            "Europe/London",
            "--start",
            "2027-03-25",
            "--out",
        ];
        var plan = await _box.Ok(["plan", .. common, "plan"]);
        await _box.Ok(["forecast", .. common, "steps"]);
        await _box.Ok(["requirements", "steps/forecast.csv", .. common, "steps"]);
        await _box.Ok(["schedule", "steps/requirements.csv", .. common, "steps"]);
        await _box.Ok(["simulate", "steps/staffing.csv", "--forecast", "steps/forecast.csv", .. common, "steps"]);
        Assert.All(["forecast", "requirements", "shifts", "staffing", "service"], name =>
            Assert.Equal(File.ReadAllText(_box.At($"plan/{name}.csv")), File.ReadAllText(_box.At($"steps/{name}.csv")))
        );
        Assert.Matches(@"Call centre +effective.*\n +traditional", plan.Output);
        Assert.Equal(
            46,
            _box.Csv("plan/staffing.csv")
                .Count(row =>
                    row["site"] == "Roadside help" && row["start"].StartsWith("2027-03-28", StringComparison.Ordinal)
                )
        );
        Assert.All(_box.Csv("plan/requirements.csv").Zip(_box.Csv("plan/staffing.csv")), pair =>
            Assert.True(pair.Second.Number("staff") >= pair.First.Number("required"))
        );
    }

    [Fact]
    public async Task Later_steps_keep_offsets_and_shrinkage_without_being_told_again()
    {
        _box.Write(
            "forecast.csv",
            "site,start,arrivals,handle_seconds\nA,2027-10-31T01:00+01:00,200,180\n"
                + "A,2027-10-31T01:00+00:00,200,180\nA,2027-10-31T02:00+00:00,200,180\n"
        );
        await _box.Ok("requirements", "forecast.csv", "--method", "mt1", "--shrinkage", "30%");
        await _box.Ok("schedule", "out/requirements.csv");
        Assert.Equal(
            ["2027-10-31T01:00+01:00 14", "2027-10-31T01:00+00:00 14", "2027-10-31T02:00+00:00 14"],
            _box.Csv("out/staffing.csv").Select(row => $"{row["start"]} {row["staff"]}")
        );
        Assert.Equal("20", Assert.Single(_box.Csv("out/shifts.csv"))["count"]);
    }

    [Fact]
    [Acceptance]
    public async Task Runs_at_once_give_the_same_bytes_on_any_instruction_set_and_locale()
    {
        List<Task<Ended>> runs = [_box.Ok("plan", "--config", Example, "--out", "0")];
        foreach (
            var (name, value) in new[]
            {
                ("DOTNET_EnableAVX512", "0"),
                ("DOTNET_EnableAVX2", "0"),
                ("DOTNET_EnableHWIntrinsic", "0"),
            }
        )
        {
            (_box.Environment[name], _box.Environment["LC_ALL"], _box.Environment["DOTNET_PROCESSOR_COUNT"]) = (
                value,
                "de_DE.UTF-8",
                $"{runs.Count}"
            );
            runs.Add(_box.Ok("plan", "--config", Example, "--out", $"{runs.Count}"));
        }

        await Task.WhenAll(runs);
        Assert.All(["1", "2", "3"], other => _box.AssertSameFiles("0", other));
    }

    [Fact]
    public async Task A_site_that_fails_costs_the_others_nothing()
    {
        _box.Write("good.csv", Made.Counts(Made.OfficeHours, sites: "=Leeds"));
        _box.Write("bad.csv", Made.Counts(time => Made.OfficeHours(time) * 10_000, sites: "A crowd"));
        await _box.Ok("plan", "good.csv", "--out", "alone");
        var both = await _box.Run("plan", "good.csv", "bad.csv", "--out", "both");
        Assert.Equal(3, both.Code);
        Assert.Contains("error: A crowd: a load of", both.Error);
        Assert.Equal(_box.Csv("alone/service.csv"), _box.Csv("both/service.csv"));
        Assert.Equal(
            [("'=Leeds", "ok"), ("A crowd", "failed")],
            _box.Csv("both/summary.csv")
                .Where(row => row["planned"] != "false")
                .Select(row => (row["site"], row["status"]))
        );
    }

    [Fact]
    public async Task A_site_that_misses_its_target_says_so()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours));
        _box.Write("plan.yaml", "defaults: {shifts: [{length: 8h, max: 2}]}");
        var run = await _box.Ok("plan", "history.csv", "--config", "plan.yaml");
        Assert.Contains("Leeds: misses its target of 80/20s", run.Error);
        Assert.Contains("the target cannot be met with '8h' (max 2)", run.Error);
        Assert.Equal(
            ("uncovered", 56),
            (_box.Csv("out/summary.csv")[0]["status"], _box.Csv("out/uncovered.csv").Count)
        );
    }

    [Theory]
    [InlineData(
        "timestamp,arrivals\n2027-01-04 09:00,5\n\n2027-01-04 10:00,-3\n",
        "in.csv, line 4, column 2 (arrivals): '-3' is not accepted; expected a number from 0"
    )]
    [InlineData(
        "timestamp,arrivals\n2027-02-30 09:00,5\n",
        "in.csv, line 2, column 1 (timestamp): '2027-02-30 09:00' is not accepted"
    )]
    [InlineData("timestamp,arrivals\n2027-01-04 09:00,5\n2027-01-04 10:00,5\n", "--handle-time")]
    [InlineData(
        "timestamp,arrivals\n2027-01-04 09:00,5\n2027-01-04 09:00,6\n",
        "line 3, column 1 (timestamp): the interval at 2027-01-04 09:00 is given twice"
    )]
    [InlineData("a,b\n1,2\n", "no timestamp column among 'a', 'b'")]
    [InlineData("", "in.csv: is empty")]
    public async Task Bad_history_gets_exit_2_and_one_line_and_earlier_output_stays(string history, string message)
    {
        _box.Write("in.csv", history);
        _box.Write("out/shifts.csv", "earlier");
        var run = await _box.Run("plan", "in.csv");
        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(message, Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(_box.At("out")))));
    }

    [Theory]
    [InlineData("plan nowhere.csv", "nowhere.csv: no such file")]
    [InlineData("plan --taget 80/20", "did you mean --target?")]
    [InlineData("forecast --days 400", "--days: '400' is not accepted")]
    [InlineData("erlang --arrivals 5", "--handle-time")]
    [InlineData("jobs show nothing", "there is no job 'nothing'")]
    public async Task Bad_usage_gets_exit_2(string command, string message)
    {
        var run = await _box.Run(command.Split(' '));
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public async Task The_calculator_answers_in_JSON_and_in_words()
    {
        using var json = System.Text.Json.JsonDocument.Parse(
            (
                await _box.Ok("erlang --arrivals 170 --interval 30m --handle-time 3m --shrinkage 30% --json".Split(' '))
            ).Output
        );
        Assert.Equal(
            (21, 30),
            (
                json.RootElement.GetProperty("staff").GetInt32(),
                json.RootElement.GetProperty("staff_with_shrinkage").GetInt32()
            )
        );
        Assert.Contains(
            "\"abandoned\": 0.01398",
            (
                await _box.Ok(
                    "erlang --arrivals 100 --interval 30m --handle-time 3m --staff 14 --patience 5m --json".Split(' ')
                )
            ).Output
        );
        Assert.StartsWith(
            "17 lines",
            (await _box.Ok("erlang --arrivals 100 --interval 30m --handle-time 3m --blocking 2%".Split(' '))).Output
        );
        Assert.Contains(
            "14 staff for a load of 15.91: unstable",
            (await _box.Ok("erlang --arrivals 159.1 --interval 30m --handle-time 3m --staff 14".Split(' '))).Output
        );
    }
}
