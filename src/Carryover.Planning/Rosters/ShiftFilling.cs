using System.Numerics;
using Carryover.Core.Statistics;
using Carryover.Planning.Rosters.Lines;
using Carryover.Planning.Rosters.Search;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Rosters;

/// <summary>Gives a list of shifts to people: the least sum of weights first, and then the least pay.</summary>
internal sealed class ShiftFilling
{
    // All the pay there could be counts for this much of the smallest step in the weights.
    private const double PayInSteps = 0.5;

    // Weights are taken to so many parts of one, to find their common step.
    private const double WeightParts = 1000;

    // A skill that is missing for so long weighs as an open shift.
    private const double SkillGapOfAnOpenShiftMinutes = 60;

    private readonly RosterSite _site;
    private readonly RosterWeights _weights;
    private readonly ScheduledShift[] _given;

    /// <param name="site">Has the people.</param>
    /// <param name="given">Each starts within the horizon.</param>
    public ShiftFilling(RosterSite site, GivenShift[] given)
    {
        _site = site;
        _weights = site.Settings.RosterWeights;
        _given =
        [
            .. given
                .Select(site.Place)
                .GroupBy(shift => shift.Pattern())
                .Select(same => same.First() with { Count = same.Sum(shift => shift.Count) }),
        ];
    }

    private IEnumerable<double> Weights =>
        _site
            .People.SelectMany(person => person.Requests)
            .Select(request => request.Weight)
            .Concat([_weights.OpenShift, _weights.ExtraShift, _weights.Fairness])
            .Where(weight => weight > 0)
            .DefaultIfEmpty(1);

    public Roster Run(StreamKey key, CancellationToken cancellation)
    {
        var timeline = _site.Timeline;
        var options = Array.ConvertAll(_given, ShiftOption.Of);
        int slotMinutes = timeline.PeriodMinutes;
        var builder = new DemandsBuilder(_site, slotMinutes);
        foreach (var (option, shift) in options.Zip(_given))
        {
            builder.Count([option], new(shift.Count, _weights.OpenShift, _weights.ExtraShift));
        }

        bool[] open = Array.ConvertAll(Headcount.OnShift(_given, timeline), people => people > 0);
        double skillGap = _weights.OpenShift * Math.Min(1, slotMinutes / SkillGapOfAnOpenShiftMinutes);
        var demands = builder.Build(onDuty: null, open, skillGap, TypicalWeight(), unnamed: []);

        double step = WeightStep();
        var exchange = new Exchange(PayInSteps * step / MostPay(), Weight: 1, Weights.Max());
        var work = new Work(cancellation);
        var crew = new Crew(_site, new(timeline, options), exchange, _given, work);
        var search = new RosterSearch(demands, Firmness.ForShifts, exchange, work, key);
        var team = search.Best(
            crew.Team(demands),
            _site.Settings.SolverEffort * SearchLimits.SecondsForGivenShifts,
            leastGain: exchange.Money * LeastPayStep()
        );

        var shortOf = _given.Select((shift, need) => shift with { Count = shift.Count - team.Counts[need] }).ToList();
        var roster = crew.Roster(team, shortOf.FindAll(shift => shift.Count > 0), open);
        double unavoidable = crew.MissedLeastCost(team);
        double score = Math.Max(0, Math.Round(team.Cost() - unavoidable - (exchange.Money * roster.Cost()), 3));
        double bound = search.Bound - unavoidable - (PayInSteps * step);
        bool scoresAreWhole = _weights.Fairness == 0 && demands.Slots == 0;
        bound = scoresAreWhole ? step * Math.Ceiling((bound / step) - 1e-6) : Math.Round(bound, 3);
        return roster with
        {
            Score = score,
            LowerBound = Math.Min(score, Math.Max(0, bound)),
            ExtraShifts = shortOf.Sum(shift => Math.Max(0, -shift.Count)),
        };
    }

    private double TypicalWeight()
    {
        var small = _site
            .People.SelectMany(person => person.Requests)
            .Select(request => request.Weight)
            .Concat([_weights.ExtraShift, _weights.Fairness])
            .Where(weight => weight > 0)
            .Order()
            .ToList();
        return small.Count > 0 ? small[small.Count / 4] : Weights.Max() / 100;
    }

    private double WeightStep() =>
        Math.Max(
            1,
            (double)
                Weights.Aggregate(BigInteger.Zero, (step, weight) =>
                    BigInteger.GreatestCommonDivisor(step, (long)Math.Round(weight * WeightParts))
                )
        ) / WeightParts;

    /// <summary>
    /// More than any roster costs: everybody on the dearest shift every day, and paid their least besides.
    /// </summary>
    private double MostPay() =>
        1
        + _site.People.Sum(person =>
        {
            double wage = _site.WageOf(person);
            double dearest = _given
                .Select(shift =>
                    _site.CostOf(shift, wage)
                    + (shift.PaidMinutes * wage / 60 * ((person.Contract.Overtime?.Pay ?? 1) - 1))
                )
                .DefaultIfEmpty()
                .Max();
            int guaranteed =
                (_site.Weeks.Length * (person.Contract.WeekMinutes?.Least ?? 0))
                + (person.Contract.Minutes?.Least ?? 0);
            return (_site.Timeline.Days * dearest) + (guaranteed * wage / 60);
        });

    /// <summary>A saving that is not worth any more search: a few minutes of one person's pay.</summary>
    private double LeastPayStep() => _site.People.Select(_site.WageOf).DefaultIfEmpty(1).Min() / 20;
}
