using System.Text.Json.Serialization;
using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Output;
using Carryover.Output.Backtests;
using Carryover.Planning.Backtests;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>A backtest: each past week of each site is a unit.</summary>
/// <param name="Sites">The name of each site, in the order of the inputs.</param>
/// <param name="Warnings">About the files and settings as a whole.</param>
/// <param name="Weeks">How many each site has.</param>
internal sealed record BacktestJob(string[] Sites, string[] Warnings, int Weeks) : IJob, IRepeatable
{
    public const string WeeksKey = "weeks";
    public const string AdjustAtKey = "adjust_at";
    private const int MostAdjustmentsADay = 48;
    private const string UsualWeeks = "4";
    private const int MostWeeks = 520;

    public static JobKind Kind { get; } =
        new(
            "backtest",
            [JobRequest.HistoryField, JobRequest.SettingsField, PlanSettings.EventsKey],
            Prepare,
            Payload.Unpack<BacktestJob>
        );

    /// <summary>The times of day at which each day is also adjusted, in minutes on the wall clock.</summary>
    public int[] AdjustAt { get; init; } = [];

    /// <summary>Whether the sites first pool what they knew of holidays and events before each week.</summary>
    public bool Borrows { get; init; }

    /// <summary>Jobs that earlier releases stored have none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JobOrigin? Origin { get; init; }

    Stages IJobWork.Stages => Work().Stages;

    public JobOrigin? MadeFrom() => Origin;

    public Task<byte[]> WorkOut(IUnit unit) => Work().WorkOut(unit);

    public async Task Write(IStageResults results, OutputFolder folder, Summary summary)
    {
        results = Borrows ? await BorrowingWork.ResultsIn(results, summary) : results;
        await BacktestOutput.Write(Sites, Weeks, results.Of<WeekResult>(stage: 0), folder, summary);
    }

    private IJobWork Work()
    {
        var work = new OneStage(new(Sites.Length * Weeks), RunWeek);
        return Borrows ? new BorrowingWork(work, Sites, new(Weeks, BeforeWeek, unit => unit % Weeks)) : work;
    }

    private async Task<byte[]> RunWeek(IUnit unit)
    {
        var site = await unit.Input<SiteTask>(unit.Index / Weeks);
        return Payload.Pack(await PastWeek.Run(site.WeeksLater(unit.Index % Weeks), AdjustAt, unit, unit.Cancellation));
    }

    private static SiteTask BeforeWeek(SiteTask site, int week)
    {
        var then = site.WeeksLater(week);
        return then with { History = site.History.Before(then.Start) };
    }

    private static int[] TimesIn(Scalar flag)
    {
        var times = flag.Text.Split(',', StringSplitOptions.TrimEntries).Select(Values.TryClock).Distinct().ToList();
        if (times.Count > MostAdjustmentsADay || times.Exists(time => time is null or Timeline.MinutesPerDay))
        {
            throw flag.Expected($"up to {MostAdjustmentsADay} times of day, such as 11:00,14:00");
        }

        return [.. times.OfType<int>().Order()];
    }

    private static PreparedJob Prepare(JobRequest request)
    {
        var flags = request.Flags.ToDictionary();
        var weeksFlag = PlanSettings.Flag(WeeksKey, flags.Remove(WeeksKey, out string? count) ? count : UsualWeeks);
        if (flags.Keys.FirstOrDefault(key => key is "start" or "days") is { } misplaced)
        {
            throw new InputException(
                $"--{misplaced}",
                "does not apply to a backtest, which plans the last --weeks whole weeks of the history"
            );
        }

        int weeks = weeksFlag.Whole(1, MostWeeks);
        int[] adjustAt = flags.Remove(AdjustAtKey, out string? times)
            ? TimesIn(PlanSettings.Flag(AdjustAtKey, times))
            : [];
        var reader = new HistoryReader((request with { Flags = flags }).Settings()) { KeepCustomers = true };
        var sites = SiteTasks.Read(request.History, reader);
        var history = sites[0].History;
        int daysHeld = history.To.DayNumber - history.From.DayNumber + 1;
        int daysNeeded = 7 * (weeks + 1);
        if (daysHeld < daysNeeded)
        {
            throw weeksFlag.Error(
                $"{weeks} weeks and at least one to learn from need {daysNeeded} days, "
                    + $"but the history has {daysHeld}; ask for fewer"
            );
        }

        var firstWeeks = sites.ConvertAll(site => site with { Start = history.To.AddDays(1 - (7 * weeks)), Days = 7 });
        List<string> warnings = [.. SiteTasks.Warnings(firstWeeks, reader)];
        firstWeeks = request.AddEvents(firstWeeks, reader.Settings, warnings);
        if (reader.Settings.Budget is not null)
        {
            warnings.Add("the budget is not used: a backtest plans each site by its own method and target");
        }

        var job = new BacktestJob(SiteTasks.Names(sites), [.. warnings], weeks)
        {
            AdjustAt = adjustAt,
            Origin = JobOrigin.Of(request, reader.Settings) with
            {
                Options = request.Flags.Except(flags).ToDictionary(),
            },
            Borrows = Borrowing.AppliesTo(firstWeeks),
        };
        return new(PreparedJob.LabelOf(request.History), Payload.Pack(job), PreparedJob.Packed(firstWeeks))
        {
            SpecToCompare = Payload.Pack(job with { Origin = null }),
        };
    }
}
