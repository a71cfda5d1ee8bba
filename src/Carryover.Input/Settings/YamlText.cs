using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace Carryover.Input.Settings;

/// <summary>Writes nodes as YAML that reads back as the same nodes.</summary>
internal static class YamlText
{
    // From this level on, a value is written on its key's line.
    private const int InlineDepth = 3;

    public static string Of(Node root)
    {
        using var text = new StringWriter();
        var emitter = new Emitter(text, EmitterSettings.Default.WithNewLine("\n"));
        emitter.Emit(new Events.StreamStart());
        emitter.Emit(new Events.DocumentStart());
        Emit(emitter, root, depth: 0);
        emitter.Emit(new Events.DocumentEnd(isImplicit: true));
        emitter.Emit(new Events.StreamEnd());
        return text.ToString();
    }

    private static void Emit(Emitter emitter, Node node, int depth)
    {
        bool isInline = depth >= InlineDepth;
        switch (node)
        {
            case Scalar scalar:
                Emit(emitter, scalar.Value, ScalarStyle.DoubleQuoted);
                break;
            case ListNode list:
                emitter.Emit(
                    new Events.SequenceStart(
                        default,
                        default,
                        true,
                        isInline ? Events.SequenceStyle.Flow : Events.SequenceStyle.Block
                    )
                );
                foreach (var item in list.Nodes)
                {
                    Emit(emitter, item, depth + 1);
                }

                emitter.Emit(new Events.SequenceEnd());
                break;
            default:
                emitter.Emit(
                    new Events.MappingStart(
                        default,
                        default,
                        true,
                        isInline ? Events.MappingStyle.Flow : Events.MappingStyle.Block
                    )
                );
                foreach (var (key, value) in node.Entries)
                {
                    bool isWord = key.Text.All(letter => char.IsAsciiLetterLower(letter) || letter == '_');
                    Emit(emitter, key.Text, isWord ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted);
                    Emit(emitter, value, depth + 1);
                }

                emitter.Emit(new Events.MappingEnd());
                break;
        }
    }

    private static void Emit(Emitter emitter, string text, ScalarStyle style) =>
        emitter.Emit(new Events.Scalar(default, default, text, style, isPlainImplicit: true, isQuotedImplicit: true));
}
