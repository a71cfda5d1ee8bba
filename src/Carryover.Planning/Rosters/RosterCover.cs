using Carryover.Core.Statistics;
using Carryover.Core.Text;
using Carryover.Planning.Rosters.Lines;
using Carryover.Planning.Rosters.Search;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Rosters;

/// <summary>Chooses shifts, breaks and people together, for so many on duty in each period.</summary>
internal sealed class RosterCover
{
    // One unit of a request's weight is worth so much of an hour at the site's wage.
    private const double HoursOfAWeight = 0.25;

    // A slot that is one short costs as much as so many of the dearest shift, since covering it may take a run of them.
    private const double ShiftsOfAShortfall = 10;

    // Keeping a shift of an earlier plan is worth this share of its cost.
    private const double WorthOfKeeping = 0.04;

    private readonly RosterSite _site;
    private readonly Schedule _unnamed;
    private readonly ScheduledShift[] _leadIn;
    private readonly DemandsBuilder _builder;
    private readonly Exchange _exchange;
    private readonly Work _work;
    private readonly Crew _crew;
    private readonly StreamKey _key;
    private readonly double _slotPay;
    private Prices? _prices;
    private int _steps;

    /// <param name="site">Has the people.</param>
    /// <param name="duties">Has the hours that are worked.</param>
    /// <param name="unnamed">The best shifts without names. Under <c>max_starts</c>, theirs are the starts.</param>
    /// <param name="like">Shifts to stay close to.</param>
    /// <param name="key">Names the search's random stream.</param>
    /// <param name="cancellation">Stops the search.</param>
    public RosterCover(
        RosterSite site,
        Duties duties,
        Schedule unnamed,
        ScheduledShift[]? like,
        StreamKey key,
        CancellationToken cancellation
    )
    {
        _site = site;
        Duties = duties;
        _unnamed = unnamed;
        _key = key;
        _work = new(cancellation);

        // Unless the days before the plan are known, the night that runs into it is taken as somebody's.
        _leadIn = site.FirstKnownDay < 0 ? [] : Array.FindAll(unnamed.Shifts, shift => shift.StartMinute < 0);

        var problem = duties.ToCover(new int[duties.Open.Length]);
        var starts = unnamed.Shifts.Select(shift => shift.StartMinute).ToHashSet();
        var candidates = ShiftCandidates
            .For(problem)
            .FindAll(shift =>
                shift.Start >= 0
                && site.Timeline.DayAt(shift.Start) < site.Timeline.Days
                && (problem.MaxStarts is null || starts.Contains(shift.Start))
            );
        var options = candidates.ConvertAll(ShiftOption.Of);
        int slotMinutes = SlotGrid.For(problem, candidates).Minutes;

        double highestWage = site.People.Max(person => site.WageOf(person) * (person.Contract.Overtime?.Pay ?? 1));
        double dearest = candidates
            .Select(shift => shift.Type.PlainCost(shift.End - shift.Start, highestWage))
            .Append(highestWage)
            .Max();
        ShortfallCost = ShiftsOfAShortfall * dearest * site.Pay.Highest;
        _slotPay = site.People.Average(site.WageOf) * slotMinutes / 60;
        _exchange = new(Money: 1, HoursOfAWeight * site.People.Average(site.WageOf), ShortfallCost);
        _builder = new(site, slotMinutes);
        CountDailyLimits(candidates, options, problem);
        CountKeptShifts(options, like ?? []);
        _crew = new(site, new(site.Timeline, options), _exchange, unnamed.Shifts, _work);
    }

    public Duties Duties { get; }

    /// <summary>Of one person missing from one slot.</summary>
    public double ShortfallCost { get; }

    private double Seconds =>
        _site.Settings.SolverEffort
        * Math.Clamp(
            SearchLimits.SecondsToCover * _site.People.Length / 100 * _site.Timeline.Days / 7,
            SearchLimits.SecondsToCover,
            SearchLimits.MostSecondsToCover
        );

    /// <summary>The cheapest roster that is found for the tasks and so many more on duty.</summary>
    public Staffing Meet(int[] forCustomers)
    {
        var demands = Demands(forCustomers, SpareWorth.LoadBehind(forCustomers));
        var search = new RosterSearch(demands, Firmness.ForSlots, _exchange, _work, _key);
        var team = search.Best(
            _crew.Team(demands),
            Seconds,
            SearchLimits.CloseEnough * Math.Max(_slotPay, _unnamed.PaidHours * _site.People.Min(_site.WageOf))
        );
        var open = OpenShiftsFor(ScheduleOf(team), Duties.WithTasks(forCustomers));
        var staffing = Finish(team, forCustomers, open);

        // The search's bound is on pay and all else together, so it bounds the pay of a roster that is no worse in the
        // rest.
        double cost = staffing.Roster!.Cost();
        double possibleSaving = Math.Clamp(team.Cost() + CostOfBreakPlaces(staffing.Roster) - search.Bound, 0, cost);
        if (!double.IsFinite(search.Bound) || staffing.Schedule.Uncovered.Length > 0 || possibleSaving == cost)
        {
            return staffing;
        }

        return staffing with
        {
            Roster = staffing.Roster with { LowerBound = Math.Round(cost - possibleSaving, 2) },
            Schedule = staffing.Schedule with { Gap = Math.Round(possibleSaving / cost, 6) },
        };
    }

    /// <param name="forCustomers">The least on duty beside the tasks.</param>
    /// <param name="load">The people that each period's work keeps busy; negative where closed.</param>
    public Demands Demands(int[] forCustomers, double[] load)
    {
        var demands = _builder.Build(Duties.WithTasks(forCustomers), Duties.Open, ShortfallCost, _slotPay, _leadIn);
        double periodPay = _site.People.Min(_site.WageOf) * _site.Timeline.PeriodHours;
        return demands with { SpareWorth = SpareWorth.Of(load, Duties.OnTasks, _site.People.Length, periodPay) };
    }

    /// <summary>The people on lines that an earlier search of this site found.</summary>
    public Team TeamOf(Line[] lines)
    {
        var demands = Demands(new int[Duties.Open.Length], new double[Duties.Open.Length]);
        return new(_crew.Team(demands).Members, demands, lines);
    }

    /// <summary>One step of a verified search. It goes on from the prices of the step before.</summary>
    public Team Reshape(Demands demands, Team? from)
    {
        var descent = new Descent(demands, _work, _key.Then(_steps++));
        var bargaining = new Bargaining(demands, Firmness.ForSlots, descent, _work);
        _prices?.CopyTo(bargaining.Prices);
        _prices = bargaining.Prices;
        var start = from is null ? _crew.Team(demands) : new(from.Members, demands, from.Lines);
        descent.Settle(start, mostSweeps: 2);
        var (sweeps, shareOfWork) = from is null ? SearchLimits.FirstVerifiedStep : SearchLimits.LaterVerifiedStep;
        var team = bargaining.Run(start, sweeps, Seconds * Work.Second * shareOfWork);
        descent.Settle(team);
        return team;
    }

    /// <summary>
    /// A team's shifts without their names, and with those that run into the plan from the day before.
    /// </summary>
    public Schedule ScheduleOf(Team team) => ScheduleOf(_crew.Priced(team), toCover: []);

    /// <summary>
    /// The cheapest shifts for what a roster leaves short, as far as the limits on shifts allow them.
    /// </summary>
    public ScheduledShift[] OpenShiftsFor(Schedule rostered, int[] toCover)
    {
        var problem = Duties.ToCover(new int[toCover.Length]).WithoutDayRules() with
        {
            Required = [.. toCover.Zip(rostered.OnDuty, (needed, onDuty) => Math.Max(0, needed - onDuty))],
            SolverEffort = 0,
        };
        var used = rostered
            .Shifts.ToLookup(KindOf, shift => shift.Count)
            .ToDictionary(kind => kind.Key, kind => kind.Sum());
        List<ScheduledShift> open = [];
        foreach (
            var shift in ShiftScheduler.Solve(problem, _work.Cancellation).Shifts.Where(shift => shift.StartMinute >= 0)
        )
        {
            int room = TypeOf(shift).MaxPerDay - used.GetValueOrDefault(KindOf(shift)) ?? shift.Count;
            open.Add(shift with { Count = Math.Clamp(room, 0, shift.Count) });
            used[KindOf(shift)] = used.GetValueOrDefault(KindOf(shift)) + open[^1].Count;
        }

        return [.. open.Where(shift => shift.Count > 0)];
    }

    public Staffing Finish(Team team, int[] forCustomers, ScheduledShift[] open)
    {
        team = team.Copy();
        new Swaps(team, _work, _key.Then("swaps")) { KeepsPaces = true }.Run();
        var rostered = ScheduleOf(team).Shifts;
        var roster = _crew.Roster(team, [.. open, .. ShortOfDailyMinimums([.. rostered, .. open])], Duties.Open);
        if (_leadIn.Length > 0)
        {
            string note =
                $"the first hours rely on {Words.Count(_leadIn.Sum(shift => shift.Count), "shift")} "
                + "of the night before the plan, "
                + "which nobody is named for; list last week's roster under 'fixed' to plan from who really works it";
            roster = roster with { Warnings = [.. roster.Warnings, note] };
        }

        int[] toCover = Duties.WithTasks(forCustomers);
        var schedule = ScheduleOf(roster, toCover);
        return new(
            Method: null,
            schedule,
            toCover,
            Duties.ForCustomers(schedule.OnDuty),
            _site.Settings.Rules.Shrinkage
        )
        {
            Roster = roster,
        };
    }

    /// <summary>
    /// The search prices a shift with its breaks in its dearest minutes, and then puts them for cover.
    /// </summary>
    private double CostOfBreakPlaces(Roster roster)
    {
        double cost = 0;
        foreach (var (person, shift, _) in roster.Shifts)
        {
            if (person is not null && _site.TypeOf(shift) is { } type)
            {
                double wage = _site.WageOf(_site.People[person.Value]);
                var cheapest = _site.Pay.WithCheapestBreaks(shift, type.Breaks, stepMinutes: 1);
                cost += Math.Max(0, _site.CostOf(shift, wage) - _site.CostOf(cheapest, wage));
            }
        }

        return cost;
    }

    private (string, int) KindOf(ScheduledShift shift) => (shift.Type, _site.Timeline.DayAt(shift.StartMinute));

    private ShiftType TypeOf(ScheduledShift shift) => _site.Settings.Shifts.First(type => type.Name == shift.Type);

    private IEnumerable<ScheduledShift> ShortOfDailyMinimums(ScheduledShift[] shifts)
    {
        var started = shifts.ToLookup(KindOf, shift => shift.Count);
        return _unnamed
            .Shifts.Where(shift => shift.StartMinute >= 0)
            .DistinctBy(KindOf)
            .Select(shift => shift with { Count = TypeOf(shift).MinPerDay - started[KindOf(shift)].Sum() })
            .Where(shift => shift.Count > 0);
    }

    /// <summary>Guaranteed pay for hours that are not worked is spread over the shifts, so that days add up.</summary>
    private Schedule ScheduleOf(Roster roster, int[] toCover)
    {
        var named = Array.FindAll(roster.Shifts, shift => shift.Person is not null);
        double unworkedEachMinute = roster.UnworkedCost / Math.Max(1, named.Sum(shift => shift.Shift.PaidMinutes));
        var before = _site
            .People.SelectMany(_site.NightBefore)
            .Concat(_leadIn)
            .Select(shift => new PricedShift(shift with { PaidMinutes = 0 }, CostEach: 0));
        var within = named
            .GroupBy(entry => entry.Shift.Pattern())
            .Select(same => new PricedShift(
                same.First().Shift with
                {
                    Count = same.Count(),
                },
                same.Average(entry => entry.Cost) + (unworkedEachMinute * same.Key.PaidMinutes)
            ));
        var priced = before
            .Concat(within)
            .OrderBy(entry => entry.Shift.StartMinute)
            .ThenBy(entry => entry.Shift.EndMinute)
            .ToList();
        ScheduledShift[] shifts = [.. priced.Select(entry => entry.Shift)];
        int[] onDuty = Headcount.OnDuty(shifts, _site.Timeline.PeriodMinutes, Duties.Worked);
        int[] uncovered = [.. Enumerable.Range(0, toCover.Length).Where(period => onDuty[period] < toCover[period])];
        return new(shifts, onDuty, uncovered, named.Sum(shift => shift.Shift.PaidMinutes) / 60.0, roster.Cost(), Gap: 0)
        {
            CostEach = [.. priced.Select(entry => entry.CostEach)],
            Lineup = ServiceConditions.LineupOf(
                _site.People,
                _site
                    .People.SelectMany((person, place) => _site.NightBefore(person).Select(shift => (place, shift)))
                    .Concat(named.Select(entry => (entry.Person!.Value, entry.Shift))),
                _site.Timeline
            ),
        };
    }

    private void CountDailyLimits(List<Candidate> candidates, List<ShiftOption> options, ShiftProblem problem)
    {
        foreach (
            var day in candidates
                .Zip(options)
                .GroupBy(pair => (pair.First.Type, _site.Timeline.DayAt(pair.First.Start)))
        )
        {
            var shifts = day.Select(pair => pair.Second);
            if (day.Any(pair => ShiftCandidates.CountsTowardsMinimum(pair.First, problem)))
            {
                _builder.Count(shifts, new(day.Key.Type.MinPerDay, Below: ShortfallCost));
            }

            if (day.Key.Type.MaxPerDay is { } most)
            {
                _builder.Count(shifts, new(most, Below: 0, Above: _exchange.BrokenLimit));
            }
        }
    }

    private void CountKeptShifts(List<ShiftOption> options, ScheduledShift[] like)
    {
        var byTimes = options.ToLookup(option => (option.Start, option.End));
        foreach (
            var same in like.GroupBy(shift => (shift.StartMinute, shift.EndMinute))
                .Where(same => byTimes.Contains(same.Key))
        )
        {
            double worth = WorthOfKeeping * _site.CostOf(same.First(), _site.People.Average(_site.WageOf));
            _builder.Count(byTimes[same.Key], new(same.Sum(shift => shift.Count), Below: worth));
        }
    }
}
