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
        var grid = design.Grid();
        var file = folder.Table(
            "runs.csv",
            [
                .. design.Factors.Select(factor => factor.Name),
                "replicate",
                "service_level",
                "labor",
                .. design.Study is null ? ["cost"] : Array.Empty<string>(),
            ]
        );
        double[][] values = [.. Enumerable.Range(0, 4).Select(_ => new double[grid.Cells * design.Replicates])];
        HashSet<int> spoilt = [];
        var (solved, proven) = (0, 0);
        await foreach (var (unit, runs, failure) in units)
        {
            int firstCell = unit * design.CellsPerUnit();
            if (runs is null)
            {
                summary.Failures.Add($"{string.Join(", ", design.LevelsOf(grid, firstCell))}: {failure}");
                spoilt.Add(grid.LevelOf(firstCell, 0));
            }

            foreach (var (index, run) in (runs ?? []).Index())
            {
                int at = (firstCell * design.Replicates) + index;
                var (cell, replicate) = int.DivRem(at, design.Replicates);
                (values[0][at], values[1][at], values[2][at], values[3][at]) = (
                    run.ServiceLevel,
                    run.Labor,
                    run.Cost,
                    run.Arrivals
                );
                (solved, proven) = (solved + (run.Gap is null ? 0 : 1), proven + (run.Gap == 0 ? 1 : 0));
                file.Texts(design.LevelsOf(grid, cell))
                    .Number(replicate + 1)
                    .Number(run.ServiceLevel, 4)
                    .Number(run.Labor, 4);
                (design.Study is null ? file.Number(run.Cost, 2) : file).EndRow();
            }
        }

        var results = Balanced(design, values, spoilt, summary);
        WriteLevels(design, results, folder);
        WriteAnova(results, folder);
        WriteDifferences(results, folder);
        if (results is not null)
        {
            ExperimentSummary.AddTo(summary, results);
            summary.Notes.AddRange(
                design.Study is not null && solved > 0
                    ? [$"{proven:N0} of {solved:N0} shift schedules were proven optimal."]
                    : []
            );
        }

        if (design.Study is null)
        {
            WriteCells(design, results, folder);
        }

        await Html.WriteReport(
            folder,
            design.IsPublished ? "Thompson's 1993 study, run again"
                : design.Study is null ? "What if"
                : "Experiment",
            ExperimentView.Report(results, summary)
        );
    }

    /// <summary>Means and F tests need every cell, so a site or pattern with a failed one is left out whole.</summary>
    private static ExperimentResults? Balanced(Design design, double[][] values, HashSet<int> spoilt, Summary summary)
    {
        var first = design.Factors[0];
        int runsPerLevel = values[0].Length / first.Levels.Length;
        if (spoilt.Count > 0)
        {
            summary.Warnings.AddRange(
                spoilt.Select(level =>
                    $"{first.Levels[level]}: has a failed cell, so it is in runs.csv but left out of the analysis"
                )
            );
            values = Array.ConvertAll(values, response =>
                response.Where((_, run) => !spoilt.Contains(run / runsPerLevel)).ToArray()
            );
            design = design with
            {
                Factors =
                [
                    first with
                    {
                        Levels = [.. first.Levels.Where((_, level) => !spoilt.Contains(level))],
                    },
                    .. design.Factors[1..],
                ],
                IsPublished = false,
            };
        }

        return values[0].Length == 0 ? null : new(design, values[0], values[1], values[2], values[3]);
    }

    private static void WriteLevels(Design design, ExperimentResults? results, OutputFolder folder)
    {
        var file = folder.Table(
            "levels.csv",
            [
                "factor",
                "level",
                "method",
                "service_level",
                "labor",
                .. design.Study is null ? ["cost"] : Array.Empty<string>(),
            ]
        );
        foreach (var level in results?.Levels ?? [])
        {
            foreach (var (method, name) in results!.Methods.Index())
            {
                file.Text(results.NameOf(level).Factor).Text(results.NameOf(level).Level).Text(name);
                file.Numbers(results.Responses.Select(response => results.Mean(response, level, method)), 4).EndRow();
            }
        }
    }

    private static void WriteAnova(ExperimentResults? results, OutputFolder folder)
    {
        var file = folder.Table("anova.csv", "response", "term", "df", "sum_of_squares", "f", "p");
        foreach (var response in results?.Responses ?? [])
        {
            foreach (var term in results!.Terms(response))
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
        foreach (var level in results?.Levels ?? [])
        {
            foreach (
                var (method, response) in Enumerable
                    .Range(1, results!.Methods.Length - 1)
                    .SelectMany(method => results.Responses.Select(response => (method, response)))
            )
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

    /// <summary>Each site's cells, and what each costs over the site's first.</summary>
    private static void WriteCells(Design design, ExperimentResults? results, OutputFolder folder)
    {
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
            ]
        );
        for (int cell = 0; cell < results?.Grid.Cells; cell++)
        {
            int first = cell - (cell % (results.Grid.Cells / results.Grid.Levels[0]));
            file.Texts(results.Design.LevelsOf(results.Grid, cell))
                .Numbers(results.Responses.Select(response => results.CellMean(response, cell)), 2)
                .Numbers(
                    results.Responses.Select(response =>
                        results.CellMean(response, cell) - results.CellMean(response, first)
                    ),
                    2
                )
                .EndRow();
        }
    }
}
