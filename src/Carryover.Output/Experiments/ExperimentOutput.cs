using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Output.Reports;
using Carryover.Planning.Experiments;

namespace Carryover.Output.Experiments;

/// <summary>Writes the files of an experiment from its cells' results.</summary>
internal static class ExperimentOutput
{
    public static async Task Write(
        Design design,
        IAsyncEnumerable<UnitOutcome<Run[]>> units,
        OutputFolder folder,
        Summary summary
    )
    {
        var figures = await WriteRuns(design, units, folder, summary);
        var results = Balanced(design, figures, summary);
        WriteLevels(design, results, folder);
        WriteAnova(results, folder);
        WriteDifferences(results, folder);
        if (design.Factors.Any(factor => factor is { Name: Design.Control, Levels.Length: > 1 }))
        {
            ControlEffects.Write(results, folder);
        }

        if (results is not null)
        {
            ExperimentSummary.AddTo(summary, results);
            if (design.Study is not null && figures.Solved > 0)
            {
                summary.Notes.Add($"{figures.Proven:N0} of {figures.Solved:N0} shift schedules were proven optimal.");
            }
        }

        if (design.Study is null)
        {
            WriteCells(design, results, folder);
        }

        await Html.WriteReport(folder, Title(design), ExperimentView.Report(results, summary));
    }

    private static string Title(Design design)
    {
        if (design.IsPublished)
        {
            return "Thompson's 1993 study, run again";
        }

        return design.Study is null ? "What if" : "Experiment";
    }

    private static IEnumerable<string> ResponseNames(Design design) =>
        Figure.ShownFor(design).Select(figure => figure.Name);

    /// <summary>Writes each run as it comes, and keeps its figures for the analysis.</summary>
    private static async Task<RunFigures> WriteRuns(
        Design design,
        IAsyncEnumerable<UnitOutcome<Run[]>> units,
        OutputFolder folder,
        Summary summary
    )
    {
        var grid = design.Grid();
        var file = folder.Table(
            "runs.csv",
            [.. design.Factors.Select(factor => factor.Name), "replicate", .. ResponseNames(design)]
        );
        var shown = Figure.ShownFor(design);
        var figures = new RunFigures(Figure.KeptFor(design), grid.Cells * design.Replicates);
        await foreach (var (unit, runs, failure) in units)
        {
            int firstCell = unit * design.CellsPerUnit();
            if (runs is null)
            {
                summary.Failures.Add($"{string.Join(", ", design.LevelsOf(grid, firstCell))}: {failure}");
                figures.Spoilt.Add(grid.LevelOf(firstCell, 0));
                continue;
            }

            foreach (var (index, run) in runs.Index())
            {
                int at = (firstCell * design.Replicates) + index;
                figures.Keep(at, run);

                var (cell, replicate) = int.DivRem(at, design.Replicates);
                file.Texts(design.LevelsOf(grid, cell)).Number(replicate + 1);
                foreach (var figure in shown)
                {
                    file.Number(figure.Of(run), figure.Decimals);
                }

                file.EndRow();
            }
        }

        return figures;
    }

    /// <summary>Means and F tests need every cell, so a site or pattern with a failed one is left out whole.</summary>
    private static ExperimentResults? Balanced(Design design, RunFigures figures, Summary summary)
    {
        var first = design.Factors[0];
        var spoilt = figures.Spoilt;
        int runsPerLevel = figures.Of(Figure.Labor).Length / first.Levels.Length;
        foreach (int level in spoilt)
        {
            summary.Warnings.Add(
                $"{first.Levels[level]}: has a failed cell, so it is in runs.csv but left out of the analysis"
            );
        }

        if (spoilt.Count > 0)
        {
            var kept = first with { Levels = [.. first.Levels.Where((_, level) => !spoilt.Contains(level))] };
            design = design with { Factors = [kept, .. design.Factors[1..]], IsPublished = false };
        }

        return spoilt.Count == first.Levels.Length ? null : new(design, figure => Unspoilt(figures.Of(figure)));

        double[] Unspoilt(double[] values) =>
            spoilt.Count == 0 ? values : [.. values.Where((_, run) => !spoilt.Contains(run / runsPerLevel))];
    }

    private static void WriteLevels(Design design, ExperimentResults? results, OutputFolder folder)
    {
        var file = folder.Table("levels.csv", ["factor", "level", "method", .. ResponseNames(design)]);
        if (results is null)
        {
            return;
        }

        foreach (var level in results.Levels)
        {
            foreach (var (method, name) in results.Methods.Index())
            {
                file.Text(results.NameOf(level).Factor).Text(results.NameOf(level).Level).Text(name);
                file.Numbers(results.Responses.Select(response => results.Mean(response, level, method)), 4).EndRow();
            }
        }
    }

    private static void WriteAnova(ExperimentResults? results, OutputFolder folder)
    {
        var file = folder.Table("anova.csv", "response", "term", "df", "sum_of_squares", "f", "p");
        if (results is null)
        {
            return;
        }

        foreach (var response in results.Responses)
        {
            foreach (var term in results.Terms(response))
            {
                file.Text(response.Name)
                    .Text(results.NameOf(term))
                    .Number(term.Freedom)
                    .Significant(term.SumOfSquares, 10)
                    .Significant(term.F, 8)
                    .Significant(term.P, 6)
                    .EndRow();
            }
        }
    }

    private static void WriteDifferences(ExperimentResults? results, OutputFolder folder)
    {
        var file = folder.Table(
            "differences.csv",
            "factor",
            "level",
            "method",
            "baseline",
            "response",
            "difference",
            "low",
            "high",
            "draws"
        );
        if (results is null)
        {
            return;
        }

        foreach (var level in results.Levels)
        {
            for (int method = 1; method < results.Methods.Length; method++)
            {
                foreach (var response in results.Responses)
                {
                    var ((value, low, high), draws) = results.Difference(response, level, method);
                    file.Text(results.NameOf(level).Factor)
                        .Text(results.NameOf(level).Level)
                        .Text(results.Methods[method])
                        .Text(results.Methods[0])
                        .Text(response.Name)
                        .Number(value, 4)
                        .Number(low, 4)
                        .Number(high, 4)
                        .Number(draws)
                        .EndRow();
                }
            }
        }
    }

    /// <summary>Each site's cells, and what each costs over the site's first.</summary>
    private static void WriteCells(Design design, ExperimentResults? results, OutputFolder folder)
    {
        // Those of control come last, after the changes of the others.
        const int Compared = 3;
        var file = folder.Table(
            "cells.csv",
            [
                .. design.Factors.Select(factor => factor.Name),
                "service_level",
                "labor",
                "cost",
                "service_level_change",
                "labor_change",
                "cost_change",
                .. ResponseNames(design).Skip(Compared),
            ]
        );
        if (results is null)
        {
            return;
        }

        int cellsPerSite = results.Grid.Cells / results.Grid.Levels[0];
        for (int cell = 0; cell < results.Grid.Cells; cell++)
        {
            int first = cell - (cell % cellsPerSite);
            double[] means = Array.ConvertAll(results.Responses, response => results.CellMean(response, cell));
            var changes = results
                .Responses[..Compared]
                .Zip(means, (response, mean) => mean - results.CellMean(response, first));
            file.Texts(results.Design.LevelsOf(results.Grid, cell))
                .Numbers(means[..Compared], 2)
                .Numbers(changes, 2)
                .Numbers(means[Compared..], 2)
                .EndRow();
        }
    }

    /// <summary>The responses of all runs, in the order of cells and then of replicates.</summary>
    private sealed class RunFigures(Figure[] kept, int runs)
    {
        private readonly double[][] _values = Array.ConvertAll(kept, _ => new double[runs]);

        /// <summary>The levels of the first factor that have a failed cell.</summary>
        public HashSet<int> Spoilt { get; } = [];

        /// <summary>How many runs had a shift schedule.</summary>
        public int Solved { get; private set; }

        /// <summary>How many of those were proven optimal.</summary>
        public int Proven { get; private set; }

        public double[] Of(Figure figure) => _values[Array.IndexOf(kept, figure)];

        public void Keep(int at, Run run)
        {
            for (int figure = 0; figure < kept.Length; figure++)
            {
                _values[figure][at] = kept[figure].Of(run);
            }

            Solved += run.Gap is null ? 0 : 1;
            Proven += run.Gap == 0 ? 1 : 0;
        }
    }
}
