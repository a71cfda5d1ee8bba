using Carryover.Planning.Rosters.Lines;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Search;

/// <summary>Puts a shift's breaks where they take away the least worth.</summary>
internal sealed class BreakPlacer(Demands demands)
{
    // Between places that are otherwise equal, the middle of a break's window is the better to work.
    private const double PullToTheMiddle = 1e-9;

    private double[] _lost = [];
    private int[] _place = [];

    /// <param name="shift">Has the breaks' windows.</param>
    /// <param name="worthUpTo">For each slot, the sum of the worth of those before it.</param>
    /// <param name="starts">Gets the minute at which each break starts.</param>
    public void Place(ShiftOption shift, double[] worthUpTo, Span<int> starts)
    {
        int step = demands.SlotMinutes;
        int stride = ((shift.End - shift.Start) / step) + 2;
        if (_lost.Length < stride * starts.Length)
        {
            (_lost, _place) = (new double[stride * starts.Length], new int[stride * starts.Length]);
        }

        // For each break and place: the least lost with this break there or earlier, and where it then is.
        for (int index = 0; index < starts.Length; index++)
        {
            var rule = shift.Breaks[index];
            int last = LastPlace(rule);
            for (int place = 0; place <= last; place++)
            {
                int start = shift.Start + rule.EarliestAfterMinutes + (place * step);
                double lost =
                    worthUpTo[demands.SlotFrom(start + rule.LengthMinutes)]
                    - worthUpTo[demands.SlotUpTo(start)]
                    + (PullToTheMiddle * demands.TypicalPrice * Math.Abs((2 * place) - last));
                if (index > 0)
                {
                    int before = LatestPlaceBefore(shift, index, start);
                    lost += before < 0 ? double.PositiveInfinity : _lost[((index - 1) * stride) + before];
                }

                int cell = (index * stride) + place;
                bool isBetter = place == 0 || lost < _lost[cell - 1];
                (_lost[cell], _place[cell]) = isBetter ? (lost, place) : (_lost[cell - 1], _place[cell - 1]);
            }
        }

        for (int index = starts.Length - 1; index >= 0; index--)
        {
            var rule = shift.Breaks[index];
            int latest =
                index == starts.Length - 1 ? LastPlace(rule) : LatestPlaceBefore(shift, index + 1, starts[index + 1]);
            starts[index] =
                shift.Start + rule.EarliestAfterMinutes + (_place[(index * stride) + Math.Max(0, latest)] * step);
        }
    }

    private int LastPlace(BreakRule rule) =>
        (rule.LatestAfterMinutes - rule.EarliestAfterMinutes) / demands.SlotMinutes;

    /// <summary>Of the break before one that starts at a minute; -1 if there is no room for it.</summary>
    private int LatestPlaceBefore(ShiftOption shift, int index, int start)
    {
        var earlier = shift.Breaks[index - 1];
        int room =
            start - shift.BetweenBreaksMinutes - earlier.LengthMinutes - shift.Start - earlier.EarliestAfterMinutes;
        return room < 0 ? -1 : Math.Min(room / demands.SlotMinutes, LastPlace(earlier));
    }
}
