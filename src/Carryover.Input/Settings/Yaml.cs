using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.Sources;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace Carryover.Input.Settings;

/// <summary>
/// Reads YAML into nodes, within the limits on size and depth, which aliases count against as if written out.
/// </summary>
internal sealed class Yaml
{
    private const string MergeKey = "<<";
    private const int LongestKeyNamed = 40;

    private readonly string _name;
    private readonly Scanner _scanner;
    private readonly Parser _parser;
    private readonly Dictionary<AnchorName, (Node Node, long Size, int Depth)> _anchors = [];
    private long _size;
    private int _deepest;

    private Yaml(string name, string text)
    {
        _name = name;
        _scanner = new Scanner(new StringReader(text));
        _parser = new Parser(_scanner);
    }

    public static Node Read(InputFile file)
    {
        using var reader = TextEncoding.Open(file.OpenRead).Reader;
        if (reader.BaseStream.Length > Limits.SettingsBytes)
        {
            throw new InputException(file.Name, $"the settings are over the limit of {Limits.SettingsBytes >> 20} MB");
        }

        return Parse(file.Name, reader.ReadToEnd());
    }

    public static Node Parse(string name, string text)
    {
        var yaml = new Yaml(name, text);
        try
        {
            return yaml.ReadDocument();
        }
        catch (YamlException) when (yaml.TabStoppedAt(text) is { } place)
        {
            throw new InputException(place, "not valid YAML: this line is indented with a tab; use spaces");
        }
        catch (YamlException error)
        {
            throw new InputException(
                $"{name}, line {error.End.Line}, column {error.End.Column}",
                $"not valid YAML: {InputException.Printable(error.Message)}"
            );
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner trips over some unbalanced brackets instead of reporting them.
            throw new InputException(name, "not valid YAML; check that its brackets and quotes are closed");
        }
    }

    /// <summary>Some text as a YAML value, in quotes unless it is a plain word.</summary>
    public static string Quoted(string text) =>
        text.Length > 0
        && char.IsAsciiLetter(text[0])
        && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or ' ')
            ? text
            : $"'{InputException.Printable(text).Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>The library blames a tab on the start of the block before it, which may be far above.</summary>
    private string? TabStoppedAt(string text)
    {
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');

        // It lets a tab before the very first key pass, and stops at the next key.
        int first = Array.FindIndex(lines, line => line.TrimStart() is not ("" or ['#', ..] or "---"));
        return TabIn((int)_scanner.CurrentPosition.Line - 1) ?? TabIn(first);

        string? TabIn(int index)
        {
            string line = lines.ElementAtOrDefault(index) ?? "";
            int column = line.AsSpan().IndexOfAnyExcept(' ', '-');
            return column >= 0 && line[column] == '\t' ? $"{_name}, line {index + 1}, column {column + 1}" : null;
        }
    }

    private Node ReadDocument()
    {
        _parser.Consume<Events.StreamStart>();
        if (!_parser.TryConsume<Events.DocumentStart>(out _))
        {
            return new Scalar(_name, "");
        }

        var root = ReadNode(1, null);
        _parser.Consume<Events.DocumentEnd>();
        if (_parser.Accept<Events.DocumentStart>(out var second))
        {
            throw new InputException(PlaceOf(second, null), "a second document starts here; expected one");
        }

        return root;
    }

    private Node ReadNode(int depth, string? key)
    {
        var next = _parser.Consume<Events.ParsingEvent>();
        string place = PlaceOf(next, key);
        if (next is Events.AnchorAlias alias)
        {
            if (!_anchors.TryGetValue(alias.Value, out var anchor))
            {
                throw new InputException(
                    place,
                    $"no anchor {InputException.Quote(alias.Value.Value)} is defined above"
                );
            }

            Count(place, anchor.Size, depth + anchor.Depth);
            return anchor.Node;
        }

        var sizeBefore = _size;
        var deepestBefore = _deepest;
        _deepest = 0;
        Count(place, 2 + ((next as Events.Scalar)?.Value.Length ?? 0), depth);
        Node node = next switch
        {
            Events.Scalar scalar => new Scalar(place, scalar.Value),
            Events.SequenceStart => new ListNode(place, ReadItems(depth, key)),
            Events.MappingStart => new MapNode(place, ReadEntries(depth)),
            _ => throw new InputException(place, "not valid YAML: a value is missing"),
        };
        if (next is Events.NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor] = (node, _size - sizeBefore, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private List<Node> ReadItems(int depth, string? key)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<Events.SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1, key));
        }

        return items;
    }

    private List<(Scalar, Node)> ReadEntries(int depth)
    {
        List<(Scalar Key, Node Value)> own = [];
        List<(Scalar Key, Node Value)> merged = [];
        HashSet<string> seen = [];
        while (!_parser.TryConsume<Events.MappingEnd>(out _))
        {
            var name = ReadNode(depth + 1, null);
            var value = ReadNode(depth + 1, name.Text);
            if (!seen.Add(name.Text))
            {
                throw name.Error($"{InputException.Quote(name.Text)} is given twice; keep one");
            }

            if (name.Text == MergeKey)
            {
                merged.AddRange(value.Items.SelectMany(block => block.Entries));
            }
            else
            {
                own.Add(((Scalar)name, value));
            }
        }

        return [.. merged.Where(entry => seen.Add(entry.Key.Text)), .. own];
    }

    private void Count(string place, long size, int depth)
    {
        _size = _size + size;
        _deepest = Math.Max(_deepest, depth);
        if (depth > Limits.SettingsDepth || _size > Limits.SettingsBytes)
        {
            throw new InputException(
                place,
                $"the settings, with their aliases written out, pass the limit of {Limits.SettingsBytes >> 20} MB and "
                    + $"{Limits.SettingsDepth} levels"
            );
        }
    }

    private string PlaceOf(Events.ParsingEvent at, string? key)
    {
        string named = key is { Length: <= LongestKeyNamed } ? $" ({InputException.Printable(key)})" : "";
        return $"{_name}, line {at.Start.Line}, column {at.Start.Column}{named}";
    }
}
