using System.Runtime.Intrinsics;
using System.Runtime.CompilerServices;

namespace Carryover.Core.Simulation;

/// <summary>
/// Turns a period's customers at its mean rates into those of rates that change in steps: an arrival inverts the
/// cumulative rate, and a service takes the mean at its arrival.
/// </summary>
internal static class RatesWithinAPeriod
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(CustomerBatch batch, Demand demand, int period)
    {
        var (fromRow, toRow) = batch.RowsOf(period);
        if (fromRow == toRow)
        {
            return;
        }

        int periodMs = demand.Timeline.PeriodMinutes * 60_000;
        Span<Step> steps = stackalloc Step[demand.StepsPerPeriod];
        Lay(steps, demand, period, periodMs);
        for (int slot = fromRow * batch.Width; slot < toRow * batch.Width; slot += Vector512<int>.Count)
        {
            var drawn = Vector512.LoadUnsafe(ref batch.Arrival[slot]);
            var even = Vector512.ConvertToSingle(drawn);
            var moment = Vector512<float>.Zero;
            var scale = Vector512<float>.One;
            foreach (var step in steps)
            {
                var isReached = Vector512.GreaterThanOrEqual(even, Vector512.Create(step.EvenStart));
                var within = (even - Vector512.Create<float>(step.EvenStart)) * step.Stretch;
                moment = Vector512.ConditionalSelect(isReached, within + Vector512.Create<float>(step.Start), moment);
                scale = Vector512.ConditionalSelect(isReached, Vector512.Create(step.HandleScale), scale);
            }

            var arrival = Vector512.Min(Vector512.ConvertToInt32Native(moment), Vector512.Create(periodMs - 1));
            (arrival | Vector512.LessThan(drawn, default)).StoreUnsafe(ref batch.Arrival[slot]);
            var service = Vector512.ConvertToSingle(Vector512.LoadUnsafe(ref batch.Service[slot])) * scale;
            DrawingLanes.Whole(service, CustomerBatch.LongestTime).StoreUnsafe(ref batch.Service[slot]);
        }
    }

    private static void Lay(Span<Step> steps, Demand demand, int period, int periodMs)
    {
        double msPerCustomer = periodMs / demand.ArrivalsIn(period);
        double meanHandle = demand.HandleSecondsIn(period);
        double stepMs = (double)periodMs / steps.Length;
        double evenStart = 0;
        for (int index = 0; index < steps.Length; index++)
        {
            int step = (period * steps.Length) + index;
            double evenMs = demand.Arrivals[step] * msPerCustomer;
            double stretch = evenMs > 0 ? stepMs / evenMs : 0;
            double scale = demand.HandleSeconds[step] / meanHandle;
            steps[index] = new((float)evenStart, (float)(index * stepMs), (float)stretch, (float)scale);
            evenStart += evenMs;
        }
    }

    /// <summary>Where a step begins at the even rate and on the clock, and what it does to gaps and services.</summary>
    private readonly record struct Step(float EvenStart, float Start, float Stretch, float HandleScale);
}
