using Carryover.Planning.Budgets;

namespace Carryover.Output.Budgets;

/// <summary>The best that the whole chain can do for each size of budget, from its sites' curves.</summary>
internal sealed class ChainCurve
{
    public ChainCurve(CurvePoint[][] curves, Budget budget)
    {
        var total = curves.Select(curve => curve[0]).Aggregate((sum, point) => Moved(sum, to: point, from: null));
        Points = [total];
        foreach (var (site, from, to) in new BudgetSharing(curves, budget).Moves())
        {
            total = Moved(total, curves[site][to], curves[site][from]);
            Points.Add(total);
        }
    }

    /// <summary>From the least.</summary>
    public List<CurvePoint> Points { get; }

    /// <summary>A figure at so many hours with overtime, straight between the points and level beyond them.</summary>
    public double At(double hours, Func<CurvePoint, double> figure)
    {
        int above = Points.FindIndex(point => point.Labor().PaidHours >= hours);
        if (above <= 0)
        {
            return figure(above == 0 ? Points[0] : Points[^1]);
        }

        var (low, high) = (Points[above - 1], Points[above]);
        double share = (hours - low.Labor().PaidHours) / (high.Labor().PaidHours - low.Labor().PaidHours);
        return double.Lerp(figure(low), figure(high), share);
    }

    private static CurvePoint Moved(CurvePoint sum, CurvePoint to, CurvePoint? from)
    {
        return new(
            new(Of(point => point.Scheduled.PaidHours), Of(point => point.Scheduled.Cost)),
            new(Of(point => point.Overtime.PaidHours), Of(point => point.Overtime.Cost)),
            Of(point => point.Arrivals),
            Of(point => point.InTime),
            sum.CustomerCost is null ? null : Of(point => point.CustomerCost ?? 0)
        );

        double Of(Func<CurvePoint, double> figure) => figure(sum) + figure(to) - (from is null ? 0 : figure(from));
    }
}
