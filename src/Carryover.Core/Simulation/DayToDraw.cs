using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>One day of up to sixteen replicates: their streams, and how busy and how slow the day is in each.</summary>
internal sealed record DayToDraw(Demand Demand, StreamKey Key, int FirstReplicate, int Replicates, int Day)
{
    // The branches of a replicate's day. They are apart so that turning one on leaves the others' draws as they were.
    public const int CustomerBranch = 0;
    public const int PatienceBranch = -1;
    public const int AbsenceBranch = -3;
    public const int PeriodVolumeBranch = -5;
    public const int CountedBranch = -6;
    private const int DayVolumeBranch = -2;
    private const int RunBranch = -4;

    private const double GoldenRatio = 1.618033988749895;

    // A replicate that was the busiest on every day would pile up a backlog that no real weeks have.
    private const int RangesFromDayToDay = 7;

    private int DayNumber => Demand.Timeline.FirstDay.DayNumber + Day;

    public StreamKey KeyOf(int lane) => Key.Then(FirstReplicate + lane).Then(DayNumber);

    /// <summary>The day's factors on the arrivals and on the handle time.</summary>
    public (double Volume, double Slowness) FactorsOf(int lane)
    {
        int replicate = FirstReplicate + lane;
        double ofVolume = Demand.Customers.VariationOn(Day);
        double ofHandleTime = Demand.Customers.HandleDayVariation;
        if (Demand.Strata is { } strata)
        {
            // Each block takes a share of the whole range, so that the first few can stand in for all.
            int blocks = strata / CustomerBatch.FullWidth;
            int range = (lane + (Day * RangesFromDayToDay)) % CustomerBatch.FullWidth;
            int stratum = (range * blocks) + PlaceOfBlock(replicate / CustomerBatch.FullWidth, blocks, range);

            // Steps of the golden ratio spread the second factor evenly too, and unrelated to the first.
            return (
                VolumeFactor.Quantile(ofVolume, (stratum + 0.5) / strata),
                VolumeFactor.Quantile(ofHandleTime, (stratum + 0.5) * GoldenRatio % 1)
            );
        }

        var random = new RandomStream(KeyOf(lane).Then(DayVolumeBranch));
        double volume = VolumeFactor.Draw(ofVolume, ref random);
        double slowness = VolumeFactor.Draw(ofHandleTime, ref random);
        int first = FirstOfItsRun(Key.Then(replicate));
        if (first < DayNumber)
        {
            var ofTheRun = new RandomStream(Key.Then(replicate).Then(first).Then(DayVolumeBranch));
            volume = VolumeFactor.Draw(ofVolume, ref ofTheRun);
        }

        return (volume, slowness);
    }

    /// <summary>From the middle outwards, and mirrored in the busy half, so that no block leans either way.</summary>
    private static int PlaceOfBlock(int block, int blocks, int range)
    {
        int place = ((blocks - 1) / 2) + (block % 2 == 0 ? -block / 2 : (block + 1) / 2);
        return range < CustomerBatch.FullWidth / 2 ? place : blocks - 1 - place;
    }

    /// <summary>
    /// A day is as busy as the day before with the chance of the correlation, so each factor is still exactly gamma.
    /// A run may begin before the timeline, so a date has the same customers whatever the first day is.
    /// </summary>
    private int FirstOfItsRun(StreamKey replicate)
    {
        double correlation = Demand.Customers.DayCorrelation;
        int first = DayNumber;
        while (first > 0 && RandomStream.ToUniform(replicate.Then(first).Then(RunBranch).Value) < correlation)
        {
            first--;
        }

        return first;
    }
}
