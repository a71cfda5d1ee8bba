using System.Numerics;
using System.Runtime.CompilerServices;
using Carryover.Core.Statistics;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>
/// Who is away in one block of replicates: in each period, each person on duty is away with the same chance. A period's
/// luck is drawn once, so every staffing meets the same, and one more on duty never means fewer serving.
/// </summary>
internal sealed class Absences
{
    private const int Width = CustomerBatch.FullWidth;

    private readonly BinomialQuantiles _away;
    private readonly float[] _luck;

    public Absences(BinomialQuantiles away, Timeline timeline, StreamKey key, int firstReplicate)
    {
        _away = away;
        _luck = new float[timeline.Count * Width];
        for (int day = 0; day < timeline.Days; day++)
        {
            var (from, to) = timeline.PeriodsOf(day);
            for (int lane = 0; lane < Width; lane++)
            {
                var random = new RandomStream(
                    key.Then(firstReplicate + lane)
                        .Then(timeline.FirstDay.DayNumber + day)
                        .Then(DayToDraw.AbsenceBranch)
                );
                for (int period = from; period < to; period++)
                {
                    _luck[(period * Width) + lane] = (float)random.NextUniform();
                }
            }
        }
    }

    /// <summary>Null where nobody is ever away.</summary>
    public static Absences? For(double shrinkage, Timeline timeline, StreamKey key, int firstReplicate) =>
        shrinkage > 0 ? new(new BinomialQuantiles(shrinkage), timeline, key, firstReplicate) : null;

    /// <summary>Fills in how many of those on duty in a period are serving, lane by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Serving(int period, int onDuty, Span<int> lanes)
    {
        var away = _away.Of(onDuty);
        var luck = _luck.AsSpan(period * Width, Width);
        for (int first = 0; first < Width; first += Vector<float>.Count)
        {
            (new Vector<int>(onDuty) - away.At(new(luck[first..]))).CopyTo(lanes[first..]);
        }
    }
}
