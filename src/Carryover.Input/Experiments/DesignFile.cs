using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Planning.Experiments;

namespace Carryover.Input.Experiments;

/// <summary>What the two kinds of design file share.</summary>
internal static class DesignFile
{
    public const int MostReplicates = 1000;

    /// <summary>The plan.yaml that a what-if design names, as seen from the working folder; null for a study.</summary>
    public static string? PlanNamedBy(InputFile file) =>
        Yaml.Read(file).Entries.FirstOrDefault(entry => entry.Key.Text == "plan").Value is { } plan
            ? Path.Combine(Path.GetDirectoryName(file.Path) ?? "", plan.Text)
            : null;

    /// <summary>A list of plain values, each its own name, or a block of names with their values.</summary>
    public static List<(string Name, Node Value)> Levels(Node node)
    {
        List<(string Name, Node Value)> levels =
            node is MapNode
                ? [.. node.Entries.Select(entry => (entry.Key.Text, entry.Value))]
                : [.. node.Items.Select(item => (NameOf(item), item))];
        if (levels.Count == 0)
        {
            throw node.Error("has no levels; expected a list such as [1, 2]");
        }

        var twice = levels.GroupBy(level => level.Name).FirstOrDefault(same => same.Count() > 1);
        if (twice is not null)
        {
            throw node.Error($"the level {InputException.Quote(twice.Key)} is given twice; keep one");
        }

        return levels;

        static string NameOf(Node item)
        {
            if (item is not Scalar)
            {
                throw item.Error("levels that are lists or blocks need names, such as {rigid: [8h], mixed: [4h, 8h]}");
            }

            return item.Text;
        }
    }

    public static void CheckSize(string place, IEnumerable<Factor> factors, int replicates)
    {
        double runs = factors.Aggregate((double)replicates, (product, factor) => product * factor.Levels.Length);
        if (runs > Limits.ExperimentRuns)
        {
            throw new InputException(
                place,
                $"this design has {runs:N0} runs, over the limit of {Limits.ExperimentRuns:N0}; "
                    + "drop some levels or replicates"
            );
        }
    }
}
