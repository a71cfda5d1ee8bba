using System.Text;
using System.Text.Json;
using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Jobs;
using Carryover.Planning.Sites;
using Carryover.Server.Api;
using Carryover.Server.Jobs;
using Carryover.Server.Pages.Forms;

namespace Carryover.Tests.Pages;

/// <summary>From the page's fields to a job and back, without a browser.</summary>
public sealed class PlanFormTests : IDisposable
{
    private const string FlagOrKey = @"--[a-z]|[a-z]_[a-z]|'\w+: |silo";

    private const string Rich = """
        days: 3
        seed: 5
        budget: 900h
        export: [ics]
        columns: {arrivals: arrivals}
        contracts: {full: {week_days: 5}}
        defaults:
          target: 90/1m
          country: gb
          method: effective
          min_staff: [{when: 09:00-10:00, staff: 2}]
          open: {mon-fri: 09:00-17:00, wed: [09:00-12:00, 13:00-17:00], sat: from-history}
          holidays: {2027-02-02: closed, 2027-02-03: {volume: 150%}, 2027-02-04: {open: 10:00-12:00}}
          shifts:
            - 4h
            - {name: full, length: 8h, start: 08:00-09:00, every: 30m, days: [mon, wed-fri], max: 4,
               never_followed_by: [4h],
               breaks: [{length: 15m, after: 2h, paid: yes}, {length: 30m, after: 4h-5h, paid: no}]}
        sites: {Leeds: {wage: 12}}
        """;

    private static readonly string History = Made.Counts(Made.OfficeHours);

    private readonly Sandbox _box = new();
    private readonly Upload _upload = new(JobKinds.Standard);

    public void Dispose()
    {
        _upload.Dispose();
        _box.Dispose();
    }

    [Fact]
    public void The_fields_make_the_job_that_the_same_settings_do()
    {
        const string Same = """
            start: 2027-02-08
            days: 2
            defaults:
              min_staff: 2
              open: {mon-fri: 09:00-17:00, sat: from-history, sun: closed, tue: 10:00-12:00}
              holidays: [2027-02-09]
              shifts: [4h, {name: full, length: 8h, every: 1h, breaks: [{length: 30m, after: 3h-5h, paid: true}]}]
            """;
        var form = Posted(
            "start=2027-02-08&days=2&min_staff=2&target=&mon-fri=09:00-17:00&sun=closed&tue=10:00-12:00&weeks=9"
                + "&holiday.1.date=2027-02-09&shifts=4h&shift.1.name="
                + "&shift.2.name=full&shift.2.length=8h&shift.2.every=1h"
                + "&shift.2.break.1.length=30m&shift.2.break.1.after=3h-5h&shift.2.break.1.paid=true"
        );
        Assert.Equal(SiteOf(Request(Same)), SiteOf(form.ToJob()));
    }

    [Theory]
    [InlineData("days=0", "days", "Number of days: '0' is not accepted")]
    [InlineData("budget=plenty", "budget", "Budget for all sites: 'plenty' is not accepted")]
    [InlineData("sat=late", "sat", "Open Saturday: 'late' is not accepted")]
    [InlineData("shifts=long", "shifts", "Shift lengths: 'long' is not accepted; expected lengths such as 4h, 8h")]
    [InlineData("shift.1.name=a", "shift.1.length", "Shift 1, length: is empty")]
    [InlineData(
        "shift.1.name=&shift.1.length=4h&shift.1.break.1.length=1h",
        "shift.1.break.1.after",
        "Shift 1, break 1, begins after: is empty"
    )]
    [InlineData(
        "shift.1.name=&shift.1.length=4h&shift.1.break.1.length=1h&shift.1.break.1.after=4h",
        "shift.1.name",
        "Shift 1: shift '4h': a break could end after"
    )]
    [InlineData("holiday.1.date=2027-02-01&holiday.2.date=2027-02-01", "holiday.2.date", "given twice")]
    [InlineData("holiday.1.date=2027-02-01&holiday.1.volume=2", "holiday.1.open", "cannot be closed")]
    [InlineData("method=total-cost", "waiting_cost", "Cost of waiting an hour: fill this in")]
    [InlineData(
        "kind=backtest&method=productivity&weeks=1",
        "method",
        "rule of thumb needs “Customers per staff hour”"
    )]
    [InlineData("kind=backtest&days=3&weeks=9", "weeks", "Weeks to try: 9 weeks and at least one")]
    [InlineData("kind=backtest&adjust_at=noon", "adjust_at", "Adjust each day at: 'noon' is not accepted")]
    [InlineData("column.handle_seconds=none", "handle_time", "has no handle times; fill in “Time per customer”")]
    [InlineData("patience=from-history", "patience", "set “Patience” to a time such as 5m")]
    public void A_mistake_stands_beside_its_field_in_the_pages_words(string fields, string field, string words) =>
        AssertRefused(Posted(fields), field, words);

    [Theory]
    [InlineData("time,calls\n01/02/2027 09:00,3\n01/02/2027 10:00,3", "date_order", "“day first” or “month first”")]
    [InlineData(
        "time,calls\n2027-01-04 09:00,3\n2027-01-04 09:00,4\n2027-01-04 10:00,4",
        "duplicates",
        "to “keep the first” or “add them up”"
    )]
    [InlineData(
        "Kiedy,Stopnie,Osoby\n2027-01-04 09:00,3,5\n2027-01-04 10:00,6,4",
        "history",
        "choose it under “Pick the columns”"
    )]
    [InlineData("time,calls\n2027-01-04 09:00,3\n2027-01-04 10:00,-4", "history", "h.csv, line 3")]
    [InlineData("time,calls\n2027-01-04 09:00,3\n2027-01-05 09:00,4", "interval", "set “Plan in steps of”")]
    public void A_doubt_about_the_history_names_the_field_that_settles_it(string csv, string field, string words) =>
        AssertRefused(Posted("handle_time=3m", history: csv), field, words);

    [Theory]
    [InlineData(
        "if they are the ends, set 'stamps: end'",
        "if they are the ends, set “Each time marks” to “an interval's end”"
    )]
    [InlineData(
        "raise it, or lower period_floor or min_staff",
        "raise it, or lower “Floor for every period” or “Minimum staff”"
    )]
    [InlineData("Ann's week_hours and rest cannot both hold", "Ann's hours a week and rest cannot both hold")]
    [InlineData("--absent: 'min_staff --now' is unknown", "Who is off or late: 'min_staff --now' is unknown")]
    [InlineData("time_off.csv, line 2, column 3 (week_days): is empty", null)]
    [InlineData("mine.yaml, line 1, column 1: unknown key 'x'. Known here: min_staff", null)]
    public void Advice_is_reworded_but_a_users_own_text_is_not(string message, string reworded) =>
        Assert.Equal(reworded ?? message, PlannerWords.Of(message));

    [Fact]
    public void All_mistakes_are_shown_at_once()
    {
        var form = Posted("target=soon&wage=x&sun=y");
        Assert.Null(form.ToJob());
        Assert.Equal(["target", "wage", "sun"], form.State.Errors.Select(error => error.Field.Name));
    }

    [Fact]
    public void The_rows_after_a_removed_one_move_up_with_their_breaks()
    {
        var form = Posted(
            "shift.1.name=a&shift.1.break.1.length=1m&shift.1.break.2.length=2m"
                + "&shift.2.name=b&shift.2.break.1.length=3m&remove=shift.1"
        );
        form.EditRows();
        Assert.Equal(
            ["shift.1.break.1.length=3m", "shift.1.name=b"],
            form.State.Values.Where(entry => entry.Key != "remove")
                .Select(entry => $"{entry.Key}={entry.Value}")
                .Order()
        );
    }

    [Fact]
    public void A_job_from_the_command_line_is_filled_in_and_runs_again_the_same()
    {
        var first = WithSideFiles(Request(Rich));
        var earlier = Earlier(Stored(first));
        var filled = earlier.NextForm();
        Assert.Equal(
            ("09:00-17:00", "09:00-12:00, 13:00-17:00", "", "closed"),
            (filled["mon-fri"], filled["wed"], filled["sat"], filled["sun"])
        );
        Assert.Equal(("full", "4h-5h", ""), (filled["shift.2.name"], filled["shift.2.break.2.after"], filled["start"]));
        Assert.Equal(SiteOf(first), SiteOf(Again(earlier, filled).ToJob()));
    }

    [Fact]
    public void What_is_cleared_or_not_kept_is_gone_from_the_next_job()
    {
        var earlier = Earlier(Stored(WithSideFiles(Request(Rich))));
        var filled = earlier.NextForm();
        filled.Values["budget"] = "";
        filled.Values.Remove("keep.people");
        filled.Values.Remove("keep.settings");
        var next = Again(earlier, filled).ToJob();
        Assert.Equal(["history", "current", "events"], next.Files.Select(file => file.Field));
        Assert.Null(next.Settings().Budget);
        Assert.False(next.Settings().HasSite("Leeds"));
    }

    [Theory]
    [InlineData(3, "2027-02-10")]
    [InlineData(7, "2027-02-10")]
    [InlineData(10, "2027-02-17")]
    public void A_chosen_first_day_moves_on_by_whole_weeks(int days, string next) =>
        Assert.Equal(next, Earlier(Stored(Request($"{{start: 2027-02-03, days: {days}}}"))).NextForm()["start"]);

    [Fact]
    public void Last_weeks_files_about_people_do_not_stop_the_next_plan()
    {
        var first = WithSideFiles(Request("start: 2027-02-01"))
            .With("time_off", _box.Input("off.csv", "person,start,end\nAnn,2027-02-02,2027-02-02\n"))
            .With("requests", _box.Input("wishes.csv", "person,date,wants\nAnn,2027-02-03,no\n"))
            .With("fixed", _box.Input("pinned.csv", "person,date,start,end\nAnn,2027-02-01,09:00,17:00\n"));
        var earlier = Earlier(Stored(first));
        var next = Earlier(Stored(Again(earlier, earlier.NextForm()).ToJob()));
        Assert.Equal(new DateOnly(2027, 2, 8), next.FirstDay);
        Assert.Equivalent(earlier.Origin.Files, next.Origin.Files, strict: true);
    }

    [Fact]
    public void A_plan_of_an_earlier_release_gives_what_it_kept()
    {
        var stored = Stored(WithSideFiles(Request(Rich))) with { Origin = null };
        var earlier = Earlier(stored);
        Assert.True(earlier.IsIncomplete);
        Assert.Equal(("2027-02-08", "90/1m"), (earlier.NextForm()["start"], earlier.NextForm()["target"]));
        Assert.Contains("Ann", Encoding.UTF8.GetString(earlier.Origin.Files.Single().Bytes));
        Assert.Null((stored with { Kept = [] }).MadeFrom());
    }

    [Fact]
    public void A_request_is_a_repeat_whatever_its_files_are_called()
    {
        var request = Request("days: 1");
        var renamed = request with { Files = [new("history", _box.Input("copy.csv", History)), request.Files[1]] };
        Assert.Equal(StoredJobs.Prepare(request).Fingerprint(), StoredJobs.Prepare(renamed).Fingerprint());
    }

    [Fact]
    public void What_may_change_today_becomes_the_adjustments_settings()
    {
        var form = new FormState(
            new()
            {
                ["control.notice"] = "1h",
                ["control.call_in"] = "false",
                ["now"] = "",
            }
        );
        var posted = new JobRequest(AdjustJob.Kind, [new("plan", _box.Input("shifts.csv", ""))], form.Values);
        var control = AdjustForm.ToJob(posted, form).Settings().Defaults.Control;
        Assert.Equal((60, false, true), (control.NoticeMinutes, control.CallIn, control.SendHome));

        form.Values["control.notice"] = "soon";
        Assert.Null(AdjustForm.ToJob(posted, form));
        Assert.StartsWith("Notice: 'soon'", form.ErrorOf(AdjustForm.Control.Fields[0]));
    }

    [Fact]
    public void A_backtest_keeps_its_weeks()
    {
        var request = Posted("kind=backtest&weeks=2&adjust_at=11:00, 14:00&target=70/30").ToJob();
        var origin = Payload.Unpack<BacktestJob>(BacktestJob.Kind.Prepare(request).Spec).MadeFrom();
        var earlier = new EarlierJob(Listed("backtest"), origin);
        Assert.Equal(("2", "70/30"), (earlier.NextForm()["weeks"], earlier.NextForm()["target"]));
        Assert.Contains("backtest --config plan.yaml --weeks 2 --adjust-at 11:00,14:00\n", earlier.AsYaml());
    }

    [Theory]
    [InlineData("a: b # c")]
    [InlineData("*x \"y\" \\ 'z'")]
    [InlineData("{days: 1}\nseed: 2")]
    [InlineData("!!int ✓")]
    public void A_users_text_stays_text_in_the_downloaded_settings(string text)
    {
        var request = Posted($"shift.1.name={text}&shift.1.length=4h").ToJob();
        string yaml = Earlier(Stored(request)).AsYaml();
        Assert.Equal(text, _box.Settings(yaml).Defaults.Shifts.Single().Name);
        Assert.Equal(SiteOf(request), SiteOf(Request(yaml)));
    }

    private static void AssertRefused(PlanForm form, string field, string words)
    {
        if (form.ToJob() is { } job)
        {
            form.Refuse(Assert.ThrowsAny<InputException>(() => job.Kind.Prepare(job)).Message);
        }

        var (at, message) = Assert.Single(form.State.Errors);
        Assert.Contains(words, message);
        Assert.DoesNotMatch(FlagOrKey, message);
        Assert.Equal(field, at?.Name);
    }

    private static PlanJob Stored(JobRequest request) => Payload.Unpack<PlanJob>(PlanJob.Kind.Prepare(request).Spec);

    private static Job Listed(string kind) => new("id", kind, "h.csv", JobState.Done, 1, 1, 0, default, null);

    private static EarlierJob Earlier(PlanJob stored) => new(Listed("plan"), stored.MadeFrom());

    /// <summary>All that the site's plan is worked out from, and what the job adds to it.</summary>
    private static string SiteOf(JobRequest request)
    {
        var (_, spec, inputs) = PlanJob.Kind.Prepare(request);
        var job = Payload.Unpack<PlanJob>(spec);
        var site = Payload.Unpack<SiteTask>(inputs.Single());
        return $"{job.Budget} {job.Exports} {JsonSerializer.Serialize(site, Payload.Json)}";
    }

    private JobRequest Request(string yaml) =>
        new JobRequest(PlanJob.Kind, [], new Dictionary<string, string>())
            .With("history", _box.Input("h.csv", History))
            .With("settings", _box.Input("given.yaml", yaml));

    private JobRequest WithSideFiles(JobRequest request) =>
        (request with { Flags = new Dictionary<string, string> { ["shrinkage"] = "10%" } })
            .With("people", _box.Input("team.csv", "Person,Week hours,Week days,Rest\nAnn,35-40,5,11h\n"))
            .With("current", _box.Input("now.csv", "date,start,end\n2027-01-04,09:00,17:00\n"))
            .With("events", _box.Input("sales.csv", "date,name\n2027-02-01,Sale\n"));

    private PlanForm Again(EarlierJob earlier, FormState filled) =>
        Posted(string.Join('&', filled.Values.Select(entry => $"{entry.Key}={entry.Value}")), earlier: earlier);

    private PlanForm Posted(string fields, string history = null, EarlierJob earlier = null)
    {
        foreach (string[] field in fields.Split('&').Select(field => field.Split('=', 2)))
        {
            _upload.Fields[field[0]] = field[1];
        }

        _upload.Include("history", "h.csv", Encoding.UTF8.GetBytes(history ?? History));
        return new(_upload, earlier);
    }
}
