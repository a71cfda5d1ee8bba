using Carryover.Core.Text;
using Carryover.Planning.Experiments;

namespace Carryover.Output.Experiments;

/// <summary>An experiment's headline, and the table behind it.</summary>
internal static class ExperimentSummary
{
    private const int MostRowsShown = 60;

    public static void AddTo(Summary summary, ExperimentResults results)
    {
        var table = results.Design.Study is null ? Scenarios(results) : Levels(results);
        summary.Tables.Add(table with { Rows = [.. table.Rows.Take(MostRowsShown)] });
        if (table.Rows.Count > MostRowsShown)
        {
            summary.Notes.Add($"The first {MostRowsShown} of {table.Rows.Count:N0} rows are shown.");
        }
        summary.Notes.AddRange(Headlines(results));
    }

    public static IEnumerable<string> Headlines(ExperimentResults results)
    {
        for (int method = 1; method < results.Methods.Length; method++)
        {
            var (gain, draws) = results.Difference(results.ServiceLevel, Level.Overall, method);
            var labor = results.Difference(results.Labor, Level.Overall, method).Difference;
            double percent = 100 / Math.Max(double.Epsilon, results.Mean(results.Labor, Level.Overall, 0));
            yield return $"{results.Methods[method]} against {results.Methods[0]}: "
                + $"service {gain.Value:+0.00;-0.00} points{Interval(gain.Low, gain.High)}, "
                + $"labor {labor.Value * percent:+0.00;-0.00}%{Interval(labor.Low * percent, labor.High * percent)}"
                + (double.IsNaN(gain.Low) ? "." : $"; 95% intervals from {draws:N0} independent draws.");
        }

        if (results.Design.IsPublished && PublishedStudy.For(results.NameOf(Level.Overall)) is var (service, paid))
        {
            double gain = service[1] - service[0];
            double percent = 100 * ((paid[1] / paid[0]) - 1);
            yield return $"Published in 1993: service {gain:+0.00;-0.00} points, labor {percent:+0.00;-0.00}%.";
        }

        foreach (string headline in ControlEffects.Headlines(results))
        {
            yield return headline;
        }
    }

    public static string Interval(double low, double high) =>
        double.IsNaN(low) ? "" : $" ({low:+0.00;-0.00} to {high:+0.00;-0.00})";

    public static SummaryTable Levels(ExperimentResults results)
    {
        var shown = results.Levels.Where(level => level.Factor < 0 || results.Grid.Levels[level.Factor] > 1);
        string brackets = results.Design.IsPublished ? " (published figures in brackets)" : "";
        return new(
            $"{results.Labor.Values.Length:N0} runs: percent served in time, and paid quarter-hours a day{brackets}",
            [
                "Factor",
                "Level",
                .. results.Methods.Select(method => $"Service\n{method}"),
                .. results.Methods.Select(method => $"Labor\n{method}"),
            ],
            [.. shown.Select(level => LevelRow(results, level))],
            TextColumns: 2
        );
    }

    public static SummaryTable Scenarios(ExperimentResults results)
    {
        var scenarios = results.Scenarios();
        return new(
            $"Totals over {results.Grid.Levels[0]:N0} sites; cells.csv has each site",
            [.. results.Design.Factors[1..].Select(factor => factor.Title()), "Hours", "Cost", "Over first", "In time"],
            scenarios.ConvertAll(scenario => ScenarioRow(scenario, scenarios[0])),
            TextColumns: results.Design.Factors.Length - 1
        );
    }

    private static string[] LevelRow(ExperimentResults results, Level level)
    {
        var name = results.NameOf(level);
        var published = results.Design.IsPublished ? PublishedStudy.For(name) : null;
        var methods = Enumerable.Range(0, results.Methods.Length);
        return
        [
            level.Index == 0 ? name.Factor.Replace('_', ' ') : "",
            name.Level,
            .. methods.Select(Service),
            .. methods.Select(Labor),
        ];

        string Service(int method) =>
            $"{results.Mean(results.ServiceLevel, level, method):0.0}{published?.Service[method]: (0.0)}";

        string Labor(int method) => $"{results.Mean(results.Labor, level, method):0}{published?.Labor[method]: (0)}";
    }

    private static string[] ScenarioRow(Scenario scenario, Scenario first)
    {
        string overFirst = "";
        if (scenario != first && first.Cost != 0)
        {
            double percent = 100 * ((scenario.Cost / first.Cost) - 1);
            overFirst = $"{scenario.Cost - first.Cost:+#,0;-#,0} ({percent:+0.0;-0.0}%)";
        }

        return
        [
            .. scenario.Levels,
            $"{scenario.Labor:N0}",
            $"{scenario.Cost:N0}",
            overFirst,
            $"{scenario.ServiceLevel:0.0}%",
        ];
    }
}
