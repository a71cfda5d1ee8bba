using Carryover.Core;
using Carryover.Input.Tables;
using Carryover.Planning.Rosters;

namespace Carryover.Input.Settings;

/// <summary>Reads <c>needs</c> and <c>roster_weights</c>.</summary>
internal static class RosterSetting
{
    public const string NeedsKey = "needs";
    public const double MostWeight = 1e6;

    private const int MostNeeds = 200;

    public static List<SkillNeed> Needs(Node node)
    {
        if (node.Is("none"))
        {
            return [];
        }

        List<SkillNeed> needs =
            node is MapNode && !IsOneEntry(node)
                ? [.. node.Entries.Select(entry => new SkillNeed(Skill(entry.Key.Text), null, Staff(entry.Value)))]
                : [.. node.Items.Select(Need)];
        if (needs.Count > MostNeeds)
        {
            throw node.Error($"has more than the limit of {MostNeeds} entries");
        }

        return needs.FindAll(need => need.Staff > 0);
    }

    /// <summary>A skill is the same in any case.</summary>
    public static string Skill(string text) => UnicodeText.Name(text).ToLowerInvariant();

    /// <summary>Those left out stay as they are.</summary>
    public static RosterWeights Weights(RosterWeights weights, Node node)
    {
        var keys = node.Keyed("open_shift", "extra_shift", "fairness");
        return new(
            keys.GetValueOrDefault("open_shift")?.Number(0, MostWeight) ?? weights.OpenShift,
            keys.GetValueOrDefault("extra_shift")?.Number(0, MostWeight) ?? weights.ExtraShift,
            keys.GetValueOrDefault("fairness")?.Number(0, MostWeight) ?? weights.Fairness
        );
    }

    private static bool IsOneEntry(Node node) => node.Entries.Any(entry => entry.Key.Is("skill"));

    private static int Staff(Node node) => node.Whole(0, Limits.PeopleAtASite);

    private static SkillNeed Need(Node node)
    {
        var keys = node is MapNode ? node.Keyed("skill", "when", "staff") : [];
        if (keys.GetValueOrDefault("skill") is not { IsBlank: false } skill)
        {
            throw node.Error(
                "expected such as {keyholder: 1}, or a list of {skill: till, when: 12:00-14:00, staff: 2}"
            );
        }

        return new(
            Skill(skill.Text),
            keys.TryGetValue("when", out var when) ? HoursSetting.When(when) : null,
            keys.TryGetValue("staff", out var staff) ? Staff(staff) : 1
        );
    }
}
