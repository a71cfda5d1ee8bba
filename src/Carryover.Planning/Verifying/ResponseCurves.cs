using Carryover.Core.Simulation;

namespace Carryover.Planning.Verifying;

/// <summary>
/// How each period's service answers to its staff: measured at a few levels around the present one, with all periods
/// moved together, and taken as straight in between.
/// </summary>
internal sealed class ResponseCurves
{
    private const double NextToNoWork = 0.05;

    private readonly (int[] OnDuty, ServiceTally Tally)[] _levels;

    /// <param name="trials">The simulator.</param>
    /// <param name="onDuty">The present staffing.</param>
    /// <param name="tally">Its result.</param>
    /// <param name="load">The people that each period's work alone keeps on duty; negative where closed.</param>
    /// <param name="reach">From 1, for long strides, down to 0 for single steps.</param>
    /// <param name="onePerson">How many on duty make one more serving.</param>
    public ResponseCurves(Trials trials, int[] onDuty, ServiceTally tally, double[] load, double reach, int onePerson)
    {
        // Strides down stay within the spare staff: below the load, a backlog would blur all later periods.
        int[] farDown = Moved(
            (staff, work) => -Math.Max(onePerson * (staff - work > 2 ? 2 : 1), (0.15 + (0.45 * reach)) * (staff - work))
        );
        int[] down = Moved((staff, work) => -Math.Max(onePerson, 0.2 * reach * (staff - work)));
        int[] up = Moved((staff, _) => Math.Max(onePerson, 0.3 * reach * Math.Sqrt(staff)));
        int[] farUp = Moved(
            (staff, work) =>
                Math.Max(3 * onePerson, Math.Sqrt(staff) + Math.Max(0, work - staff) + (0.1 * reach * staff))
        );
        _levels =
        [
            (farDown, trials.With(farDown)),
            (down, trials.With(down)),
            (onDuty, tally),
            (up, trials.With(up)),
            (farUp, trials.With(farUp)),
        ];

        int[] Moved(Func<int, double, double> by) =>
            [
                .. onDuty.Zip(load, (staff, work) =>
                    work < 0
                        ? 0
                        : Math.Max(Math.Min(staff, work < NextToNoWork ? 0 : onePerson), staff + (int)by(staff, work))
                ),
            ];
    }

    /// <summary>
    /// The fewest on duty at which a period's slack is not negative; the most that was tried if there is no such level.
    /// </summary>
    public int Fewest(int period, Func<ServiceTally, double> slack)
    {
        int level = _levels.Length - 1;
        while (level > 0 && slack(_levels[level].Tally) >= 0 && slack(_levels[level - 1].Tally) >= 0)
        {
            level--;
        }

        var (enough, tooFew) = (_levels[level], _levels[Math.Max(0, level - 1)]);
        double above = slack(enough.Tally),
            below = slack(tooFew.Tally);
        return level == 0 || above < 0
            ? enough.OnDuty[period]
            : Math.Min(
                enough.OnDuty[period],
                tooFew.OnDuty[period]
                    + (int)Math.Ceiling((enough.OnDuty[period] - tooFew.OnDuty[period]) * below / (below - above))
            );
    }

    /// <summary>
    /// The four stretches of a period's curve, with slopes that fall as staff rise, so that a linear program takes them
    /// in order.
    /// </summary>
    public (int From, int To, double Slope)[] Stretches(int period, Func<PeriodTally, double> surplus)
    {
        var stretches = new (int From, int To, double Slope)[_levels.Length - 1];
        for (int index = 0; index < stretches.Length; index++)
        {
            var (low, high) = (_levels[index], _levels[index + 1]);
            int width = high.OnDuty[period] - low.OnDuty[period];
            stretches[index] = (
                low.OnDuty[period],
                high.OnDuty[period],
                width == 0
                    ? 0
                    : Math.Max(0, surplus(high.Tally.Periods[period]) - surplus(low.Tally.Periods[period])) / width
            );
        }

        // Made to fall by erring on the safe side: cuts cost more than measured, and additions give less.
        stretches[1].Slope = Math.Max(stretches[1].Slope, stretches[2].Slope);
        stretches[0].Slope = Math.Max(stretches[0].Slope, stretches[1].Slope);
        stretches[3].Slope = Math.Min(stretches[3].Slope, stretches[2].Slope);
        return stretches;
    }

    /// <summary>The change in a period's surplus from the present staffing to another.</summary>
    public double Change(int period, int staff, Func<PeriodTally, double> surplus)
    {
        int now = _levels[2].OnDuty[period];
        return Stretches(period, surplus)
            .Sum(stretch =>
                stretch.Slope
                * (Math.Clamp(staff, stretch.From, stretch.To) - Math.Clamp(now, stretch.From, stretch.To))
            );
    }
}
