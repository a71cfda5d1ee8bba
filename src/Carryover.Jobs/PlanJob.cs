using System.Text.Json.Serialization;
using Carryover.Contracts;
using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.History;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Input.Shifts;
using Carryover.Output;
using Carryover.Output.Budgets;
using Carryover.Output.Plans;
using Carryover.Output.Rosters;
using Carryover.Planning.Budgets;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>A plan: each site is a unit, or with a budget one in each of two stages.</summary>
/// <param name="Sites">The name of each site, in the order of the inputs.</param>
/// <param name="Warnings">About the files and settings as a whole.</param>
internal sealed record PlanJob(string[] Sites, string[] Warnings) : IJob, IRepeatable
{
    public static JobKind Kind { get; } =
        new(
            "plan",
            [
                JobRequest.HistoryField,
                JobRequest.SettingsField,
                PlanSettings.CurrentKey,
                PlanSettings.LikeKey,
                PlanSettings.EventsKey,
                .. PeopleSettings.FileKeys,
            ],
            Prepare,
            Payload.Unpack<PlanJob>
        );

    public Exports Exports { get; init; }

    /// <summary>Jobs that earlier releases stored have none.</summary>
    public KeptFile[] Kept { get; init; } = [];

    public Budget? Budget { get; init; }

    /// <summary>Whether the sites first pool what they know of holidays and events.</summary>
    public bool Borrows { get; init; }

    /// <summary>Jobs that earlier releases stored have none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JobOrigin? Origin { get; init; }

    Stages IJobWork.Stages => Work().Stages;

    public JobOrigin? MadeFrom() => JobOrigin.OfPlan(Origin, Kept);

    public Task<byte[]> WorkOut(IUnit unit) => Work().WorkOut(unit);

    public async Task Write(IStageResults results, OutputFolder folder, Summary summary)
    {
        results = Borrows ? await BorrowingWork.ResultsIn(results, summary) : results;
        var frontier = Budget is null ? null : new Frontier(Budget, folder);
        var plans = frontier?.Through(await BudgetWork.PlansIn(results)) ?? results.Of<SitePlan>(stage: 0);
        await PlanOutput.Write(Sites, plans, folder, summary, Exports, frontier);
        Array.ForEach(Kept, file => file.WriteTo(folder));
    }

    private IJobWork Work()
    {
        IJobWork work = Budget is null
            ? new OneStage(new(Sites.Length), PlanSite)
            : new BudgetWork(Budget, Sites.Length);
        return Borrows ? new BorrowingWork(work, Sites, Rounds.One) : work;
    }

    private static async Task<byte[]> PlanSite(IUnit unit)
    {
        var site = await unit.Input<SiteTask>(unit.Index);
        var plan = await SitePlanner.Plan(site, unit, unit.Cancellation);
        return await unit.Compute(() => Payload.Pack(plan));
    }

    /// <summary>People's rules go by days and minutes, so the length of a period does not matter here.</summary>
    private static Timeline HorizonOf(SiteTask site) =>
        new(site.Start, site.Days, ForecastOptions.DefaultPeriodMinutes, site.Settings.Forecast.TimeZone);

    private static PreparedJob Prepare(JobRequest request)
    {
        var reader = new HistoryReader(request.Settings());
        var sites = SiteTasks.Read(request.History, reader);
        string[] names = SiteTasks.Names(sites);
        if (reader.Settings.Budget is not null)
        {
            BudgetSetting.CheckOneAim(reader.Settings, names);
        }

        List<string> warnings = [.. SiteTasks.Warnings(sites, reader)];
        sites = request.AddEvents(sites, reader.Settings, warnings);
        var current = ShiftsIn(PlanSettings.CurrentKey, reader.Settings.Current);
        var like = ShiftsIn(PlanSettings.LikeKey, reader.Settings.Like);
        var teams = sites.ConvertAll(site => new Team(site.Name, site.Settings, HorizonOf(site)));
        request.ReadPeople(reader.Settings, teams, warnings);
        var exports = PeopleInput.ExportsOf(reader.Settings, teams, warnings);
        var kept = KeptFile.Of(request, reader.Settings, teams[0].Timeline, warnings);
        var inputs = sites.Zip(teams, (site, team) =>
            site with
            {
                Current = current.GetValueOrDefault(site.Name),
                Like = like.GetValueOrDefault(site.Name),
                People = team.People(),
            }
        );
        var job = new PlanJob(names, [.. warnings])
        {
            Exports = exports,
            Kept = kept,
            Origin = JobOrigin.Of(request, reader.Settings),
            Budget = reader.Settings.Budget,
            Borrows = Borrowing.AppliesTo(sites),
        };
        return new(PreparedJob.LabelOf(request.History), Payload.Pack(job), PreparedJob.Packed(inputs))
        {
            SpecToCompare = Payload.Pack(job with { Origin = null }),
        };

        Dictionary<string, GivenShift[]> ShiftsIn(string field, string? pathInSettings)
        {
            if (request.Optional(field, pathInSettings, warnings) is not { } file)
            {
                return [];
            }

            var list = new ShiftList(file, reader.Settings);
            var bySite = list.For(names);
            warnings.AddRange(list.Warnings);
            return bySite;
        }
    }
}
