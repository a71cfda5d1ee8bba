using Carryover.Core.Statistics;

namespace Carryover.Planning.Experiments;

/// <summary>One measure of every run, cell by cell.</summary>
internal sealed record Response(string Name, double[] Values);

internal sealed record Scenario(string[] Levels, double ServiceLevel, double Labor, double Cost);

/// <summary>Some of the cells: all of them where the factor is -1.</summary>
internal readonly record struct Level(int Factor, int Index)
{
    public static Level Overall { get; } = new(-1, 0);
}

/// <summary>The runs of a balanced experiment, and the means and differences drawn from them.</summary>
internal sealed class ExperimentResults
{
    private readonly int _cellsPerDraw;
    private readonly Dictionary<Response, List<AnovaTerm>> _terms = [];
    private readonly Dictionary<(Level, int Method), int[]> _cells = [];

    public ExperimentResults(Design design, double[] serviceLevel, double[] labor, double[] cost, double[] arrivals)
    {
        Design = design;
        Grid = design.Grid();
        ServiceLevel = new("service_level", serviceLevel);
        Labor = new("labor", labor);
        Cost = new("cost", cost);
        Arrivals = new("arrivals", arrivals);
        MethodFactor = Array.FindIndex(design.Factors, factor => factor.Name == Design.Method);
        _cellsPerDraw = Grid.Levels[design.DrawFactors()..].Aggregate(1, (cells, levels) => cells * levels);
    }

    public Design Design { get; }

    public FactorGrid Grid { get; }

    /// <summary>-1 where the design does not name a method.</summary>
    public int MethodFactor { get; }

    public Response ServiceLevel { get; }

    public Response Labor { get; }

    public Response Cost { get; }

    public Response Arrivals { get; }

    /// <summary>Those that are analysed. A study has no wages, so its cost says nothing new.</summary>
    public Response[] Responses => Design.Study is null ? [ServiceLevel, Labor, Cost] : [ServiceLevel, Labor];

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
                    Total(mix, cell => CellMean(Arrivals, cell)) is > 0 and var customers
                        ? Total(mix, cell => CellMean(Arrivals, cell) * CellMean(ServiceLevel, cell)) / customers
                        : 100,
                    Total(mix, cell => CellMean(Labor, cell)),
                    Total(mix, cell => CellMean(Cost, cell))
                )),
        ];

        double Total(int mix, Func<int, double> of) =>
            Enumerable.Range(0, Grid.Levels[0]).Sum(site => of((site * mixes) + mix));
    }

    public double CellMean(Response response, int cell) => Mean(response, [cell]);

    public double Mean(Response response, Level level, int method) => Mean(response, CellsOf(level, method));

    /// <summary>
    /// A method less the first one, on the same customers. Cells that share a draw are averaged first,
    /// so the interval rests on independent draws alone.
    /// </summary>
    public (Estimate Difference, int Draws) Difference(Response response, Level level, int method)
    {
        int replicates = Design.Replicates;
        List<double[]> strata = [];
        int[] cells = CellsOf(level, method);
        int perStratum = cells.Count(cell => cell / _cellsPerDraw == cells[0] / _cellsPerDraw);
        foreach (int[] stratum in cells.Chunk(perStratum))
        {
            strata.Add(new double[replicates]);
            foreach (int cell in stratum)
            {
                int own = cell * replicates;
                int baseline = Grid.With(cell, MethodFactor, 0) * replicates;
                for (int replicate = 0; replicate < replicates; replicate++)
                {
                    strata[^1][replicate] +=
                        (response.Values[own + replicate] - response.Values[baseline + replicate]) / perStratum;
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
