using Carryover.Planning.Rosters.Lines;
using Google.OrTools.LinearSolver;

namespace Carryover.Planning.Rosters.Search;

internal sealed record PersonLine(int Person, Line Line);

/// <summary>
/// The linear program, on GLOP, that mixes known lines into a whole one for each free person, to meet what the others
/// leave. Slots are rows of differences, so that a stretch of work takes two entries however long it is.
/// </summary>
internal sealed class LineMix : IDisposable
{
    // Costs beyond so many times the worst fault would only blur the solver's arithmetic.
    private const double MostCostInFaults = 1000;
    private const double SmallestGain = 1e-7;

    private const double WorkOfAnEntry = 150;
    private const double WorkOfAVariable = 1200;
    private const double WorkOfAPivot = 8000;
    private const double WorkOfAnEntryInAPivot = 0.7;
    private const double WorkOfASquaredRowInAPivot = 0.8;

    private readonly Team _team;
    private readonly Demands _demands;
    private readonly Work _work;
    private readonly double _mostCost;
    private readonly double _costOfPresentLines;
    private readonly Solver _solver;
    private readonly Objective _objective;
    private readonly Constraint?[] _ofNeed;
    private readonly Dictionary<int, Constraint> _ofPerson = [];
    private readonly List<(PersonLine Of, Variable Share)> _columns = [];
    private readonly List<IDisposable> _wrappers = [];
    private Dictionary<int, double> _personPrices = [];
    private List<(PersonLine Of, double Share, double ReducedCost)> _solved = [];
    private long _entries;

    /// <param name="team">Everybody's present line.</param>
    /// <param name="free">Those whose lines are mixed.</param>
    /// <param name="worstFault">The dearest fault.</param>
    /// <param name="work">Is charged for each solve.</param>
    public LineMix(Team team, IReadOnlyList<int> free, double worstFault, Work work)
    {
        _team = team;
        _demands = team.Demands;
        _work = work;
        _mostCost = MostCostInFaults * worstFault;
        _costOfPresentLines = team.Lines.Sum(line => line.Cost);
        _solver = Solver.CreateSolver("GLOP");
        _solver.SetSolverSpecificParametersAsString("use_preprocessing:false use_scaling:false");
        _objective = Kept(_solver.Objective());
        _ofNeed = new Constraint?[_demands.Needs.Length];

        int[] left = [.. _demands.Needs.Zip(team.CountsWithout(free), (need, count) => need.Target - count)];
        var needs = _demands.Needs.Index().Where(need => need.Item.Matters).ToList();
        foreach (var (index, _) in needs)
        {
            _ofNeed[index] = Row(left[index] - (FollowsARow(index) ? left[index - 1] : 0));
        }

        foreach (var (index, need) in needs)
        {
            Enter(Unknown(need.Below), [(index, index + 1)], sign: +1);
            Enter(Unknown(need.Above), [(index, index + 1)], sign: -1);
        }

        foreach (int person in free)
        {
            _ofPerson[person] = Row(1);
        }
    }

    public int Rows { get; private set; }

    public int LineCount => _columns.Count;

    /// <summary>Of the whole team, as last solved.</summary>
    public double Cost { get; private set; }

    /// <summary>What one more person is worth to each need, as last solved.</summary>
    public double[] NeedPrices { get; private set; } = [];

    public void Add(PersonLine known)
    {
        var share = Unknown(ExtraCostOf(known));
        _ofPerson[known.Person].SetCoefficient(share, 1);
        Enter(share, _team.NeedsMet(known.Person, known.Line), sign: +1);
        _columns.Add((known, share));
    }

    /// <summary>False if the solver gave up.</summary>
    public bool Solve()
    {
        using var interrupt = _work.Cancellation.Register(() => _solver.InterruptSolve());
        var status = _solver.Solve();
        double ofAPivot = WorkOfAPivot + (WorkOfAnEntryInAPivot * _entries) + (WorkOfASquaredRowInAPivot * Rows * Rows);
        _work.Add(
            (WorkOfAnEntry * _entries) + (WorkOfAVariable * _solver.NumVariables()) + (_solver.Iterations() * ofAPivot)
        );
        if (status != Solver.ResultStatus.OPTIMAL)
        {
            return false;
        }

        Cost = _costOfPresentLines + _objective.Value();
        double[] duals = Array.ConvertAll(_ofNeed, row => row?.DualValue() ?? 0);
        NeedPrices = [.. duals.Select((dual, need) => FollowsARow(need + 1) ? dual - duals[need + 1] : dual)];
        _personPrices = _ofPerson.ToDictionary(row => row.Key, row => row.Value.DualValue());
        _solved = _columns.ConvertAll(column => (column.Of, column.Share.SolutionValue(), column.Share.ReducedCost()));
        return true;
    }

    public bool WouldGainFrom(PersonLine other)
    {
        double worth = _team.NeedsMet(other.Person, other.Line).Sum(needs => NeedPrices[needs.From..needs.To].Sum());
        return ExtraCostOf(other) - worth < _personPrices[other.Person] - (SmallestGain * _demands.TypicalPrice);
    }

    public List<(PersonLine Of, double Share)> Shares() => _solved.ConvertAll(column => (column.Of, column.Share));

    public List<PersonLine> MostUseful(int count) =>
        [
            .. _solved
                .OrderByDescending(column => column.Share)
                .ThenBy(column => column.ReducedCost)
                .Take(count)
                .Select(column => column.Of),
        ];

    public void Dispose()
    {
        _wrappers.ForEach(wrapper => wrapper.Dispose());
        _solver.Dispose();
    }

    private double ExtraCostOf(PersonLine known) => known.Line.Cost - _team.Lines[known.Person].Cost;

    /// <summary>Whether a need's row is the difference from the slot before. Each run of rows starts afresh.</summary>
    private bool FollowsARow(int need) =>
        need > _demands.FirstSlotNeed
        && need < _ofNeed.Length
        && _demands.Needs[need].Matters
        && _demands.Needs[need - 1].Matters;

    private T Kept<T>(T wrapper)
        where T : IDisposable
    {
        _wrappers.Add(wrapper);
        return wrapper;
    }

    private Constraint Row(double sum)
    {
        Rows++;
        return Kept(_solver.MakeConstraint(sum, sum, ""));
    }

    private Variable Unknown(double cost)
    {
        var variable = Kept(_solver.MakeNumVar(0, double.PositiveInfinity, ""));
        _objective.SetCoefficient(variable, Math.Clamp(cost, -_mostCost, _mostCost));
        return variable;
    }

    private void Enter(Variable variable, IEnumerable<(int From, int To)> needsMet, int sign)
    {
        OrderedDictionary<int, int> factors = [];
        foreach (var (from, to) in needsMet.Where(needs => needs.From < needs.To))
        {
            for (int need = from; need < to; need++)
            {
                if (_ofNeed[need] is not null && (need == from || !FollowsARow(need)))
                {
                    factors[need] = factors.GetValueOrDefault(need) + sign;
                }
            }

            if (FollowsARow(to))
            {
                factors[to] = factors.GetValueOrDefault(to) - sign;
            }
        }

        foreach (var (need, factor) in factors.Where(entry => entry.Value != 0))
        {
            _ofNeed[need]!.SetCoefficient(variable, factor);
            _entries++;
        }
    }
}
