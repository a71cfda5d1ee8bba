using Carryover.Planning.Control;

namespace Carryover.Input.Settings;

/// <summary>Reads <c>control</c>: what a manager may change during the day.</summary>
internal static class ControlSetting
{
    public const string Key = "control";

    private const int MostChanges = 100;

    private static readonly OrderedDictionary<string, Func<ControlOptions, Node, ControlOptions>> Setters = new()
    {
        ["notice"] = (control, node) => control with { NoticeMinutes = node.Minutes(least: 0) },
        ["move_breaks"] = (control, node) => control with { MoveBreaks = node.Flag() },
        ["extend"] = (control, node) => control with { ExtendMinutes = Extension(node) },
        ["call_in"] = (control, node) => control with { CallIn = node.Flag() },
        ["send_home"] = (control, node) => control with { SendHome = node.Flag() },
        ["extra_pay"] = (control, node) => control with { ExtraPay = ExtraPay(node) },
        ["unworked_pay"] = (control, node) => control with { UnworkedPay = node.Share(0, 1) },
        ["max_changes"] = (control, node) => control with { MaxChanges = node.Whole(0, MostChanges) },
    };

    /// <summary>Those left out stay as they are.</summary>
    public static ControlOptions Over(ControlOptions control, Node block) =>
        block.Keyed(Setters.Keys).Aggregate(control, (options, entry) => Setters[entry.Key](options, entry.Value));

    private static int Extension(Node node)
    {
        if (node.Is("false") || node.Is("no") || node.Is("none"))
        {
            return 0;
        }

        return Values.TryMinutes(node.Text)
            ?? throw node.Expected("the most by which a shift may grow, such as 2h or 45m, or false");
    }

    private static double ExtraPay(Node node) =>
        node.Multiple() is >= 1 and var pay
            ? pay
            : throw node.Expected("the whole pay for extra time, from 100%; time and a half is 150%");
}
