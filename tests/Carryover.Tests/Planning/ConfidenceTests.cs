using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Statistics;
using Carryover.Planning.Judging;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using MathNet.Numerics.Distributions;

namespace Carryover.Tests.Planning;

public sealed class ConfidenceTests : IDisposable
{
    private static readonly Forecast TwoDays = Made.Forecast(
        hour => hour % 24 is >= 8 and < 16 ? 60 - (5 * Math.Abs((hour % 24) - 11)) : null,
        _ => 900,
        days: 2,
        minutes: 60
    ) with
    {
        Customers = new() { DayVariations = [0.08, 0.25], DayCorrelation = 0.5 },
    };

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData(0.6, null, 0)]
    [InlineData(0.9, null, 0)]
    [InlineData(0.8, 20.0, 0)]
    [InlineData(0.85, null, 30)]
    public void Each_day_has_its_chance_and_little_more_in_a_separate_simulation(
        double confidence,
        double? meanWait,
        int people
    )
    {
        var settings = new SiteSettings
        {
            Confidence = confidence,
            Rules = new() { Target = new(0.8, 60) { MaxMeanWaitSeconds = meanWait } },
            Shifts = people == 0 ? [new("1h", 60), new("2h", 120)] : ShiftType.Defaults,
        };
        Person[] team = [.. Enumerable.Range(0, people).Select(index => new Person($"P{index}", new()))];
        var plan = (Pipeline(settings) with { People = team }).Staff(TwoDays, StaffingMethod.Verified);
        var separate = new SeparateSimulator(TwoDays, plan.Schedule.Shifts, settings.Rules);
        separate.Run(horizons: 30_000);
        Assert.All([0, 1], day => Assert.InRange(separate.ChanceOn(day), confidence - 0.02, confidence + 0.05));
    }

    [Fact]
    public void A_formula_staffs_for_each_days_own_quantile()
    {
        var pipeline = Pipeline(new() { Confidence = 0.9 });
        double[] staffedFor = pipeline
            .Requirements(TwoDays, StaffingMethod.Traditional, pipeline.DutiesOn(TwoDays))
            .EffectiveArrivals;
        foreach (var (day, variation) in TwoDays.Customers.DayVariations.Index())
        {
            double shape = 1 / (variation * variation);
            var total = new NegativeBinomial(shape, shape / (shape + TwoDays.Arrivals[..24].Sum()));
            Assert.Equal(0.9, total.CumulativeDistribution(staffedFor.Skip(24 * day).Take(24).Sum()), 0.005);
        }
    }

    [Theory]
    [InlineData("Day", 0.6, "")]
    [InlineData("Day", 0.9, "misses its 90% confidence of meeting 80/20s on Tue 5 Jan (a chance of ")]
    [InlineData("Horizon", 0.9, "misses its 90% confidence of meeting 80/20s on Tue 5 Jan (a chance of ")]
    public async Task The_verdict_goes_by_each_days_chance(string scope, double confidence, string miss)
    {
        var settings = new SiteSettings { Scope = Enum.Parse<TargetScope>(scope), Confidence = confidence };
        var pipeline = Pipeline(settings);
        int[] onDuty =
        [
            .. TwoDays.Arrivals.Select((came, hour) => came > 0 ? (int)(came / 4) + (hour < 24 ? 9 : 6) : 0),
        ];
        var given = new GivenSchedule(pipeline.DutiesOn(TwoDays), settings).Of(
            new PeriodLabor(onDuty, new Labor[onDuty.Length]),
            0
        );
        var verdict = (await GivenPlan.OnForecast("site", TwoDays, given, pipeline)).Outcomes[0].Verdict;
        Assert.StartsWith(miss, verdict.Misses.SingleOrDefault(""));
        Assert.Equal([Status.Ok, miss == "" ? Status.Ok : Status.BelowTarget], verdict.Days.Select(day => day.Status));
    }

    [Theory]
    [InlineData(16, 0.01)]
    [InlineData(48, 0.1)]
    [InlineData(1024, 0.005)]
    public void A_smooth_quantile_is_right_for_an_even_normal_sample_also_beyond_it(int size, double share)
    {
        var sample = Enumerable.Range(0, size).Select(rank => (float)Normal.InvCDF(3, 2, (rank + 0.5) / size));
        Assert.Equal(Normal.InvCDF(3, 2, share), SmoothQuantile.Of(sample.Reverse(), share), 1e-4);
    }

    [Fact]
    public async Task A_plan_shows_its_price_beside_the_same_plan_on_average()
    {
        _box.Write("history.csv", Made.Counts(time => Made.OfficeHours(time) * (1 + (0.1 * (time.Day % 3)))));
        var ended = await _box.Ok("plan", "history.csv", "--days", "1", "--confidence", "90%");
        var rows = _box.Csv("out/summary.csv");
        Assert.Equal(["verified", "on-average", "effective", "traditional"], rows.Select(row => row["method"]));
        var plain = await _box.Site(File.ReadAllText(_box.At("history.csv")), "days: 1").Plan();
        Assert.Equal(
            plain.Outcomes.Select(outcome => outcome.ScheduledHours),
            rows[1..].Select(row => row.Number("scheduled_hours"))
        );
        Assert.Equal(("ok", "0.9"), (rows[0]["status"], rows[0]["confidence"]));
        double more = rows[0].Number("scheduled_hours") - rows[1].Number("scheduled_hours");
        Assert.All([ended.Output, File.ReadAllText(_box.At("out/report.html"))], text =>
            Assert.Contains($"90% confidence costs {more} more hours", text)
        );
    }

    [Fact]
    public async Task It_is_a_factor_of_experiments()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours));
        _box.Write("plan.yaml", "{history: history.csv, days: 1}");
        _box.Write("design.yaml", "{plan: plan.yaml, replicates: 1, factors: {confidence: [none, 95%]}}");
        await _box.Ok("experiment", "design.yaml");
        var runs = _box.Csv("out/runs.csv");
        Assert.True(runs[1].Number("cost") > runs[0].Number("cost"));
    }

    [Theory]
    [InlineData("49%")]
    [InlineData("100%")]
    [InlineData("high")]
    public void A_confidence_out_of_range_is_refused(string value) =>
        Assert.Contains(
            "a share from 50% to 99%, such as 90% or 0.9",
            Assert
                .Throws<Carryover.Core.Text.InputException>(() => _box.Settings($"defaults: {{confidence: {value}}}"))
                .Message
        );

    private static SitePipeline Pipeline(SiteSettings settings) => new(settings, StreamKey.Of(1), default);
}
