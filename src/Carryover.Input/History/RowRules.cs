using Carryover.Input.Settings;
using Carryover.Input.Sources;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

internal enum Duplicates
{
    /// <summary>Exact copies of counts are dropped with a warning; anything else is an error.</summary>
    Ask,
    First,
    Add,
}

internal enum SiteSource
{
    Auto,
    Sheet,
    File,
    None,
}

/// <summary>The settings that say which rows of a history count, and how.</summary>
internal sealed class RowRules
{
    public static readonly string[] Keys =
    [
        "filter",
        "exclude",
        "outcomes",
        "duplicates",
        "site_from",
        "stamps",
        "absent_rows",
    ];

    private readonly Node? _filter,
        _exclude;
    private readonly Dictionary<string, bool?> _hungUp = new(StringComparer.OrdinalIgnoreCase)
    {
        ["answered"] = false,
        ["abandoned"] = true,
        [""] = false,
    };

    public RowRules(Dictionary<string, Node> top)
    {
        (_filter, _exclude) = (top.GetValueOrDefault("filter"), top.GetValueOrDefault("exclude"));
        Duplicates = top.GetValueOrDefault("duplicates")
            ?.Choice(new Dictionary<string, Duplicates> { ["first"] = Duplicates.First, ["add"] = Duplicates.Add })
            ?? Duplicates.Ask;
        SiteFrom = top.GetValueOrDefault("site_from")
            ?.Choice(Enum.GetValues<SiteSource>().ToDictionary(source => $"{source}".ToLowerInvariant()))
            ?? SiteSource.Auto;
        StampsAreEnds = top.GetValueOrDefault("stamps")
            ?.Choice(new Dictionary<string, bool> { ["start"] = false, ["end"] = true })
            ?? false;
        AbsentIsZero = top.GetValueOrDefault("absent_rows")
            ?.Choice(new Dictionary<string, bool> { ["missing"] = false, ["zero"] = true });
        foreach (
            var (meaning, values) in top.GetValueOrDefault("outcomes")?.Keyed("answered", "abandoned", "ignore") ?? []
        )
        {
            values
                .Items.ToList()
                .ForEach(value => _hungUp[value.Text] = meaning == "ignore" ? null : meaning == "abandoned");
        }
    }

    public Duplicates Duplicates { get; }

    /// <summary>What names the site of a table that has no column for it.</summary>
    public SiteSource SiteFrom { get; }

    /// <summary>Whether counts are stamped with the end of their interval.</summary>
    public bool StampsAreEnds { get; }

    /// <summary>Whether an interval without a row had no arrivals, or no figure; null leaves it to the counts to show.</summary>
    public bool? AbsentIsZero { get; }

    /// <summary>Whether to keep the table's current row; null where all are kept.</summary>
    public Func<bool>? KeepsRowsOf(Table table)
    {
        var (wanted, unwanted) = (Conditions(_filter), Conditions(_exclude));
        return wanted.Count + unwanted.Count == 0
            ? null
            : () => (wanted.Count == 0 || wanted.Exists(Holds)) && !unwanted.Exists(Holds);

        // Any block of a list may match; within a block every column must.
        List<List<(int Column, HashSet<string> Values)>> Conditions(Node? node) =>
            [
                .. (node?.Items ?? []).Select(block =>
                    block
                        .Entries.Select(entry =>
                            (
                                HistoryLayout.Find(table, entry.Key),
                                (entry.Value.IsBlank ? [""] : entry.Value.Items.Select(value => value.Text)).ToHashSet(
                                    StringComparer.OrdinalIgnoreCase
                                )
                            )
                        )
                        .ToList()
                ),
            ];

        bool Holds(List<(int Column, HashSet<string> Values)> block) =>
            block.TrueForAll(test => test.Values.GetAlternateLookup<ReadOnlySpan<char>>().Contains(table[test.Column]));
    }

    /// <summary>Null for an outcome that is to be ignored.</summary>
    public bool? HungUp(Table table, int column) =>
        column < 0 ? false
        : _hungUp.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(table[column], out bool? hungUp) ? hungUp
        : throw table.Expected(
            column,
            "answered or abandoned; map other values in the settings with 'outcomes: {answered: [...], abandoned: [...], ignore: [...]}'"
        );
}
