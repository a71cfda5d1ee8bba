using Carryover.Input.Settings;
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

    private readonly Node? _filter;
    private readonly Node? _exclude;
    private readonly Dictionary<string, bool?> _hungUp = new(StringComparer.OrdinalIgnoreCase)
    {
        ["answered"] = false,
        ["abandoned"] = true,
        [""] = false,
    };

    public RowRules(Dictionary<string, Node> top)
    {
        _filter = top.GetValueOrDefault("filter");
        _exclude = top.GetValueOrDefault("exclude");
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
        var outcomes = top.GetValueOrDefault("outcomes")?.Keyed("answered", "abandoned", "ignore") ?? [];
        foreach (var (meaning, values) in outcomes)
        {
            foreach (var value in values.Items)
            {
                _hungUp[value.Text] = meaning == "ignore" ? null : meaning == "abandoned";
            }
        }
    }

    public Duplicates Duplicates { get; }

    /// <summary>What names the site of a table that has no column for it.</summary>
    public SiteSource SiteFrom { get; }

    /// <summary>Whether counts are stamped with the end of their interval.</summary>
    public bool StampsAreEnds { get; }

    /// <summary>
    /// Whether an interval without a row had no arrivals, or no figure; null leaves it to the counts to show.
    /// </summary>
    public bool? AbsentIsZero { get; }

    /// <summary>Whether to keep the table's current row; null where all are kept.</summary>
    public Func<bool>? KeepsRowsOf(Table table)
    {
        var wanted = Conditions(_filter);
        var unwanted = Conditions(_exclude);
        if (wanted.Count + unwanted.Count == 0)
        {
            return null;
        }

        // Any block of a list may match; within a block every column must.
        return () => (wanted.Count == 0 || wanted.Exists(Holds)) && !unwanted.Exists(Holds);

        List<List<Condition>> Conditions(Node? node) => [.. (node?.Items ?? []).Select(Block)];

        List<Condition> Block(Node block) =>
            [.. block.Entries.Select(entry => Condition.Read(table, entry.Key, entry.Value))];

        bool Holds(List<Condition> block) => block.TrueForAll(condition => condition.HoldsIn(table));
    }

    /// <summary>Null for an outcome that is to be ignored.</summary>
    public bool? HungUp(Table table, int column)
    {
        if (column < 0)
        {
            return false;
        }

        if (_hungUp.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(table[column], out bool? hungUp))
        {
            return hungUp;
        }

        throw table.Expected(
            column,
            "answered or abandoned; map other values in the settings with "
                + "'outcomes: {answered: [...], abandoned: [...], ignore: [...]}'"
        );
    }

    /// <summary>That a column holds one of some values.</summary>
    private readonly record struct Condition(int Column, HashSet<string> Values)
    {
        public static Condition Read(Table table, Node name, Node values)
        {
            int column = HistoryLayout.Find(table, name);
            var texts = values.IsBlank ? [""] : values.Items.SelectMany(value => UnicodeText.Forms(value.Text));
            return new(column, texts.ToHashSet(StringComparer.OrdinalIgnoreCase));
        }

        public bool HoldsIn(Table table) => Values.GetAlternateLookup<ReadOnlySpan<char>>().Contains(table[Column]);
    }
}
