using Carryover.Core.Statistics;
using Carryover.Planning.Experiments;

namespace Carryover.Output.Experiments;

/// <summary>What each level of control changes from the first: under each method, and between methods.</summary>
internal static class ControlEffects
{
    public static void Write(ExperimentResults? results, OutputFolder folder)
    {
        var file = folder.Table(
            "control.csv",
            [
                "factor",
                "level",
                "method",
                "control",
                "response",
                "before",
                "after",
                "difference",
                "low",
                "high",
                "draws",
            ]
        );
        if (results is null)
        {
            return;
        }

        foreach (var level in results.Levels.Where(level => level.Factor != results.ControlFactor))
        {
            foreach (var contrast in Contrasts(results, level))
            {
                foreach (var response in results.Responses)
                {
                    var ((value, low, high), draws) = contrast.Effect(response);
                    double after = contrast.Mean(response);
                    file.Text(results.NameOf(level).Factor)
                        .Text(results.NameOf(level).Level)
                        .Text(contrast.Method)
                        .Text(contrast.Control)
                        .Text(response.Name)
                        .Numbers([after - value, after, value, low, high], 4)
                        .Number(draws)
                        .EndRow();
                }
            }
        }
    }

    public static IEnumerable<string> Headlines(ExperimentResults results)
    {
        string unit = results.Design.Study is null ? "a site" : "quarter-hours' pay a day";
        foreach (var contrast in Contrasts(results, Level.Overall))
        {
            string under = results.MethodFactor < 0 ? "" : $", {contrast.Method}";
            yield return $"{contrast.Control} against {results.Controls[0]}{under}: "
                + $"service {Signed(results.ServiceLevel, " points")}, cost {Signed(results.Cost, $" {unit}")}, "
                + $"actions {Signed(results.Actions, "")}.";

            string Signed(Response response, string suffix)
            {
                var (value, low, high) = contrast.Effect(response).Difference;
                return $"{value:+0.00;-0.00}{suffix}{ExperimentSummary.Interval(low, high)}";
            }
        }
    }

    private static IEnumerable<Contrast> Contrasts(ExperimentResults results, Level level)
    {
        foreach (var (control, name) in results.Controls.Index().Skip(1))
        {
            foreach (var (method, methodName) in results.Methods.Index())
            {
                yield return new(
                    methodName,
                    name,
                    response => results.Mean(response, level, method, control),
                    response => results.ControlEffect(response, level, method, control)
                );
            }

            foreach (var (method, methodName) in results.Methods.Index().Skip(1))
            {
                yield return new(
                    $"{methodName} less {results.Methods[0]}",
                    name,
                    response =>
                        results.Mean(response, level, method, control) - results.Mean(response, level, 0, control),
                    response => results.ControlEffectOverFirstMethod(response, level, method, control)
                );
            }
        }
    }

    /// <summary>A level of control under one method, or under one method less another.</summary>
    private sealed record Contrast(
        string Method,
        string Control,
        Func<Response, double> Mean,
        Func<Response, (Estimate Difference, int Draws)> Effect
    );
}
