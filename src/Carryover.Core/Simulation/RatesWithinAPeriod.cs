using System.Numerics;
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
        for (int slot = fromRow * batch.Width; slot < toRow * batch.Width; slot += Vector<int>.Count)
        {
            var drawn = Vector.LoadUnsafe(ref batch.Arrival[slot]);
            var even = Vector.ConvertToSingle(drawn);
            var moment = Vector<float>.Zero;
            var scale = Vector<float>.One;
            foreach (var step in steps)
            {
                var isReached = Vector.GreaterThanOrEqual(even, new(step.EvenStart));
                var within = (even - new Vector<float>(step.EvenStart)) * step.Stretch;
                moment = Vector.ConditionalSelect(isReached, within + new Vector<float>(step.Start), moment);
                scale = Vector.ConditionalSelect(isReached, new(step.HandleScale), scale);
            }

            var arrival = Vector.Min(Vector.ConvertToInt32Native(moment), new(periodMs - 1));
            (arrival | Vector.LessThan(drawn, default)).StoreUnsafe(ref batch.Arrival[slot]);
            var service = Vector.ConvertToSingle(Vector.LoadUnsafe(ref batch.Service[slot])) * scale;
            Vector
                .ConvertToInt32Native(Vector.Round(Vector.MinNative(service, new(CustomerBatch.LongestTime))))
                .StoreUnsafe(ref batch.Service[slot]);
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
