using Carryover.Core.Statistics;

namespace Carryover.Planning.Experiments;

/// <summary>One measure of every run, cell by cell.</summary>
internal sealed record Response(string Name, double[] Values);

internal sealed record Scenario(string[] Levels, double ServiceLevel, double Labor, double Cost)
{
    /// <summary>Null where the design puts no price on customers.</summary>
    public double? TotalCost { get; init; }

    /// <summary>In percent; null where the design has no waiting room.</summary>
    public double? TurnedAway { get; init; }
}

/// <summary>Some of the cells: all of them where the factor is -1.</summary>
internal readonly record struct Level(int Factor, int Index)
{
    public static Level Overall { get; } = new(-1, 0);
}

/// <summary>The runs of a balanced experiment, and the means and differences drawn from them.</summary>
internal sealed class ExperimentResults
{
    private readonly int _cellsPerDraw;
    private readonly Dictionary<Figure, Response> _responses;
    private readonly Dictionary<Response, List<AnovaTerm>> _terms = [];
    private readonly Dictionary<(Level, int Method), int[]> _cells = [];

    /// <param name="design">With no failed cell.</param>
    /// <param name="measure">Gives one figure of every run, in the order of cells and then of replicates.</param>
    public ExperimentResults(Design design, Func<Figure, double[]> measure)
    {
        Design = design;
        Grid = design.Grid();
        _responses = Figure
            .KeptFor(design)
            .ToDictionary(figure => figure, figure => new Response(figure.Name, measure(figure)));
        MethodFactor = Array.FindIndex(design.Factors, factor => factor.Name == Design.Method);
        ControlFactor = Array.FindIndex(design.Factors, factor => factor.Name == Design.Control);
        _cellsPerDraw = Grid.Levels[design.DrawFactors()..].Aggregate(1, (cells, levels) => cells * levels);
    }

    public Design Design { get; }

    public FactorGrid Grid { get; }

    /// <summary>-1 where the design does not name a method.</summary>
    public int MethodFactor { get; }

    /// <summary>Likewise.</summary>
    public int ControlFactor { get; }

    public Response ServiceLevel => _responses[Figure.ServiceLevel];

    public Response Labor => _responses[Figure.Labor];

    public Response Cost => _responses[Figure.Cost];

    public Response Arrivals => _responses[Figure.Arrivals];

    /// <summary>Only in a design with absence or control.</summary>
    public Response Actions => _responses[Figure.Actions];

    /// <summary>Null where the design puts no price on customers.</summary>
    public Response? TotalCost => _responses.GetValueOrDefault(Figure.TotalCost);

    /// <summary>Null where the design has no waiting room.</summary>
    public Response? TurnedAway => _responses.GetValueOrDefault(Figure.TurnedAway);

    /// <summary>Those that are analysed.</summary>
    public Response[] Responses => Array.ConvertAll(Figure.ShownFor(Design), figure => _responses[figure]);

    /// <summary>Empty where it is no factor.</summary>
    public string[] Controls => ControlFactor < 0 ? [] : Design.Factors[ControlFactor].Levels;

    public string[] Methods => MethodFactor < 0 ? ["planned"] : Design.Factors[MethodFactor].Levels;

    /// <summary>Each level of each factor but the method, and then all cells.</summary>
    public IEnumerable<Level> Levels =>
        Enumerable
            .Range(0, Grid.Levels.Length)
            .Where(factor => factor != MethodFactor)
            .SelectMany(factor => Enumerable.Range(0, Grid.Levels[factor]).Select(index => new Level(factor, index)))
            .Append(Level.Overall);

    public (string Factor, string Level) NameOf(Level level) =>
        level.Factor < 0
            ? ("overall", "all")
            : (Design.Factors[level.Factor].Name, Design.Factors[level.Factor].Levels[level.Index]);

    public List<AnovaTerm> Terms(Response response) =>
        _terms.GetValueOrDefault(response) ?? (_terms[response] = Anova.Of(Grid, response.Values));

    /// <summary>Such as method:flexibility; the method comes first.</summary>
    public string NameOf(AnovaTerm term) =>
        term.Factors.Length == 0
            ? "residual"
            : string.Join(
                ':',
                term.Factors.OrderBy(factor => factor != MethodFactor).Select(factor => Design.Factors[factor].Name)
            );

    /// <summary>On real sites: each mix of levels over all sites, with service weighted by customers.</summary>
    public List<Scenario> Scenarios()
    {
        int mixes = Grid.Cells / Grid.Levels[0];
        return
        [
            .. Enumerable
                .Range(0, mixes)
                .Select(mix => new Scenario(
                    [.. Design.LevelsOf(Grid, mix).Skip(1)],
                    OfAllCustomers(mix, ServiceLevel) ?? 100,
                    Total(mix, cell => CellMean(Labor, cell)),
                    Total(mix, cell => CellMean(Cost, cell))
                )
                {
                    TotalCost = TotalCost is null ? null : Total(mix, cell => CellMean(TotalCost, cell)),
                    TurnedAway = TurnedAway is null ? null : OfAllCustomers(mix, TurnedAway) ?? 0,
                }),
        ];

        double? OfAllCustomers(int mix, Response share) =>
            Total(mix, cell => CellMean(Arrivals, cell)) is > 0 and var customers
                ? Total(mix, cell => CellMean(Arrivals, cell) * CellMean(share, cell)) / customers
                : null;

        double Total(int mix, Func<int, double> of) =>
            Enumerable.Range(0, Grid.Levels[0]).Sum(site => of((site * mixes) + mix));
    }

    public double CellMean(Response response, int cell) => Mean(response, [cell]);

    public double Mean(Response response, Level level, int method) => Mean(response, CellsOf(level, method));

    /// <summary>The mean under one level of control.</summary>
    public double Mean(Response response, Level level, int method, int control) =>
        Mean(response, CellsOf(level, method, control));

    /// <summary>A method less the first one, on the same customers.</summary>
    public (Estimate Difference, int Draws) Difference(Response response, Level level, int method) =>
        OverDraws(CellsOf(level, method), (cell, replicate) => OverFirst(MethodFactor, response, cell, replicate));

    /// <summary>A level of control less the first one, on the same customers and absences.</summary>
    public (Estimate Difference, int Draws) ControlEffect(Response response, Level level, int method, int control) =>
        OverDraws(CellsOf(level, method, control), (cell, replicate) =>
            OverFirst(ControlFactor, response, cell, replicate)
        );

    /// <summary>That effect under a method, less the same under the first method.</summary>
    public (Estimate Difference, int Draws) ControlEffectOverFirstMethod(
        Response response,
        Level level,
        int method,
        int control
    ) =>
        OverDraws(CellsOf(level, method, control), (cell, replicate) =>
            OverFirst(ControlFactor, response, cell, replicate)
            - OverFirst(ControlFactor, response, Grid.With(cell, MethodFactor, 0), replicate)
        );

    /// <summary>A run, less its like at the first level of a factor.</summary>
    private double OverFirst(int factor, Response response, int cell, int replicate) =>
        response.Values[(cell * Design.Replicates) + replicate]
        - response.Values[(Grid.With(cell, factor, 0) * Design.Replicates) + replicate];

    /// <summary>Cells that share a draw are averaged first, so the interval rests on independent draws alone.</summary>
    private (Estimate Mean, int Draws) OverDraws(int[] cells, Func<int, int, double> ofCellAndReplicate)
    {
        int replicates = Design.Replicates;
        List<double[]> strata = [];
        int perStratum = cells.Count(cell => cell / _cellsPerDraw == cells[0] / _cellsPerDraw);
        foreach (int[] stratum in cells.Chunk(perStratum))
        {
            strata.Add(new double[replicates]);
            foreach (int cell in stratum)
            {
                for (int replicate = 0; replicate < replicates; replicate++)
                {
                    strata[^1][replicate] += ofCellAndReplicate(cell, replicate) / perStratum;
                }
            }
        }

        return (StratifiedMean.Of(strata), strata.Count * replicates);
    }

    private double Mean(Response response, ReadOnlySpan<int> cells)
    {
        int replicates = Design.Replicates;
        double sum = 0;
        foreach (int cell in cells)
        {
            for (int run = cell * replicates; run < (cell + 1) * replicates; run++)
            {
                sum += response.Values[run];
            }
        }

        return sum / cells.Length / replicates;
    }

    private int[] CellsOf(Level level, int method) =>
        _cells.GetValueOrDefault((level, method)) ?? (_cells[(level, method)] = [.. FindCells(level, method)]);

    private int[] CellsOf(Level level, int method, int control) =>
        Array.FindAll(CellsOf(level, method), cell => Grid.LevelOf(cell, ControlFactor) == control);

    private IEnumerable<int> FindCells(Level level, int method)
    {
        // The first factor may be thousands of sites, whose cells lie together and need no search.
        int each = Grid.Cells / Grid.Levels[0];
        return (level.Factor == 0 ? Enumerable.Range(level.Index * each, each) : Enumerable.Range(0, Grid.Cells)).Where(
            cell =>
                (level.Factor <= 0 || Grid.LevelOf(cell, level.Factor) == level.Index)
                && (MethodFactor < 0 || Grid.LevelOf(cell, MethodFactor) == method)
        );
    }
}
