namespace Carryover.Core.Queueing;

/// <summary>
/// The queue in which only so many can wait, with or without patience: M/M/s/K. It is stable at any load.
/// </summary>
internal static class FiniteRoom
{
    /// <summary>Takes Erlang B for the same staff and load.</summary>
    public static QueueMeasures Measure(SteadyState queue, int room, int staff, double blocking, double waitSeconds)
    {
        double arrivalRate = queue.ArrivalsPerSecond;
        double serviceRate = staff / queue.HandleSeconds;
        double hangUpRate = 1 / queue.PatienceSeconds ?? 0;
        if (serviceRate + hangUpRate == 0)
        {
            // The room fills and stays full.
            return new(staff, true, 1, 0, room / arrivalRate, 0) { TurnedAway = 1 };
        }

        var (somebodyFree, byLength) = Chances(room, blocking, arrivalRate, serviceRate, hangUpRate);
        double meanLength = 0;
        for (int length = 1; length <= room; length++)
        {
            meanLength += length * byLength[length];
        }

        double inTime = somebodyFree + InTimeAfterWaiting(byLength, serviceRate, hangUpRate, waitSeconds);
        double abandoned = meanLength * hangUpRate / arrivalRate;
        double served = Math.Max(0, 1 - abandoned - byLength[room]);
        double occupancy = staff == 0 ? 0 : Math.Min(1, queue.Load * served / staff);
        return new(staff, true, 1 - somebodyFree, Math.Min(1, inTime), meanLength / arrivalRate, occupancy)
        {
            Abandoned = abandoned,
            TurnedAway = byLength[room],
        };
    }

    /// <summary>That somebody is free, and that all are busy with each length of queue.</summary>
    private static (double SomebodyFree, double[] ByLength) Chances(
        int room,
        double blocking,
        double arrivalRate,
        double serviceRate,
        double hangUpRate
    )
    {
        // In logarithms, since under overload each length is a multiple of the one before.
        var weights = new double[room + 1];
        weights[0] = Math.Log(blocking);
        for (int length = 1; length <= room; length++)
        {
            weights[length] = weights[length - 1] + Math.Log(arrivalRate / (serviceRate + (length * hangUpRate)));
        }

        double scale = Math.Max(0, weights.Max());
        double somebodyFree = (1 - blocking) * Math.Exp(-scale);
        weights = Array.ConvertAll(weights, weight => Math.Exp(weight - scale));
        double total = somebodyFree + weights.Sum();
        return (somebodyFree / total, Array.ConvertAll(weights, weight => weight / total));
    }

    /// <summary>
    /// A customer who finds n waiting needs n + 1 moves of the queue. For one who stays, the moves within the limit are
    /// negative binomial, and Poisson where nobody hangs up.
    /// </summary>
    private static double InTimeAfterWaiting(
        double[] byLength,
        double serviceRate,
        double hangUpRate,
        double waitSeconds
    )
    {
        double window = hangUpRate == 0 ? waitSeconds : (1 - Math.Exp(-hangUpRate * waitSeconds)) / hangUpRate;
        double logChanceOfMoves = -(serviceRate + hangUpRate) * waitSeconds;
        double tooFewMoves = 0;
        double inTime = 0;
        for (int ahead = 0; ahead < byLength.Length - 1; ahead++)
        {
            double rate = serviceRate + ((ahead + 1) * hangUpRate);
            tooFewMoves += Math.Exp(logChanceOfMoves);
            inTime += byLength[ahead] * serviceRate / rate * Math.Max(0, 1 - tooFewMoves);
            logChanceOfMoves += Math.Log(rate / (ahead + 1)) + Math.Log(window);
        }

        return inTime;
    }
}
