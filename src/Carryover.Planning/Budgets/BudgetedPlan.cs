using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Budgets;

/// <summary>
/// A site's plan within its share: the best point of its curve that fits, confirmed and then filled up.
/// </summary>
internal sealed class BudgetedPlan : IVerifiedPlan
{
    // A roster cannot be filled shift by shift. Its price of service is narrowed down in so many steps instead.
    private const int MostRosterSteps = 4;
    private const double RoomNotWorthARosterStep = 0.005;

    private readonly IOpenSearch _search;
    private readonly ScheduleEvaluator _evaluator;
    private readonly SiteCurve _curve;
    private readonly Budget _share;
    private readonly BudgetAim _aim;
    private double _limit;

    public BudgetedPlan(SitePipeline pipeline, Forecast forecast, ScheduledShift[]? like, SiteCurve curve, Budget share)
    {
        using var span = Telemetry.Child("solve");
        _search = pipeline.Resume(forecast, curve.Unnamed, like);
        _evaluator = _search.Evaluator;
        _curve = curve;
        _share = share;
        _aim = new(_search, share, pipeline.Settings, forecast.Open);
        _limit = share.Amount;
        _search.Found = Fitted();
    }

    public StaffingMethod Method => _aim.Costs is null ? StaffingMethod.Verified : StaffingMethod.TotalCost;

    public Staffing Result() => _search.Result();

    public bool TryRepair(ServiceTally report, Staffing reported)
    {
        var found = _search.Found;
        var asReported = _aim.PointOf(found with { Schedule = reported.Schedule, Tally = report });
        double excess = _share.UseOf(asReported.Labor()) - _share.Amount;
        if (excess > 0)
        {
            _limit = Math.Min(_limit, _aim.RoomFor(found)) - excess;
        }
        else if (!_search.TryRepair(report, reported))
        {
            return false;
        }

        _search.Found = _aim.RoomFor(_search.Found) <= _limit ? _search.Found : Fitted();
        return true;
    }

    /// <summary>Confirming a point may add to it. If it then does not fit, the one below is taken.</summary>
    private Evaluation Fitted()
    {
        var steps = _curve.Steps;
        for (int index = Array.FindLastIndex(steps, step => _share.RoomFor(step.Point) <= _limit); index > 0; index--)
        {
            var confirmed = _search.Checks.Confirmed(Restored(index), _search.Reshaping, trim: found => found);
            if (_aim.RoomFor(confirmed) <= _limit)
            {
                return Filled(confirmed, index);
            }
        }

        var least = _search.Checks.Corrected(Restored(0));
        return Filled(_curve.KeepsItsFloor ? least with { Missed = [] } : least, 0);
    }

    private Evaluation Restored(int index)
    {
        _aim.SetPrice(_curve.Steps[index].Price);
        return _search.Restored(_curve.Steps[index].Snapshot);
    }

    private Evaluation Filled(Evaluation found, int index)
    {
        if (found.Team is not null)
        {
            return FilledByPrice(found, index);
        }

        _aim.SetPrice(_aim.Costs is null ? _curve.Steps[index].Price : 1);
        var filled = new ShiftTuning(_evaluator).Filled(
            found,
            _limit - _aim.RoomFor(found),
            _share.UseOf,
            paysItsWay: _aim.Costs is not null
        );
        // More people cannot break a floor, but may finish more work after closing.
        return _aim.RoomFor(filled) <= _limit ? filled with { Missed = found.Holds ? [] : filled.Missed } : found;
    }

    private Evaluation FilledByPrice(Evaluation best, int index)
    {
        double low = _curve.Steps[index].Price;
        double high = _curve.Steps[index..].Max(step => step.Price);
        high = _curve
            .Steps[index..]
            .FirstOrDefault(step => _share.RoomFor(step.Point) > _limit && step.Price > low)
            ?.Price
            ?? high;
        for (
            int step = 0;
            step < MostRosterSteps && high > low && _aim.RoomFor(best) < (1 - RoomNotWorthARosterStep) * _limit;
            step++
        )
        {
            double price = Math.Sqrt(low * high);
            _aim.SetPrice(price);
            var tried = new VerifiedSearch(_evaluator, _search.Reshaping).StepAndMend(best, reach: 0);
            bool fits = _aim.RoomFor(tried) <= _limit;
            (low, high) = fits ? (price, high) : (low, price);
            best = fits && tried.Shortfall() <= best.Shortfall() && ValueOf(tried) > ValueOf(best) ? tried : best;
        }

        return best;
    }

    private double ValueOf(Evaluation tried) => _aim.PointOf(tried).Value();
}
