using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>
/// Column generation: a linear program mixes lines and prices the needs, and at those prices people find better lines.
/// That bounds the cost. Then the line with the largest share is settled and the rest go on, until everybody has one.
/// </summary>
internal sealed class Dive(Team start, Prices guess, Exchange exchange, Work work) : IDisposable
{
    private const double Whole = 1e-6;

    // Lines are sought at prices so far from the program's own towards those of the best bound, which swing far less.
    private const double Smoothing = 0.7;

    // The program is cut down to so many lines for each of its rows, once it has so many.
    private const int LinesKeptForARow = 2;
    private const int MostLinesForARow = 8;

    private const int MostRoundsAfterSettling = 20;
    private const double ShareThatSettles = 0.95;

    // Larger programs take too long for one solve; there the bound comes from the guessed prices alone.
    private const int MostRows = 1500;

    private readonly Team _team = start.Copy();
    private readonly Appraiser _appraiser = new(start.Demands, work);
    private readonly Prices _prices = new(start.Demands);
    private readonly List<int> _free = [.. Enumerable.Range(0, start.Size)];
    private LineMix? _mix;
    private double[] _centre = [.. guess.OfNeeds];
    private double _centreBound = double.NegativeInfinity;

    /// <summary>No roster costs less.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    private LineMix Mix => _mix!;

    /// <summary>Null if it cannot beat the team that it started from, or runs out of work.</summary>
    /// <param name="leastGain">A smaller gain is not worth looking for.</param>
    /// <param name="budget">The work that it may take.</param>
    public Team? Run(double leastGain, double budget)
    {
        double end = work.Done + budget;
        double toBeat = _team.Cost() - leastGain;
        var first = LinesAt(_centre);
        Bound = _centreBound;
        if (Bound >= toBeat || start.Demands.Needs.Count(need => need.Matters) > MostRows)
        {
            return null;
        }

        Rebuild(first);
        bool isOpen = Generate(int.MaxValue, leastGain / 2, end, toBeat);
        Bound = _centreBound;
        while (isOpen)
        {
            Settle();
            if (_free.Count == 0)
            {
                return _team;
            }

            _centreBound = double.NegativeInfinity;
            isOpen = Generate(MostRoundsAfterSettling, leastGain / 2, end, toBeat);
        }

        return null;
    }

    public void Dispose() => _mix?.Dispose();

    private void Rebuild(List<PersonLine> lines)
    {
        _mix?.Dispose();
        _mix = new(_team, _free, exchange.WorstFault, work);
        _free.ForEach(person => Mix.Add(new(person, _team.Lines[person])));
        lines
            .FindAll(known => _free.Contains(known.Person) && !known.Line.IsSameAs(_team.Lines[known.Person]))
            .ForEach(Mix.Add);
    }

    /// <summary>
    /// Adds lines until the mix is within a tolerance of the best there is. False if it is of no use to go on.
    /// </summary>
    private bool Generate(int mostRounds, double tolerance, double end, double toBeat)
    {
        for (int round = 0; work.Done < end && _centreBound < toBeat && Mix.Solve(); round++)
        {
            if (Mix.Cost - _centreBound <= tolerance || round == mostRounds)
            {
                return true;
            }

            double[] smoothed = [.. Mix.NeedPrices.Zip(_centre, (own, centre) => own + (Smoothing * (centre - own)))];
            var better = LinesAt(smoothed).FindAll(Mix.WouldGainFrom);
            better = better.Count > 0 ? better : LinesAt(Mix.NeedPrices).FindAll(Mix.WouldGainFrom);
            if (better.Count == 0)
            {
                return Mix.Cost < toBeat;
            }

            if (Mix.LineCount > MostLinesForARow * Mix.Rows)
            {
                Rebuild(Mix.MostUseful(LinesKeptForARow * Mix.Rows));
            }

            better.ForEach(Mix.Add);
        }

        return false;
    }

    /// <summary>Each free person's best line at some prices, which also give a bound.</summary>
    private List<PersonLine> LinesAt(double[] prices)
    {
        prices.CopyTo(_prices.OfNeeds, 0);
        int[] counts = _team.CountsWithout(_free);
        double bound = _team.Lines.Sum(line => line.Cost);
        foreach (var (index, need) in start.Demands.Needs.Index())
        {
            bound += _prices.OfOneMore(index, count: 0) * (need.Target - counts[index]);
        }

        List<PersonLine> lines = [];
        foreach (int person in _free)
        {
            var (line, least) = _appraiser.BestLine(_team, person, _prices);
            bound += least - _team.Lines[person].Cost;
            lines.Add(new(person, line));
        }

        if (bound > _centreBound)
        {
            (_centre, _centreBound) = (prices, bound);
        }

        return lines;
    }

    /// <summary>Settles the lines that are nearly whole and, unless that moves the mix, the next largest.</summary>
    private void Settle()
    {
        var shares = Mix.Shares();
        var chosen = shares.FindAll(entry => entry.Share > ShareThatSettles);
        if (chosen.TrueForAll(entry => entry.Share > 1 - Whole))
        {
            chosen.AddRange(
                shares
                    .Where(entry =>
                        entry.Share <= ShareThatSettles && !chosen.Exists(other => other.Of.Person == entry.Of.Person)
                    )
                    .OrderByDescending(entry => entry.Share)
                    .Take(1)
            );
        }

        var kept = Mix.MostUseful(LinesKeptForARow * Mix.Rows);
        foreach (var ((person, line), _) in chosen)
        {
            _team.Replace(person, line);
            _free.Remove(person);
        }

        if (_free.Count > 0)
        {
            Rebuild(kept);
        }
    }
}
