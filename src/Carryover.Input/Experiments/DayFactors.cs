using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Planning.Control;
using Carryover.Planning.Experiments;

namespace Carryover.Input.Experiments;

/// <summary>Reads the factors <c>absence</c> and <c>control</c>, and the keys of a design that go with them.</summary>
internal static class DayFactors
{
    private const string AdjustAt = "adjust_at";
    private const string Effort = "adjust_effort";

    private const double MostAbsence = 0.95;
    private const double LeastEffort = 0.01;
    private const double MostEffort = 100;

    public static IReadOnlyList<string> Keys { get; } = [AdjustAt, Effort];

    public static double Absence(Node level) => level.Share(0, MostAbsence);

    /// <summary>Null for none. A level that is a block adjusts too, with its options over the usual ones.</summary>
    public static ControlOptions? Control(Node level, ControlOptions usual)
    {
        if (level is MapNode)
        {
            return ControlSetting.Over(usual, level);
        }

        if (level.Is("none"))
        {
            return null;
        }

        return level.Is("adjust")
            ? usual
            : throw level.Expected(
                "none, adjust, or named blocks of options, such as {fixed: none, slow: {notice: 2h}}"
            );
    }

    /// <param name="top">The design's keys.</param>
    /// <param name="hasControl">Whether control is among its factors.</param>
    /// <param name="closing">The minute of the day from which no time makes sense.</param>
    public static DayConditions Conditions(
        Dictionary<string, Node> top,
        bool hasControl,
        int closing = Timeline.MinutesPerDay
    )
    {
        if (!hasControl && Keys.Append(ControlSetting.Key).FirstOrDefault(top.ContainsKey) is { } idle)
        {
            throw top[idle].Error("has no effect here; add 'control: [none, adjust]' under 'factors'");
        }

        return new()
        {
            AdjustAt = top.TryGetValue(AdjustAt, out var times) ? Times(times, closing) : null,
            Effort = top.GetValueOrDefault(Effort)?.Number(LeastEffort, MostEffort) ?? 1,
        };
    }

    private static int[] Times(Node node, int closing)
    {
        int[] times = [.. node.CommaSeparated().Select(Time).Distinct().Order()];
        return times.Length > 0 ? times : throw node.Error("has no times; expected a list such as [11:00, 14:00]");

        int Time(Node item) =>
            Values.TryClock(item.Text) is { } time && time < closing
                ? time
                : throw item.Expected($"a time of day from 00:00 and before {closing / 60:00}:{closing % 60:00}");
    }
}
