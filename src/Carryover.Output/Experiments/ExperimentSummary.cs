using Carryover.Core.Statistics;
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
            List<string> changes = [$"service {InPoints(gain)}", $"labor {InPercent(results, results.Labor, method)}"];
            if (results.TurnedAway is { } turnedAway)
            {
                changes.Add(
                    $"turned away {InPoints(results.Difference(turnedAway, Level.Overall, method).Difference)}"
                );
            }

            if (results.TotalCost is { } totalCost)
            {
                changes.Add($"total cost {InPercent(results, totalCost, method)}");
            }

            yield return $"{results.Methods[method]} against {results.Methods[0]}: {string.Join(", ", changes)}"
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
                .. results.Methods.Where(_ => results.TotalCost is not null).Select(method => $"Total cost\n{method}"),
            ],
            [.. shown.Select(level => LevelRow(results, level))],
            TextColumns: 2
        );
    }

    public static SummaryTable Scenarios(ExperimentResults results)
    {
        var scenarios = results.Scenarios();
        List<string> header = [.. results.Design.Factors[1..].Select(factor => factor.Title())];
        header.AddRange(["Hours", "Cost", "Over first", "In time"]);
        header.AddRange(results.TotalCost is null ? [] : ["Total cost"]);
        header.AddRange(results.TurnedAway is null ? [] : ["Turned away"]);
        return new(
            $"Totals over {results.Grid.Levels[0]:N0} sites; cells.csv has each site",
            [.. header],
            scenarios.ConvertAll(scenario => ScenarioRow(scenario, scenarios[0])),
            TextColumns: results.Design.Factors.Length - 1
        );
    }

    private static string InPoints(Estimate change) =>
        $"{change.Value:+0.00;-0.00} points{Interval(change.Low, change.High)}";

    /// <summary>A method's difference, in percent of the first method's mean.</summary>
    private static string InPercent(ExperimentResults results, Response response, int method)
    {
        var (value, low, high) = results.Difference(response, Level.Overall, method).Difference;
        double percent = 100 / Math.Max(double.Epsilon, results.Mean(response, Level.Overall, 0));
        return $"{value * percent:+0.00;-0.00}%{Interval(low * percent, high * percent)}";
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
            .. methods.Where(_ => results.TotalCost is not null).Select(TotalCost),
        ];

        string TotalCost(int method) => $"{results.Mean(results.TotalCost!, level, method):0}";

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

        List<string> row =
        [
            .. scenario.Levels,
            $"{scenario.Labor:N0}",
            $"{scenario.Cost:N0}",
            overFirst,
            $"{scenario.ServiceLevel:0.0}%",
        ];
        row.AddRange(scenario.TotalCost is { } total ? [$"{total:N0}"] : []);
        row.AddRange(scenario.TurnedAway is { } share ? [$"{share:0.0}%"] : []);
        return [.. row];
    }
}
