using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>Works out what each of a person's offers is worth to the site, and so finds their best line.</summary>
internal sealed class Appraiser(Demands demands, Work work)
{
    private const int MostBreaks = 64;
    private const double WorkOfANeed = 6;
    private const double WorkOfAnOffer = 25;
    private const double WorkOfABreak = 90;

    private readonly BreakPlacer _placer = new(demands);
    private readonly double[] _ofCounts = new double[demands.FirstSlotNeed];

    // Sums over the slots before each: of the needs' worth, of that and the goals' together, and of each goal's gain.
    private readonly double[] _needsUpTo = new double[demands.Slots + 1];
    private readonly double[] _worthUpTo = new double[demands.Slots + 1];
    private readonly double[][] _gainUpTo = Array.ConvertAll(demands.Goals, goal =>
        new double[(goal.Gains.Length * demands.SlotsPerPeriod) + 1]
    );
    private readonly double[] _gained = new double[demands.Goals.Length];
    private Prices _prices = new(demands);

    /// <summary>Whether spare worth counts; it does not in a bound.</summary>
    public bool CountsSpareWorth { get; init; }

    /// <summary>
    /// The best line at these prices, which is the present one with its breaks moved if none beats that.
    /// </summary>
    /// <param name="team">Its counts must be without this person's line, unless the prices have no stiffness.</param>
    /// <param name="person">Whose line.</param>
    /// <param name="prices">Of needs and goals.</param>
    /// <returns>The line, and a bound on any line's cost less its worth.</returns>
    public (Line Line, double Bound) BestLine(Team team, int person, Prices prices)
    {
        Survey(team, person, prices);
        var (worker, finder) = team.Members[person];
        var present = team.Lines[person];
        double[][] offerPrices = finder.Prices;
        double presentCost = present.Cost;
        for (int day = 0; day < worker.Days; day++)
        {
            var offers = worker.Offers[day];
            for (int choice = 0; choice < offers.Length; choice++)
            {
                offerPrices[day][choice] = offers[choice].Cost - WorthOf(offers[choice].Option);
            }

            int now = present.Choices[day];
            presentCost += now == Line.Off ? 0 : offerPrices[day][now] - offers[now].Cost;
        }

        var found = finder.Cheapest(offerPrices, worker.OffCosts, present);
        var line =
            found.PricedCost <= presentCost ? new Line(found.Choices!, finder.Walk.CostOf(found.Choices)) : present;
        return (
            line with
            {
                BreakStarts = [.. line.Choices.Select((choice, day) => BreaksOf(worker, day, choice))],
            },
            found.Bound
        );
    }

    private int[] BreaksOf(Worker worker, int day, int choice)
    {
        if (choice == Line.Off || worker.Offers[day][choice].Option is not { Breaks.Length: > 0 } shift)
        {
            return [];
        }

        var starts = new int[shift.Breaks.Length];
        _placer.Place(shift, _worthUpTo, starts);
        return starts;
    }

    private void Survey(Team team, int person, Prices prices)
    {
        _prices = prices;
        for (int need = 0; need < _ofCounts.Length; need++)
        {
            _ofCounts[need] = prices.OfOneMore(need, team.Counts[need]);
        }

        int[] layers = team.LayersOf(person);
        work.Add(WorkOfANeed * (_ofCounts.Length + (demands.Slots * (layers.Length + 3))));
        Array.Clear(_needsUpTo);
        foreach (int layer in layers)
        {
            for (int slot = 0; slot < demands.Slots; slot++)
            {
                _needsUpTo[slot + 1] += prices.OfOneMore(layer + slot, team.Counts[layer + slot]);
            }
        }

        if (CountsSpareWorth)
        {
            AddSteps(team, demands.SpareWorth, firstPeriod: 0, _needsUpTo);
        }

        _needsUpTo.CopyTo(_worthUpTo, 0);
        foreach (var (index, goal) in demands.Goals.Index())
        {
            double[] gains = _gainUpTo[index];
            Array.Clear(gains);
            AddSteps(team, goal.Gains, goal.FirstPeriod, gains);
            _gained[index] = team.GainOn(goal);
            double price = prices.OfGain(index, _gained[index], _gained[index]);
            for (int slot = 1; slot < gains.Length; slot++)
            {
                _worthUpTo[(goal.FirstPeriod * demands.SlotsPerPeriod) + slot] += price * gains[slot];
            }

            AddUp(gains);
        }

        AddUp(_needsUpTo);
        AddUp(_worthUpTo);
    }

    private static void AddUp(double[] steps)
    {
        for (int index = 1; index < steps.Length; index++)
        {
            steps[index] += steps[index - 1];
        }
    }

    /// <summary>A period has as many on duty as its thinnest slots, so those share what one more would add.</summary>
    private void AddSteps(Team team, Curve[] curves, int firstPeriod, double[] bySlot)
    {
        int each = demands.SlotsPerPeriod;
        int firstNeed = demands.FirstSlotNeed + (firstPeriod * each);
        for (int index = 0; index < curves.Length; index++)
        {
            var counts = team.Counts.AsSpan(firstNeed + (index * each), each);
            int fewest = each == 1 ? counts[0] : team.OnDuty(firstPeriod + index);
            double step = curves[index].StepAt(fewest) / (each == 1 ? 1 : counts.Count(fewest));
            for (int slot = 0; slot < each; slot++)
            {
                bySlot[(index * each) + slot + 1] += counts[slot] == fewest ? step : 0;
            }
        }
    }

    private double WorthOf(ShiftOption shift)
    {
        double worth = 0;
        foreach (int need in shift.CountedIn)
        {
            worth += _ofCounts[need];
        }

        work.Add(WorkOfAnOffer + (WorkOfABreak * shift.Breaks.Length));
        if (demands.Slots == 0)
        {
            return worth;
        }

        Span<int> starts =
            shift.Breaks.Length <= MostBreaks ? stackalloc int[shift.Breaks.Length] : new int[shift.Breaks.Length];
        _placer.Place(shift, _worthUpTo, starts);
        worth += SumOver(shift, starts, _needsUpTo, firstSlot: 0);
        int firstSlot = demands.SlotFrom(shift.Start);
        int endSlot = demands.SlotUpTo(shift.End);
        for (int goal = 0; goal < _gained.Length; goal++)
        {
            int goalStart = demands.Goals[goal].FirstPeriod * demands.SlotsPerPeriod;
            if (goalStart < endSlot && firstSlot < goalStart + _gainUpTo[goal].Length - 1)
            {
                double gain = SumOver(shift, starts, _gainUpTo[goal], goalStart);
                worth += gain * _prices.OfGain(goal, _gained[goal], _gained[goal] + gain);
            }
        }

        return worth;
    }

    private double SumOver(ShiftOption shift, ReadOnlySpan<int> breakStarts, double[] upTo, int firstSlot)
    {
        double sum = 0;
        for (int stretch = 0; stretch <= breakStarts.Length; stretch++)
        {
            var (from, to) = demands.Stretch(shift, breakStarts, stretch);
            sum +=
                upTo[Math.Clamp(to - firstSlot, 0, upTo.Length - 1)]
                - upTo[Math.Clamp(from - firstSlot, 0, upTo.Length - 1)];
        }

        return sum;
    }
}
