using Carryover.Core.Text;

namespace Carryover.Input.Settings;

/// <summary>A value from a settings file or a flag, which knows where it came from.</summary>
internal abstract record Node(string Place)
{
    public string Text =>
        this is Scalar scalar
            ? scalar.Value.Trim()
            : throw Error("expected a single value here, not a list or a block");

    /// <summary>A single value counts as a list of one, and nothing as an empty list.</summary>
    public IReadOnlyList<Node> Items =>
        this switch
        {
            ListNode list => list.Nodes,
            { IsBlank: true } => [],
            _ => [this],
        };

    public IReadOnlyList<(Scalar Key, Node Value)> Entries
    {
        get
        {
            if (this is MapNode map)
            {
                return map.Pairs;
            }

            if (IsBlank)
            {
                return [];
            }

            string found = this is Scalar ? InputException.Quote(Text) : "a list";
            throw Error($"expected a block of 'key: value' lines here, not {found}");
        }
    }

    public bool IsBlank => this is Scalar { Value: "" or "~" };

    public bool Is(string word) => this is Scalar && Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    public InputException Error(string problem) => new(Place, problem);

    public InputException Expected(string accepted) => InputException.Expected(Place, Text, accepted);

    /// <summary>The entries by key. An unknown key is an error that names the nearest known one.</summary>
    public Dictionary<string, Node> Keyed(params IReadOnlyCollection<string> known) =>
        Entries.ToDictionary(entry => entry.Key.OneOf(known), entry => entry.Value);

    public string OneOf(IReadOnlyCollection<string> keys)
    {
        if (!keys.Contains(Text))
        {
            throw Error(
                $"unknown key {InputException.Quote(Text)}; did you mean '{Spelling.Nearest(Text, keys)}'? "
                    + $"Known here: {string.Join(", ", keys)}"
            );
        }

        return Text;
    }
}

internal sealed record Scalar(string Place, string Value) : Node(Place);

internal sealed record ListNode(string Place, IReadOnlyList<Node> Nodes) : Node(Place);

internal sealed record MapNode(string Place, IReadOnlyList<(Scalar Key, Node Value)> Pairs) : Node(Place);
