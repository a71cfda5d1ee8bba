using Carryover.Core;
using Carryover.Core.Simulation;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Budgets;

/// <summary>
/// Finds a site's curve. From its plan for the target, it lets the price of service fall and rise step by step, and
/// has the shifts reshaped to each price while the floor and the site's rules hold.
/// </summary>
internal sealed class CurveTracer
{
    private const double PriceRatio = 1.6;
    private const int MostStepsDown = 8;
    private const int MostStepsUp = 10;

    // Few budgets reach so far that under this share are late, so the steps there are twice as long.
    private const double LateInLongSteps = 0.05;

    // A step changes the staff by a few percent, for which short strides are enough.
    private const double Reach = 0.3;

    // Going down ends when a step saves less than this share. The least is then searched for with no price at all.
    private const double SavingWorthAStep = 0.004;

    // Going up ends when fewer than this share of customers are late.
    private const double FewLate = 0.003;

    private readonly IOpenSearch _search;
    private readonly ScheduleEvaluator _evaluator;
    private readonly Budget _budget;
    private readonly BudgetAim _aim;
    private readonly List<(Evaluation Tried, double Price)> _found = [];
    private readonly ScheduledShift[] _unnamed;
    private Func<CurvePoint, CurvePoint> _scale = point => point;

    private CurveTracer(IOpenSearch search, Budget budget, SiteSettings settings, bool[] open)
    {
        _search = search;
        _evaluator = search.Evaluator;
        _budget = budget;
        _unnamed = search.Unnamed;
        _aim = new(search, budget, settings, open);
    }

    /// <summary>Leaves the search at the least that it finds.</summary>
    public static CurveTracer Traced(IOpenSearch search, Budget budget, SiteSettings settings, bool[] open)
    {
        using var span = Telemetry.Child("solve");
        var tracer = new CurveTracer(search, budget, settings, open);
        tracer.Trace();
        return tracer;
    }

    private void Trace()
    {
        var check = _search.Checks.Of(_search.Found);
        var start = _search.Checks.Corrected(_search.Found, check);
        double price = _aim.Costs is null ? PriceAtTheMargin(start) : 1;
        _found.Add((start, price));
        var middle = _aim.Costs is null ? At(price, start) : AtTheLeastTotalCost(start);
        _search.Found = Least(Down(middle, price));
        if (_aim.Costs is null)
        {
            Up(middle, price);
        }

        _evaluator.Worth = null;
        _scale = Scale(start, check);
    }

    /// <summary>From the search's staffing, which may have been repaired since it was traced.</summary>
    public SiteCurve Curve() =>
        new([.. Undominated(_search.Found, _scale)], _unnamed) { KeepsItsFloor = _search.Found.Holds };

    /// <summary>What one more person in every period costs for each customer that they would serve in time.</summary>
    private double PriceAtTheMargin(Evaluation now)
    {
        var more = _evaluator.WithEveryPeriodMoved(now, +1);
        double customers = (more.Total.InTime.Part - now.Tally.Total.InTime.Part) / more.Replicates;
        double hours = _evaluator.Load.Count(load => load >= 0) * _evaluator.Problem.Timeline.PeriodHours;
        double wage = now.Schedule.PaidHours > 0 ? now.Schedule.Cost / now.Schedule.PaidHours : _evaluator.Problem.Wage;
        return hours * wage / Math.Max(1, customers);
    }

    private Evaluation At(double price, Evaluation from)
    {
        _aim.SetPrice(price);
        var tried = new VerifiedSearch(_evaluator, _search.Reshaping).StepAndMend(_evaluator.Judged(from), Reach);
        _found.Add((tried, price));
        return tried;
    }

    private Evaluation AtTheLeastTotalCost(Evaluation start)
    {
        _aim.SetPrice(1);
        var search = new VerifiedSearch(_evaluator, _search.Reshaping);
        var best = _search.Trimmed(search.Settle(search.FindShape(_evaluator.Judged(start))));
        _found.Add((best, 1));
        return best;
    }

    private Evaluation Down(Evaluation now, double price)
    {
        for (int step = 0, idle = 0; step < MostStepsDown && idle < 2; step++)
        {
            price /= PriceRatio;
            var next = At(price, now);
            idle += _aim.RoomFor(next) > (1 - SavingWorthAStep) * _aim.RoomFor(now) ? 1 : 0;
            now = next;
        }

        return now;
    }

    private void Up(Evaluation now, double price)
    {
        for (int step = 0; step < MostStepsUp && now.Tally.Total.InTime.Share() < 1 - FewLate; step++)
        {
            price *= now.Tally.Total.InTime.Share() > 1 - LateInLongSteps ? PriceRatio * PriceRatio : PriceRatio;
            now = At(price, now);
        }
    }

    /// <summary>A budget can force a site down to this, so unlike the other points it is confirmed here.</summary>
    private Evaluation Least(Evaluation from)
    {
        _evaluator.Worth = null;
        var settled = new VerifiedSearch(_evaluator, _search.Reshaping).Settle(_evaluator.Judged(from));
        var least = _search.Checks.Confirmed(_search.Trimmed(settled), _search.Reshaping, _search.Trimmed);
        var start = _evaluator.Judged(_found[0].Tried);
        return start.Beats(least) ? start : least;
    }

    /// <summary>
    /// Trials are few, so their losses are scaled to what a larger simulation shows for one staffing.
    /// </summary>
    private Func<CurvePoint, CurvePoint> Scale(Evaluation start, ServiceTally check)
    {
        var (tried, truer) = (_aim.PointOf(start), _aim.PointOf(start with { Tally = check }));
        double late = Ratio(truer.Arrivals - truer.InTime, tried.Arrivals - tried.InTime);
        double cost = Ratio(truer.CustomerCost ?? 0, tried.CustomerCost ?? 0);
        return point =>
            point with
            {
                Arrivals = truer.Arrivals,
                InTime = Math.Max(0, truer.Arrivals - (late * (point.Arrivals - point.InTime))),
                CustomerCost = cost * point.CustomerCost,
            };

        static double Ratio(double to, double from) => from > 0 && to > 0 ? to / from : 1;
    }

    private List<CurveStep> Undominated(Evaluation least, Func<CurvePoint, CurvePoint> scale)
    {
        List<CurveStep> steps = [new(scale(_aim.PointOf(least)), _found.Min(found => found.Price), Snapshot.Of(least))];
        var others = _found.Where(found =>
            found.Tried.Shortfall() <= least.Shortfall() && _aim.RoomFor(found.Tried) > _aim.RoomFor(least)
        );
        foreach (var (tried, price) in others.OrderBy(found => _aim.RoomFor(found.Tried)))
        {
            var point = scale(_aim.PointOf(tried));
            if (point.Value() > steps[^1].Point.Value() && _budget.RoomFor(point) > _budget.RoomFor(steps[^1].Point))
            {
                steps.Add(new(point, price, Snapshot.Of(tried)));
            }
        }

        return steps;
    }
}
