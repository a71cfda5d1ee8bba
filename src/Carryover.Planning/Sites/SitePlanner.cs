using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Sites;

/// <summary>Takes one site from its history to a judged plan.</summary>
internal sealed class SitePlanner
{
    // Each repair is judged on customers that none before it has met.
    private const int MostRepairs = 2;

    private readonly SiteTask _task;
    private readonly SitePipeline _pipeline;
    private readonly Duties _duties;
    private readonly List<string> _warnings;
    private readonly IVerifiedPlan? _search;
    private readonly Staffing? _current;

    /// <summary>Forecasts, and schedules by the site's method and by those that it is compared with.</summary>
    private SitePlanner(SiteTask task, CancellationToken cancellation)
    {
        _task = task;
        _pipeline = task.Pipeline(cancellation);
        (Forecast, _warnings) = task.Predict();
        _duties = _pipeline.DutiesOn(Forecast);
        _current = task.Current is null ? null : Given(task.Current);
        var like = task.Like is null ? null : Given(task.Like).Schedule.Shifts;
        var own = task.Settings.Method ?? StaffingMethod.Verified;
        _search = own == StaffingMethod.Verified ? _pipeline.Search(Forecast, like) : null;
        StaffingMethod[] formulas = [StaffingMethod.Effective, StaffingMethod.Traditional];
        Staffings =
        [
            _search?.Result() ?? _pipeline.Staff(Forecast, own, like),
            .. formulas.Where(method => method < own).Select(method => _pipeline.AsPublished().Staff(Forecast, method)),
        ];
    }

    public Forecast Forecast { get; }

    /// <summary>The site's own first.</summary>
    public Staffing[] Staffings { get; }

    public static async Task<SitePlan> Plan(SiteTask task, IWorkers workers, CancellationToken cancellation) =>
        await (await Schedule(task, workers, cancellation)).Judge(workers);

    public static Task<SitePlanner> Schedule(SiteTask task, IWorkers workers, CancellationToken cancellation) =>
        workers.Compute(() => new SitePlanner(task, cancellation));

    /// <summary>
    /// Simulates the schedules on fresh days. Where those show a verified plan to miss, it is repaired.
    /// </summary>
    public async Task<SitePlan> Judge(IWorkers workers)
    {
        var pipeline = _pipeline;
        var tallies = await pipeline.Simulate(Forecast, AllStaffings(), workers);
        for (int repair = 0; repair < MostRepairs && await workers.Compute(() => TryRepair(tallies[0])); repair++)
        {
            pipeline = pipeline with { Customers = pipeline.Customers.Then("after repair") };
            tallies = await pipeline.Simulate(Forecast, AllStaffings(), workers);
        }

        return await workers.Compute(() => Finish(tallies));
    }

    private Staffing[] AllStaffings() => _current is null ? Staffings : [.. Staffings, _current];

    private Staffing Given(GivenShift[] shifts) => new GivenSchedule(_duties, _task.Settings).Of(shifts, _task.People);

    private bool TryRepair(ServiceTally tally)
    {
        if (_search is null || !_search.TryRepair(tally, Staffings[0]))
        {
            return false;
        }

        Staffings[0] = _search.Result();
        return true;
    }

    private SitePlan Finish(ServiceTally[] tallies)
    {
        var judgements = AllStaffings()
            .Zip(tallies, (staffing, tally) => _pipeline.Judge(staffing, tally, _duties))
            .ToList();
        Outcome[] outcomes = [.. judgements.Select(judgement => judgement.Outcome(Forecast.Customers.Describe()))];
        var own = Staffings[0];
        List<string> warnings =
        [
            .. _warnings,
            .. own.Roster?.Warnings ?? [],
            .. PlanWarnings.OfShortage(own, _duties, _pipeline.Cancellation),
            .. outcomes[0].Verdict!.Misses,
        ];
        if (!outcomes[0].MeetsTarget())
        {
            warnings.AddRange(own.Warnings);
        }

        warnings.AddRange(_current?.Warnings.Select(warning => $"the current schedule: {warning}") ?? []);
        return new(
            _task.Name,
            Forecast,
            own.Requirements!,
            own.Schedule,
            own.Serving(),
            judgements[0].Report,
            outcomes[..Staffings.Length],
            [.. warnings]
        )
        {
            Labor = own.ByPeriod(_duties),
            ToCover = own.ToCover,
            Roster = own.Roster,
            FormulaRequired = _search is null ? null : Staffings[1].Requirements!.Required,
            Current = _current is null
                ? null
                : new(
                    outcomes[^1] with
                    {
                        IsCurrent = true,
                    },
                    _current.ForCustomers,
                    [.. judgements[^1].Report.Periods.Select(period => period.ServiceLevel.Value)]
                ),
        };
    }
}
