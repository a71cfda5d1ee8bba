using Carryover.Planning.Rosters.Search;

namespace Carryover.Planning.Rosters;

/// <summary>
/// Where one more person helps most. A queue gains most where it has much work and few spare people, counted in roots
/// of its load, as in square-root staffing; and where it is swamped, by the share of its work that is left undone.
/// </summary>
internal static class SpareWorth
{
    // No person on duty is worth more than this share of the lowest pay for the time.
    private const double MostShareOfPay = 0.005;

    /// <summary>About the load that a requirement was made for: the staff less its root.</summary>
    public static double[] LoadBehind(int[] staff) =>
        Array.ConvertAll(staff, people => people == 0 ? -1 : people - (Math.Sqrt(people) / 2));

    /// <param name="load">The people that each period's work keeps busy; negative where closed.</param>
    /// <param name="onTasks">They come first.</param>
    /// <param name="people">The most that could be on duty.</param>
    /// <param name="periodPay">The lowest pay for one period.</param>
    public static Curve[] Of(double[] load, int[] onTasks, int people, double periodPay)
    {
        double busiest = Math.Max(1e-9, load.Max());
        return
        [
            .. load.Zip(onTasks, (busy, tasks) =>
                Curve.OfSteps(
                    Enumerable
                        .Range(-tasks, busy < 0 ? 0 : Math.Min(people, (int)(3 * busy) + tasks + 8))
                        .Select(serving => MostShareOfPay * periodPay * OfOneMore(Math.Max(0, serving), busy, busiest))
                )
            ),
        ];
    }

    /// <summary>From 0 to 1.</summary>
    private static double OfOneMore(int serving, double load, double busiest)
    {
        if (serving < load)
        {
            return 1 - (serving / load / 2);
        }

        double spare = (serving - load) / Math.Sqrt(load + 1);
        double fading = 1 / (1 + spare + (spare * spare));
        return Math.Sqrt(load / busiest) * fading * fading / 2;
    }
}
