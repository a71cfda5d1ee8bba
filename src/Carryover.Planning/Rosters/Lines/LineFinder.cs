using Carryover.Core.Statistics;

namespace Carryover.Planning.Rosters.Lines;

/// <summary>The best line that was found at some prices, if any, and what no line can beat.</summary>
internal readonly record struct FoundLine(int[]? Choices, double PricedCost, double Bound);

/// <summary>
/// Finds a person's cheapest line at given prices. It walks forward under every rule, guided by the cost to come. Where
/// that bound is exact, one walk is the proof; elsewhere several walk abreast.
/// </summary>
internal sealed class LineFinder
{
    public const int UsualWidth = 12;

    private const int LanesTriedAtUsualWidth = 3;
    private const double WorkOfAChoice = 14;
    private const double WorkOfAStep = 150;

    private readonly Worker _worker;
    private readonly CostToCome _toCome;
    private readonly StartLanes? _lanes;
    private readonly TableSpace _space;
    private readonly Work _work;
    private readonly Quota[] _quotas;
    private readonly double[][] _tolled;
    private readonly double[][] _narrowed;
    private RandomStream _random = new(StreamKey.Of(0));

    public LineFinder(Worker worker, TableSpace space, Work work)
    {
        _worker = worker;
        _space = space;
        _work = work;
        _quotas = worker.Quotas;
        _toCome = new(worker);
        Walk = new(worker, _toCome.Rhythms);
        _lanes = worker.Contract.StartSpreadMinutes is { } spread ? new(worker, spread, Walk.Start) : null;
        _tolled = NewPrices();
        Prices = NewPrices();
        _narrowed = _lanes is null ? [] : NewPrices();
    }

    public LineWalk Walk { get; }

    public bool HasTolls => Array.Exists(_quotas, quota => quota.HasToll);

    /// <summary>Room for a caller's prices.</summary>
    public double[][] Prices { get; }

    private double[][] NewPrices() => Array.ConvertAll(_worker.Offers, offers => new double[offers.Length]);

    /// <param name="prices">Of each day's offers, their own cost included; infinite for those not to be taken.</param>
    /// <param name="offCosts">Of each day off.</param>
    /// <param name="present">A line whose lanes are worth trying.</param>
    /// <param name="width">How many lines may walk abreast.</param>
    public FoundLine Cheapest(double[][] prices, double[] offCosts, Line? present, int width = UsualWidth)
    {
        AddTolls(prices);
        double bound = FillTables(_tolled, offCosts);
        var best = new FoundLine(null, double.PositiveInfinity, bound);
        if (double.IsInfinity(bound))
        {
            return best;
        }

        best = Better(best, Abreast(_tolled, offCosts, width: 1));
        int[]? used = HasTolls ? UsedByTheShortestPath(offCosts) : null;
        if (!IsProven(best))
        {
            best = _lanes is null
                ? Better(best, Abreast(_tolled, offCosts, width))
                : InLanes(_lanes, best, offCosts, present, width);
        }

        if (used is not null)
        {
            AdjustTolls(used, prices);
        }

        return best;
    }

    private static FoundLine Better(FoundLine best, (int[]? Choices, double Cost) other) =>
        other.Cost < best.PricedCost ? new(other.Choices, other.Cost, best.Bound) : best;

    private static bool IsProven(FoundLine found) =>
        found.PricedCost <= found.Bound + (1e-12 * Math.Abs(found.Bound)) + 1e-10;

    /// <returns>What no line can beat at these prices.</returns>
    private double FillTables(double[][] prices, double[] offCosts)
    {
        _work.Add(_toCome.Fill(prices, offCosts, _space));
        return _toCome.Least + _quotas.Where(quota => quota.HasToll).Sum(quota => quota.Cheapest().Cost);
    }

    private void AddTolls(double[][] prices)
    {
        double minuteToll = _quotas[Worker.MinutesQuota].Toll;
        for (int day = 0; day < prices.Length; day++)
        {
            var offers = _worker.Offers[day];
            for (int index = 0; index < offers.Length; index++)
            {
                var offer = offers[index];
                _tolled[day][index] =
                    prices[day][index]
                    + (minuteToll * offer.Option.PaidMinutes)
                    + (offer.Quota < 0 ? 0 : _quotas[offer.Quota].Toll);
            }
        }
    }

    private FoundLine InLanes(StartLanes lanes, FoundLine best, double[] offCosts, Line? present, int width)
    {
        int[][] ranked = lanes.Ranked(_tolled);
        _work.Add((double)ranked[0].Length * _tolled.Sum(day => day.Length) * 2);
        int count = Math.Min(ranked.Max(week => week.Length), LanesTriedAtUsualWidth * width / UsualWidth);
        List<int[]> tried =
        [
            .. Enumerable.Range(0, count).Select(rank => Array.ConvertAll(ranked, week => week[rank % week.Length])),
        ];
        int[] kept = present is null ? tried[0] : [.. lanes.Of(present).Zip(ranked, (lane, week) => lane ?? week[0])];

        // Promise is only a guess, so about two weeks also try any other lane in place of the present one.
        int[] varied =
        [
            .. kept.Zip(ranked, (lane, week) =>
                _random.NextUniform() * ranked.Length < 2 ? week[(int)(_random.NextUniform() * week.Length)] : lane
            ),
        ];
        tried.AddRange([kept, varied]);
        foreach (int[] laneOfWeek in tried)
        {
            lanes.Narrow(_tolled, laneOfWeek, _narrowed);
            double bound = FillTables(_narrowed, offCosts);
            if (bound < best.PricedCost)
            {
                best = Better(best, Abreast(_narrowed, offCosts, width: 1));
                best = IsProven(best with { Bound = bound }) ? best : Better(best, Abreast(_narrowed, offCosts, width));
            }
        }

        return best;
    }

    /// <summary>The cost of the best line, without tolls; infinite if every walk ran into a rule.</summary>
    private (int[]? Choices, double Cost) Abreast(double[][] prices, double[] offCosts, int width)
    {
        List<Walker> walkers = [new(Walk.Start, Spent: 0, Line.Off, Earlier: null)];
        PriorityQueue<(Walker From, int Choice, double Spent), double> choices = new();
        HashSet<int> seen = [];
        for (int day = 0; day < _worker.Days; day++)
        {
            choices.Clear();
            choices.EnqueueRange(ChoicesOf(walkers, day, prices[day], offCosts[day]));
            _work.Add((WorkOfAChoice * walkers.Count * (prices[day].Length + 1)) + (WorkOfAStep * walkers.Count));
            walkers.Clear();
            seen.Clear();
            while (walkers.Count < width && choices.TryDequeue(out var next, out _))
            {
                var progress = next.From.Progress;
                if (Walk.TryStep(ref progress, day, next.Choice) && seen.Add(Likeness(progress)))
                {
                    walkers.Add(new(progress, next.Spent, next.Choice, next.From));
                }
            }
        }

        var best = walkers.MinBy(CostOf);
        return best is null ? (null, double.PositiveInfinity) : (best.Choices(_worker.Days), CostOf(best));

        double CostOf(Walker end) =>
            end.Spent
            + Walk.CostOfTotals(end.Progress)
            - _quotas.Select((quota, index) => quota.Toll * end.Progress.Used(index)).Sum();
    }

    private List<((Walker From, int Choice, double Spent), double Promise)> ChoicesOf(
        List<Walker> walkers,
        int day,
        double[] prices,
        double offCost
    )
    {
        List<((Walker, int, double), double)> choices = [];
        var offers = _worker.Offers[day];
        foreach (var walker in walkers)
        {
            var progress = walker.Progress;
            for (int choice = Line.Off; choice < offers.Length; choice++)
            {
                double spent =
                    walker.Spent + (choice == Line.Off ? offCost : prices[choice] + WeekendToll(day, progress.Rhythm));
                double promise = spent + progress.WeekCosts + _toCome.After(day, choice, progress);
                if (double.IsFinite(promise) && (choice == Line.Off || Walk.MayFollow(progress, offers[choice])))
                {
                    choices.Add(((walker, choice, spent), promise));
                }
            }
        }

        return choices;
    }

    private double WeekendToll(int day, int rhythm) =>
        _toCome.Rhythms.OpensWeekend[day][rhythm] ? _quotas[Worker.WeekendsQuota].Toll : 0;

    /// <summary>
    /// Of walkers that are alike in this only the best goes on, so that the others differ in what is left.
    /// </summary>
    private int Likeness(in Progress progress)
    {
        const int Prime = 1_000_003;
        int likeness = progress.Rhythm;
        ReadOnlySpan<int> parts =
        [
            progress.WeekMinutes,
            progress.Minutes,
            progress.Weekends,
            progress.WeekOwedRest,
            progress.RuledOut.Length,
            _worker.Contract.WeeklyRestMinutes is null ? 0 : progress.LastEnd,
        ];
        foreach (int part in parts)
        {
            likeness = unchecked((likeness * Prime) + part);
        }

        foreach (int used in progress.ShiftsUsed)
        {
            likeness = unchecked((likeness * Prime) + used);
        }

        return likeness;
    }

    /// <summary>Of each quota, by the line that the tables hold cheapest, whatever rules it breaks.</summary>
    private int[] UsedByTheShortestPath(double[] offCosts)
    {
        var progress = Walk.Start;
        var used = new int[_quotas.Length];
        var rhythms = _toCome.Rhythms;
        for (int day = 0; day < _worker.Days; day++)
        {
            var offers = _worker.Offers[day];
            (int Choice, double Cost) best = (Line.Off, offCosts[day] + _toCome.After(day, Line.Off, progress));
            for (int choice = 0; choice < offers.Length; choice++)
            {
                double cost =
                    _tolled[day][choice] + WeekendToll(day, progress.Rhythm) + _toCome.After(day, choice, progress);
                best =
                    cost < best.Cost && (day == 0 || Walk.MayFollow(progress, offers[choice])) ? (choice, cost) : best;
            }

            if (double.IsInfinity(best.Cost))
            {
                break;
            }

            progress.RuledOut = [];
            progress.LastEnd = int.MinValue / 2;
            if (best.Choice != Line.Off)
            {
                var offer = offers[best.Choice];
                (progress.LastEnd, progress.RuledOut) = (offer.Option.End, offer.NeverFollowedBy);
                progress.WeekMinutes += offer.Option.PaidMinutes;
                used[Worker.MinutesQuota] = progress.Minutes += offer.Option.PaidMinutes;
                used[Worker.WeekendsQuota] += rhythms.OpensWeekend[day][progress.Rhythm] ? 1 : 0;
                if (offer.Quota >= 0)
                {
                    used[offer.Quota]++;
                }
            }

            progress.Rhythm = (best.Choice == Line.Off ? rhythms.AfterOff : rhythms.AfterWork)[day][progress.Rhythm];
            progress.WeekMinutes = _worker.EndsWeek(day) ? 0 : progress.WeekMinutes;
        }

        return used;
    }

    private void AdjustTolls(int[] used, double[][] prices)
    {
        const double TypicalShiftMinutes = 480;
        double scale =
            prices.SelectMany(day => day).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Average() + 1e-9;
        foreach (var (index, quota) in _quotas.Index().Where(quota => quota.Item.HasToll))
        {
            quota.Adjust(used[index], index == Worker.MinutesQuota ? scale / TypicalShiftMinutes : scale);
        }
    }

    /// <summary>A line in the making. What it has spent includes tolls.</summary>
    private sealed record Walker(Progress Progress, double Spent, int Choice, Walker? Earlier)
    {
        public int[] Choices(int days)
        {
            var choices = new int[days];
            for (var step = this; step.Earlier is not null; step = step.Earlier)
            {
                choices[--days] = step.Choice;
            }

            return choices;
        }
    }
}
