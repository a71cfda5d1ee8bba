using Carryover.Core.Simulation;

namespace Carryover.Planning.Verifying;

/// <summary>A straight piece of a period's curve: between two numbers of staff, what each person adds.</summary>
internal record struct Stretch(int From, int To, double Slope);

/// <summary>
/// How each period's service answers to its staff: measured at two levels below the present one and two above, with all
/// periods moved together, and taken as straight in between.
/// </summary>
internal sealed class ResponseCurves
{
    private const int Present = 2;
    private const double NextToNoWork = 0.05;

    // Strides down are shares of the spare staff: below the load, a backlog would blur all later periods.
    private const double ShortestFarDown = 0.15;
    private const double LongestFarDown = 0.6;
    private const double LongestDown = 0.2;

    // Strides up go by the root of the staff, as the spare staff that a target needs does.
    private const double LongestUp = 0.3;
    private const double LongestFarUpOfStaff = 0.1;
    private const int ShortestFarUp = 3;

    private readonly (int[] Staff, ServiceTally Tally)[] _levels;

    /// <param name="evaluator">Has the simulator and each period's load.</param>
    /// <param name="now">The present staffing.</param>
    /// <param name="reach">From 1, for long strides, down to 0 for single people.</param>
    public ResponseCurves(ScheduleEvaluator evaluator, Evaluation now, double reach)
    {
        double farDownShare = double.Lerp(ShortestFarDown, LongestFarDown, reach);
        _levels = [Moved(FarDown), Moved(Down), (now.Staff, now.Tally), Moved(Up), Moved(FarUp)];

        Replicates = now.Tally.Replicates;

        double FarDown(int staff, double load) => -Math.Max(staff - load > 2 ? 2 : 1, farDownShare * (staff - load));
        double Down(int staff, double load) => -Math.Max(1, LongestDown * reach * (staff - load));
        double Up(int staff, double load) => Math.Max(1, LongestUp * reach * Math.Sqrt(staff));
        double FarUp(int staff, double load) =>
            Math.Max(
                ShortestFarUp,
                Math.Sqrt(staff) + Math.Max(0, load - staff) + (LongestFarUpOfStaff * reach * staff)
            );

        (int[], ServiceTally) Moved(Func<int, double, double> stride)
        {
            int[] moved = Move(now.Staff, evaluator.Load, stride);
            return (moved, evaluator.Trials.With(moved, now.Schedule.Lineup));
        }
    }

    public int Replicates { get; }

    /// <summary>
    /// An open period that has work keeps somebody, or its queue would spill into its neighbours' curves.
    /// </summary>
    public static int[] Move(int[] staff, double[] load, Func<int, double, double> stride)
    {
        var moved = new int[staff.Length];
        for (int period = 0; period < moved.Length; period++)
        {
            int fewest = Math.Min(staff[period], load[period] < NextToNoWork ? 0 : 1);
            moved[period] =
                load[period] < 0 ? 0 : Math.Max(fewest, staff[period] + (int)stride(staff[period], load[period]));
        }

        return moved;
    }

    /// <summary>
    /// The fewest staff at which a period's own goals hold; the most that were tried if there is no such level.
    /// </summary>
    public int Fewest(int period, Aims aims)
    {
        int level = _levels.Length - 1;
        double above = aims.SlackOf(period, _levels[level].Tally);
        while (above >= 0 && level > 0)
        {
            double below = aims.SlackOf(period, _levels[level - 1].Tally);
            if (below < 0)
            {
                int tooFew = _levels[level - 1].Staff[period];
                int enough = _levels[level].Staff[period];
                return Math.Min(enough, tooFew + (int)Math.Ceiling((enough - tooFew) * below / (below - above)));
            }

            above = below;
            level--;
        }

        return _levels[level].Staff[period];
    }

    /// <summary>Their slopes fall as staff rise, so that a linear program takes them in order.</summary>
    public Stretch[] Stretches(int period, Func<PeriodTally, double> surplus)
    {
        var stretches = new Stretch[_levels.Length - 1];
        for (int index = 0; index < stretches.Length; index++)
        {
            stretches[index] = Measured(period, index, surplus);
        }

        // Made to fall by erring on the safe side: cuts cost more than measured, and additions give less.
        for (int index = Present - 1; index >= 0; index--)
        {
            stretches[index].Slope = Math.Max(stretches[index].Slope, stretches[index + 1].Slope);
        }

        stretches[^1].Slope = Math.Min(stretches[^1].Slope, stretches[Present].Slope);
        return stretches;
    }

    /// <summary>What one person fewer would take off a period's surplus.</summary>
    public double LossOfOne(int period, Func<PeriodTally, double> surplus) =>
        Math.Max(Measured(period, Present - 1, surplus).Slope, Measured(period, Present, surplus).Slope);

    /// <summary>The change in a period's surplus from the present staffing to another, along its stretches.</summary>
    public double Change(int period, int staff, Stretch[] stretches)
    {
        int now = _levels[Present].Staff[period];
        double change = 0;
        foreach (var (from, to, slope) in stretches)
        {
            change += slope * (Math.Clamp(staff, from, to) - Math.Clamp(now, from, to));
        }

        return change;
    }

    private Stretch Measured(int period, int level, Func<PeriodTally, double> surplus)
    {
        int from = _levels[level].Staff[period];
        int to = _levels[level + 1].Staff[period];
        double gain = surplus(_levels[level + 1].Tally.Periods[period]) - surplus(_levels[level].Tally.Periods[period]);
        return new(from, to, to == from ? 0 : Math.Max(0, gain) / (to - from));
    }
}
