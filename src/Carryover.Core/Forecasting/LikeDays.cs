namespace Carryover.Core.Forecasting;

/// <summary>
/// A smoothed forecast from a few days that differ by chance alone, as the study's do. How much to smooth is chosen by
/// leaving out one day at a time.
/// </summary>
internal static class LikeDays
{
    private const int MostDaysLeftOut = 6;

    private static readonly int[] PassChoices = [0, 1, 3, 8, 20, 50];
    private static readonly double[] WeightChoices = [0, 10, 30, 100, 300, 3000];

    public static DayProfile Smoothed(HistoryDay[] days, bool[] open)
    {
        var all = DaySums.Of(days, open.Length);
        var folds =
            days.Length < 2
                ? []
                : days.Take(MostDaysLeftOut)
                    .Select(day => (Day: day, Others: DaySums.Of(days, open.Length).Add(day, -1)))
                    .ToList();
        int passes =
            folds.Count == 0
                ? 3
                : PassChoices.MinBy(count =>
                    folds.Sum(fold =>
                        Smoothing
                            .Diffuse(fold.Others.MeanArrivals(), open, count)
                            .Zip(fold.Day.Arrivals, (expected, came) => Math.Pow(came - expected, 2))
                            .Sum()
                    )
                );
        var (handlePasses, weight) =
            folds.Count == 0
                ? (1, 30)
                : PassChoices
                    .SelectMany(count => WeightChoices.Select(prior => (count, prior)))
                    .MinBy(choice =>
                        folds.Sum(fold => fold.Day.HandleError(Handle(fold.Others, choice.count, choice.prior)))
                    );
        return new(Smoothing.Diffuse(all.MeanArrivals(), open, passes), Handle(all, handlePasses, weight));

        double[] Handle(DaySums sums, int count, double prior)
        {
            double mean = sums.MeanHandleSeconds;
            return Smoothing.Shrink(
                Smoothing.Diffuse(sums.HandleSeconds, open, count),
                Smoothing.Diffuse(sums.Handled, open, count),
                _ => mean,
                prior
            );
        }
    }
}
