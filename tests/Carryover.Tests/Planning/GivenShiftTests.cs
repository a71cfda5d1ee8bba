using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input;
using Carryover.Input.Shifts;
using Carryover.Input.Tables;
using Carryover.Output;
using Carryover.Output.Plans;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Planning;

public sealed class GivenShiftTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_plan_its_shifts_its_staffing_and_the_same_file_as_current_have_one_price()
    {
        string[] shifts =
        [
            "[4h, 6h, 8h]",
            "[{length: 8h30m, breaks: [{length: 15m, after: 1h-2h, paid: true}, {length: 30m, after: 3h-5h}]}, 4h]",
            "[{name: night, length: 9h, start: 22:00, cost: 201.5, breaks: [{length: 30m, after: 3h-4h}]}, "
                + "{name: day, length: 7h42m, start: 05:00-16:00}]",
            "[{name: '=a', length: 5h, cost: 70, max: 2}, {name: b, length: 5h, every: 1h}]",
        ];
        string[] starts = ["2027-02-01", "2027-03-27", "2027-10-30"];
        var random = new Random(1);
        for (int trial = 0; trial < 24; trial++)
        {
            int opens = random.Next(2) * 7;
            string yaml = $$"""
                start: {{starts[trial % 3]}}
                days: {{random.Next(2, 4)}}
                defaults:
                  method: {{(trial % 5 == 0 ? "verified" : "effective")}}
                  interval: {{15 << random.Next(3)}}m
                  timezone: {{(random.Next(4) == 0 ? "none" : "Europe/London")}}
                  wage: {{10 + (random.Next(900) / 100.0)}}
                  shrinkage: {{random.Next(3) * 12}}%
                  tasks: {{(random.Next(2) == 0 ? "none" : "[{when: 06:00-08:00}]")}}
                  shifts: {{shifts[trial % 4]}}
                  replicates: 16
                  solver_effort: 0.02
                """;
            var site = _box.Site(Made.Counts(time => time.Hour >= opens ? 20 + (time.Hour * 7 % 23) : null), yaml);
            var plan = await site.Plan();
            using (var folder = new OutputFolder(_box.At("out")))
            {
                new PlanTables(folder).Add(plan);
                folder.Commit();
            }

            var settings = _box.Settings(yaml);
            var pipeline = site.Pipeline(default);
            var forecast = ForecastFile.Read(InputFile.At(_box.At("out/forecast.csv")), settings).Single().Forecast;
            var listed = new ShiftList(InputFile.At(_box.At("out/shifts.csv")), settings).For([site.Name])[site.Name];
            var duties = pipeline.DutiesOn(forecast);
            Staffing[] given =
            [
                new GivenSchedule(duties, site.Settings).Of(listed),
                StaffingFile
                    .Read(InputFile.At(_box.At("out/staffing.csv")), settings)
                    .Single()
                    .On(duties, site.Settings),
            ];
            var simulated = await Task.WhenAll(
                given.Select(staffing => GivenPlan.OnForecast(site.Name, forecast, staffing, pipeline))
            );
            var own = plan.Outcomes[0];
            Assert.All(
                [
                    .. simulated.Select(other => other.Outcomes[0]),
                    (await (site with { Current = listed }).Plan()).Current.Outcome,
                ],
                other =>
                {
                    Assert.Equal(own.ScheduledHours, other.ScheduledHours, 0.001);
                    Assert.Equal(own.ShiftCost.Value, other.ShiftCost.Value, 0.001);
                    Assert.Equal(own.Service.ServiceLevel, other.Service.ServiceLevel);
                }
            );
            Assert.Equal(own.Cost, plan.Days().Sum(day => day.Cost.Value), 0.001);
        }
    }

    [Theory]
    [InlineData("start,end,breaks\n2027-01-04 22:00,2027-01-05 06:30,02:00-02:30")]
    [InlineData(
        "Rota, week 1\n\nDay;From;To;Break;Person\n4 Jan 2027;10:00 PM;6:30 AM;30;Ana\n5 Jan 2027;off;off;;Ana\n"
    )]
    [InlineData("person,shift,start,end,breaks\nAna,,2027-01-04T22:00,06:30,0:30\n,,2027-01-04T09:00,17:00,")]
    [InlineData(
        "Start Date,Start Time,End Date,End Time,Meal Break (Mins)\n2027-01-04,22:00:00,2027-01-05,06:30:00,30"
    )]
    public void Lists_of_shifts_are_read_as_planners_write_them(string table)
    {
        var shift = Assert.Single(_box.Shifts(table));
        Assert.Equal(
            (new DateTime(2027, 1, 4, 22, 0, 0), new DateTime(2027, 1, 5, 6, 30, 0), 1),
            (shift.Start.Time, shift.End.Time, shift.Count)
        );
        Assert.Equal(
            new GivenBreak(new(new(2027, 1, 5, 2, 0, 0)), new(new(2027, 1, 5, 2, 30, 0))),
            Assert.Single(shift.Breaks)
        );
    }

    [Theory]
    [InlineData(
        "start,end\n09:00,17:00",
        "line 2, column 1 (start): '09:00' is not accepted; expected a date and time"
    )]
    [InlineData("start,end\n2027-01-04 09:00,2027-01-04 08:00", "expected an end after the start")]
    [InlineData("start,end,breaks\n2027-01-04 09:00,12:00,13:00-13:30", "breaks that lie within the shift")]
    [InlineData("start,end,breaks\n2027-01-04 09:00,12:00,lunch", "'lunch' is not accepted")]
    [InlineData("start,end,count\n2027-01-04 09:00,12:00,1.5", "a whole number of people")]
    [InlineData("start,hours\n2027-01-04 09:00,8", "no start or end column")]
    public void A_bad_list_is_refused_with_its_place(string table, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => _box.Shifts(table)).Message);

    [Fact]
    public void People_whose_break_has_only_a_length_take_it_in_turns()
    {
        var shifts = _box.Shifts("date,start,end,break,count\n2027-01-04,9:00,17:00,1h,3\n2027-01-04,9:00,17:00,1h,2");
        Assert.Equal([12, 13, 11, 14, 12], shifts.Select(shift => Assert.Single(shift.Breaks).Start.Time.Hour));
        Assert.All(shifts, shift => Assert.Equal(1, shift.Count));
    }

    [Fact]
    public void An_earlier_week_is_moved_to_the_same_weekdays_and_repeated()
    {
        // The plan starts on a Wednesday. The list has two weeks, of which a plan of one uses the later.
        var shifts = _box.Shifts(
            "date,start,end\n2026-11-02,9:00,10:00\n2026-11-09,9:00,12:00\n2026-11-10,22:00,6:00\n2026-11-15,9:00,11:00"
        );
        Assert.Equal(["Tue 22:00 0", "Sun 09:00 120", "Mon 09:00 180", "Tue 22:00 480"], Placed(days: 7));
        Assert.Equal(2 * 4, Placed(days: 28).Count);

        List<string> Placed(int days)
        {
            var timeline = new Timeline(new(2027, 1, 6), days, 60);
            var duties = new Duties(timeline, new bool[timeline.Count], new());
            return
            [
                .. new GivenSchedule(duties, new())
                    .Of(shifts)
                    .Schedule.Shifts.Select(shift =>
                        $"{timeline.LocalAt(shift.StartMinute):ddd HH:mm} {shift.PaidMinutes}"
                    ),
            ];
        }
    }

    [Fact]
    public async Task The_current_schedule_stands_beside_the_plan_and_can_be_simulated_alone()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours, sites: ["Leeds", "York"]));
        _box.Write(
            "today.csv",
            "store,date,start,end,count\nLeeds,2027-01-04,09:00,13:00,12\n"
                + "Leeds,2027-01-04,13:00,17:00,3\nYrok,2027-01-04,09:00,17:00,5"
        );
        _box.Write("plan.yaml", "{history: history.csv, current: today.csv, days: 1, defaults: {wage: 10}}");
        var run = await _box.Ok("plan", "--config", "plan.yaml");
        var current = Assert.Single(_box.Csv("out/summary.csv"), row => row["method"] == "current");
        Assert.Equal(
            ("Leeds", "60", "600", "below-target", "false"),
            (current["site"], current["scheduled_hours"], current["shift_cost"], current["status"], current["planned"])
        );
        Assert.Matches("there is no site 'Yrok' in the data; the nearest is 'York'[\\s\\S]*Job ", run.Error);
        Assert.Contains("Against the current schedule of 1 site, the plan saves", run.Output);
        Assert.Matches(
            "13:00-17:00</td><td[^>]*>under[\\s\\S]*09:00-13:00</td><td[^>]*>over",
            File.ReadAllText(_box.At("out/report.html"))
        );

        await _box.Ok(
            "simulate",
            "today.csv",
            "--forecast",
            "out/forecast.csv",
            "--config",
            "plan.yaml",
            "--out",
            "alone"
        );
        Assert.Equal(current["service_level"], Assert.Single(_box.Csv("alone/days.csv"))["service_level"]);
        Assert.Contains("does not meet its service target", File.ReadAllText(_box.At("alone/report.html")));
    }
}
