using System.Globalization;
using Carryover.Core.Forecasting;
using Carryover.Planning.Sites;

namespace Carryover.Input.Settings;

/// <summary>Reads <c>pace</c>, of a site or of a person.</summary>
internal static class PaceSetting
{
    public static List<PaceAtTimes> OfSite(Node node)
    {
        if (node is not Scalar)
        {
            return [.. DutiesSetting.Entries(node).Select(Entry)];
        }

        return node.Is("none") ? [] : [new(When: null, Percent(node))];
    }

    /// <summary>90%, 0.9 or 90, to the nearest percent. The ranges of the last two do not meet.</summary>
    public static int Percent(Node node)
    {
        bool isNumber = double.TryParse(
            node.Text.TrimEnd('%'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double number
        );
        bool isPercent = node.Text.EndsWith('%') || number >= Pace.Slowest;
        double percent = Math.Round(isPercent ? number : number * Pace.Usual, MidpointRounding.AwayFromZero);
        return isNumber && percent is >= Pace.Slowest and <= Pace.Fastest
            ? (int)percent
            : throw node.Expected($"a pace from {Pace.Slowest}% to {Pace.Fastest}%, such as 90% or 1.1");
    }

    private static PaceAtTimes Entry(Node node)
    {
        var keys = node.Keyed("when", "pace");
        if (!keys.TryGetValue("when", out var when) || !keys.TryGetValue("pace", out var pace))
        {
            throw node.Error("needs its times and its pace, such as {when: 14:00-16:00, pace: 90%}");
        }

        return new(HoursSetting.When(when), Percent(pace));
    }
}
