using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Budgets;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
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
    private readonly Staffing? _current;
    private IVerifiedPlan? _search;
    private StaffingMethod _method;

    private bool _showsItsPrice;

    /// <summary>Forecasts. One of the methods that schedule has to follow.</summary>
    public SitePlanner(SiteTask task, CancellationToken cancellation)
    {
        _task = task;
        _pipeline = task.Pipeline(cancellation);
        (Forecast, _warnings) = task.Predict();
        _duties = _pipeline.DutiesOn(Forecast);
        _current = task.Current is null ? null : Given(task.Current);
        Like = task.Like is null ? null : Given(task.Like).Schedule.Shifts;
    }

    public Forecast Forecast { get; }

    public ScheduledShift[]? Like { get; }

    /// <summary>The site's own first.</summary>
    public Staffing[] Staffings { get; private set; } = [];

    private bool IsByMoney => _method == StaffingMethod.TotalCost || _search is BudgetedPlan;

    public static async Task<SitePlan> Plan(SiteTask task, IWorkers workers, CancellationToken cancellation) =>
        await (await Schedule(task, workers, cancellation)).Judge(workers);

    public static Task<SitePlanner> Schedule(SiteTask task, IWorkers workers, CancellationToken cancellation) =>
        workers.Compute(() =>
        {
            var planner = new SitePlanner(task, cancellation);
            planner.ScheduleBy(task.Settings.Method ?? StaffingMethod.Verified);
            planner.CompareWithTheAverage();
            planner.CompareWithFormulas();
            return planner;
        });

    /// <summary>Returns the search, if the method is one.</summary>
    public IOpenSearch? ScheduleBy(StaffingMethod method)
    {
        var search = SitePipeline.IsSearched(method) ? _pipeline.Search(Forecast, method, Like) : null;
        (_search, _method) = (search, method);
        Staffings = [search is null ? _pipeline.Staff(Forecast, method, Like) : Searched()];
        return search;
    }

    public void ScheduleWithin(BudgetedPlan share)
    {
        (_search, _method) = (share, share.Method);
        Staffings = [Searched()];
    }

    /// <summary>
    /// Simulates the schedules on fresh days. Where those show a verified plan to miss, it is repaired.
    /// </summary>
    public async Task<SitePlan> Judge(IWorkers workers)
    {
        var pipeline = _pipeline with { IsForABudget = _search is BudgetedPlan };
        var tallies = await pipeline.Simulate(Forecast, AllStaffings(), workers);
        for (int repair = 0; repair < MostRepairs && await workers.Compute(() => TryRepair(tallies[0])); repair++)
        {
            pipeline = pipeline with { Customers = pipeline.Customers.Then("after repair") };
            tallies = await pipeline.Simulate(Forecast, AllStaffings(), workers);
        }

        return await workers.Compute(() => Finish(tallies));
    }

    /// <summary>What confidence costs shows beside the same plan without it.</summary>
    private void CompareWithTheAverage()
    {
        _showsItsPrice = _task.Settings.Confidence is not null && !IsByMoney;
        if (_showsItsPrice)
        {
            Staffings = [Staffings[0], _pipeline.OnAverage().Staff(Forecast, _method, Like)];
        }
    }

    private void CompareWithFormulas()
    {
        StaffingMethod[] formulas = [StaffingMethod.Effective, StaffingMethod.Traditional];
        Staffings =
        [
            .. Staffings,
            .. formulas
                .Where(method => method < _method)
                .Select(method => _pipeline.AsPublished().Staff(Forecast, method)),
        ];
    }

    private Staffing Searched() => _search!.Result() with { Method = _method };

    private double? ImpliedWaitingCost()
    {
        if (IsByMoney || _method == StaffingMethod.Productivity)
        {
            return null;
        }

        var margins = _search is IOpenSearch search
            ? WaitingMargins.Simulated(search.Evaluator, search.Found)
            : WaitingMargins.ByFormula(Forecast, Staffings[0], _task.Settings.RulesFor(Forecast));
        return ImpliedCost.OfWaiting(Staffings[0], _duties, margins);
    }

    private int[]? FormulaRequired()
    {
        if (_search is null)
        {
            return null;
        }

        if (_method == StaffingMethod.TotalCost)
        {
            return _pipeline.Requirements(Forecast, _method, _duties).Required;
        }

        var compared = Array.Find(Staffings, staffing => staffing.Method == StaffingMethod.Effective)?.Requirements;
        return (compared ?? _pipeline.AsPublished().Requirements(Forecast, StaffingMethod.Effective, _duties)).Required;
    }

    private Staffing[] AllStaffings() => _current is null ? Staffings : [.. Staffings, _current];

    private Staffing Given(GivenShift[] shifts) => new GivenSchedule(_duties, _task.Settings).Of(shifts, _task.People);

    private bool TryRepair(ServiceTally tally)
    {
        if (_search is null || !_search.TryRepair(tally, Staffings[0]))
        {
            return false;
        }

        Staffings[0] = Searched();
        return true;
    }

    private SitePlan Finish(ServiceTally[] tallies)
    {
        var judgements = AllStaffings()
            .Zip(tallies, (staffing, tally) => _pipeline.Judge(staffing, tally, _duties))
            .ToList();
        Outcome[] outcomes = [.. judgements.Select(judgement => judgement.Outcome(Forecast.Customers.Describe()))];
        outcomes[0] = outcomes[0] with { IsByMoney = IsByMoney, ImpliedWaitingCost = ImpliedWaitingCost() };
        if (_showsItsPrice)
        {
            outcomes[1] = outcomes[1] with { Label = Outcome.OnAverage };
        }

        string[] misses = IsByMoney ? [.. judgements[0].MissesOfTheFloor()] : outcomes[0].Verdict!.Misses;
        var own = Staffings[0];
        List<string> warnings =
        [
            .. _warnings,
            .. own.Roster?.Warnings ?? [],
            .. PlanWarnings.OfShortage(own, _duties, _pipeline.Cancellation),
            .. misses,
        ];
        if (misses.Length > 0)
        {
            warnings.AddRange(own.Warnings);
        }

        if (_method == StaffingMethod.TotalCost && _task.Settings.LostCost is null)
        {
            warnings.AddRange(PlanWarnings.OfFreeLosses(outcomes[0].Service));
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
            FormulaRequired = FormulaRequired(),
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
