using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Judging;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Sites;

/// <summary>
/// The steps from a forecast to a verdict, for one site. Plans, backtests, experiments and the step commands all go
/// through here, so they cannot disagree on a price or a verdict.
/// </summary>
/// <param name="Settings">The site's.</param>
/// <param name="Customers">Names the site's random streams.</param>
/// <param name="Cancellation">Stops a search.</param>
internal sealed record SitePipeline(SiteSettings Settings, StreamKey Customers, CancellationToken Cancellation)
{
    // While a verdict is close, each round of simulation has this many times the replicates so far.
    private const int Growth = 4;

    /// <summary>With none, shifts have no names.</summary>
    public Person[] People { get; init; } = [];

    public bool IsForABudget { get; init; }

    /// <summary>If set, a formula's requirements are covered in windows.</summary>
    private int? MostDaysAtOnce { get; init; }

    public static SitePipeline For(string site, SiteSettings settings, long seed, CancellationToken cancellation) =>
        new(settings, StreamKey.Of(seed).Then(site), cancellation);

    public Duties DutiesOn(Forecast forecast) => new(forecast.Timeline, forecast.Open, Settings);

    /// <summary>By one of the formulas, and at least the minimum staff.</summary>
    public StaffRequirements Requirements(Forecast forecast, StaffingMethod method, Duties duties)
    {
        var byFormula = method switch
        {
            StaffingMethod.TotalCost => LeastCostRequirements(forecast, StaffingMethod.Effective, duties),
            StaffingMethod.Productivity => Productivity.Requirements(
                ToStaffFor(forecast),
                Settings.PerStaffHour!.Value,
                Settings.Rules
            ),
            _ => StaffRequirements.For(ToStaffFor(forecast), method, Settings.RulesFor(forecast)),
        };
        if (!duties.MinStaff.AsSpan().ContainsAnyExcept(0))
        {
            return byFormula;
        }

        int[] required = [.. byFormula.Required.Zip(duties.MinStaff, Math.Max)];
        return byFormula with
        {
            Required = required,
            WithShrinkage = Array.ConvertAll(required, staff => Shrinkage.Scheduled(staff, Settings.Rules.Shrinkage)),
        };
    }

    /// <summary>The formula of total cost, on the arrival rates of another formula.</summary>
    public StaffRequirements LeastCostRequirements(Forecast forecast, StaffingMethod rates, Duties duties)
    {
        var costs = Settings.CustomerCosts()!;
        var rules = Settings.RulesFor(forecast);
        if (costs.Lost > 0)
        {
            // Whoever prices a lost customer wants hang-ups allowed for, also where only the history shows them.
            rules = rules with { PatienceSeconds = forecast.Customers.PatienceSeconds };
        }

        return StaffRequirements.For(
            forecast,
            rates,
            rules,
            new LeastCost(costs, duties.Wages, duties.MinStaff, rules)
        );
    }

    /// <summary>
    /// The step on its own. The verified method finds its requirements with shifts, and shows the formula's too.
    /// </summary>
    public (StaffRequirements Needs, int[]? ByFormula) RequirementsAlone(Forecast forecast)
    {
        if (Settings.Method == StaffingMethod.Verified)
        {
            var formula = AsPublished().Requirements(forecast, StaffingMethod.Effective, DutiesOn(forecast));
            return (Staff(forecast, StaffingMethod.Verified).Requirements!, formula.Required);
        }

        var duties = new Duties(forecast.Timeline, forecast.Open, Settings.WithoutDefaultMinStaff());
        return (Requirements(forecast, Settings.Method ?? StaffingMethod.Effective, duties), null);
    }

    /// <summary>The cheapest shifts for the tasks and for so many more on duty.</summary>
    public Staffing Cover(Duties duties, int[] forCustomers, ScheduledShift[]? like = null)
    {
        var unnamed = CoverUnnamed(duties, forCustomers, like);
        return People.Length == 0
            ? unnamed
            : new RosterCover(
                new(duties.Timeline, Settings, People),
                duties,
                unnamed.Schedule,
                like,
                Customers.Then("roster"),
                Cancellation
            ).Meet(forCustomers);
    }

    private Staffing CoverUnnamed(Duties duties, int[] forCustomers, ScheduledShift[]? like)
    {
        var problem = duties.ToCover(forCustomers) with { MostDaysAtOnce = MostDaysAtOnce };
        var schedule = ShiftScheduler.Solve(problem, Cancellation);
        if (like is not null && problem.Types.Count > 0)
        {
            schedule = ShiftScheduler.Nearest(problem, schedule, like, Cancellation);
        }

        return new(
            Method: null,
            schedule,
            problem.Required,
            duties.ForCustomers(schedule.OnDuty),
            Settings.Rules.Shrinkage
        );
    }

    /// <summary>Requirements and shifts together.</summary>
    public Staffing Staff(Forecast forecast, StaffingMethod method, ScheduledShift[]? like = null)
    {
        if (IsSearched(method))
        {
            return Search(forecast, method, like).Result() with { Method = method };
        }

        using var span = Telemetry.Child("solve");
        var duties = DutiesOn(forecast);
        var requirements = Requirements(forecast, method, duties);
        return Cover(duties, requirements.WithShrinkage, like) with { Method = method, Requirements = requirements };
    }

    /// <summary>Whether a method finds its shifts by simulation.</summary>
    public static bool IsSearched(StaffingMethod method) =>
        method is StaffingMethod.Verified or StaffingMethod.TotalCost;

    public IOpenSearch Search(Forecast forecast, StaffingMethod method, ScheduledShift[]? like)
    {
        using var span = Telemetry.Child("solve");
        var planner = Planner(forecast, method);
        planner.Search(like);
        if (People.Length == 0)
        {
            return planner;
        }

        var roster = planner.WithPeople(People, like, Customers.Then("roster"));
        roster.Search();
        return roster;
    }

    /// <summary>A search for the target as it stood when it had found some shifts without names.</summary>
    public IOpenSearch Resume(Forecast forecast, ScheduledShift[] unnamed, ScheduledShift[]? like)
    {
        var planner = Planner(forecast, StaffingMethod.Verified);
        planner.Resume(unnamed, like);
        return People.Length == 0 ? planner : planner.WithPeople(People, like, Customers.Then("roster"));
    }

    /// <summary>For comparisons: the formulas as they were published, on Erlang C, and without people.</summary>
    public SitePipeline AsPublished() =>
        this with
        {
            People = [],
            MostDaysAtOnce =
                Settings.Method is null || IsSearched(Settings.Method.Value)
                    ? WindowedCover.DaysAtOnceBesideASearch
                    : null,
            Settings = Settings with
            {
                Forecast = Settings.Forecast with { Customers = new() },
                Confidence = null,
                SolverEffort = Settings.EffortBesideThePlan(),
            },
        };

    public SitePipeline OnAverage() => this with { Settings = Settings.OnAverage() };

    /// <summary>Staffings that are simulated together have the same shrinkage.</summary>
    public SimulationBlock[] Blocks(Forecast forecast, IReadOnlyList<Staffing> staffings, int replicates)
    {
        var target = Settings.Rules.Target;
        var blocks = SimulationBlock.Split(
            forecast,
            [.. staffings.Select(staffing => staffing.ForCustomers)],
            target.WaitSeconds,
            Customers,
            replicates
        );
        Lineup?[] lineups = [.. staffings.Select(staffing => staffing.Schedule.Lineup)];
        return Array.ConvertAll(blocks, block =>
            block with
            {
                Shrinkage = staffings[0].Shrinkage,
                Target = target,
                KeepsHeadroom = Settings.Confidence is not null,
                Lineups = lineups,
            }
        );
    }

    /// <summary>Simulates staffings on the same customers, each until its verdict is clear.</summary>
    public async Task<ServiceTally[]> Simulate(Forecast forecast, IReadOnlyList<Staffing> staffings, IWorkers workers)
    {
        var goals = Goal.AllOf(forecast.Timeline, forecast.Open, Settings);
        int full = Settings.Replicates ?? SamplingRules.FullReplicates(forecast);
        int replicates = Settings.Replicates ?? Math.Min(full, SimulationBlock.UsualReplicates(forecast));
        // Money is compared to a fraction of a percent, and chances to a point, however clear the verdict is.
        bool isCompared = IsForABudget || Settings.CustomerCosts() is not null || Settings.Confidence is not null;
        replicates = isCompared ? full : replicates;
        var tallies = new ServiceTally[staffings.Count];
        List<int> unclear = [.. Enumerable.Range(0, staffings.Count)];
        int blocksDone = 0;
        while (unclear.Count > 0)
        {
            var blocks = Blocks(forecast, unclear.ConvertAll(index => staffings[index]), replicates);
            var results = await workers.Simulate(blocks[blocksDone..]);
            var sums = await workers.Compute(() => SimulationBlock.Merge(results));
            foreach (var (index, sum) in unclear.Zip(sums))
            {
                tallies[index] = blocksDone == 0 ? sum : tallies[index] + sum;
            }

            unclear.RemoveAll(index => replicates == full || SamplingRules.IsSettled(goals, tallies[index]));
            blocksDone = blocks.Length;
            replicates = Math.Min(full, replicates * Growth);
        }

        return tallies;
    }

    public Judgement Judge(Staffing staffing, ServiceTally tally, Duties duties) =>
        new(staffing, tally, duties, Settings);

    private Forecast ToStaffFor(Forecast forecast) =>
        Settings.Confidence is { } share ? forecast.AtQuantile(share) : forecast;

    /// <summary>A search draws its days from a branch that no report uses.</summary>
    private VerifiedPlanner Planner(Forecast forecast, StaffingMethod method)
    {
        var duties = DutiesOn(forecast);
        var key = Customers.Then("search");
        if (method == StaffingMethod.Verified)
        {
            var rules = Settings.Rules with { PatienceSeconds = forecast.Customers.PatienceSeconds };
            return new(
                forecast,
                duties,
                Settings,
                StaffRequirements.For(ToStaffFor(forecast), StaffingMethod.Effective, rules),
                key,
                Cancellation
            );
        }

        var formula = LeastCostRequirements(forecast, StaffingMethod.Effective, duties);
        var planner = new VerifiedPlanner(forecast, duties, Settings, formula, key, Cancellation);
        planner.Evaluator.Aims.HoldTo(Goal.FloorsOf(forecast.Open, Settings));
        planner.Evaluator.Worth = new(Settings.CustomerCosts(), Price: 1);
        return planner;
    }
}
