using Carryover.Core;
using Carryover.Planning.Sites;

namespace Carryover.Input.Settings;

/// <summary>Reads <c>min_staff</c> and <c>tasks</c>.</summary>
internal static class DutiesSetting
{
    private const int MostEntries = 200;

    /// <summary>A number holds whenever the site is open. Outside a list's times, the default of one does.</summary>
    public static SiteSettings WithMinStaff(SiteSettings site, Node node)
    {
        if (node is Scalar)
        {
            return site with
            {
                Rules = site.Rules with { MinStaff = node.Whole(0, Limits.Staff) },
                MinStaffUnlessSet = 0,
                MinStaffByTime = [],
            };
        }

        return site with
        {
            Rules = site.Rules with { MinStaff = 0 },
            MinStaffUnlessSet = SiteSettings.ForNewJobs.MinStaffUnlessSet,
            MinStaffByTime = [.. Entries(node).Select(MinStaff)],
        };
    }

    public static List<StaffAtTimes> Tasks(Node node) => node.Is("none") ? [] : [.. Entries(node).Select(Task)];

    public static IReadOnlyList<Node> Entries(Node node) =>
        node.Items.Count <= MostEntries
            ? node.Items
            : throw node.Error($"has more than the limit of {MostEntries} entries");

    private static StaffAtTimes MinStaff(Node node)
    {
        var keys = node.Keyed("when", "staff");
        if (!keys.TryGetValue("when", out var when) || !keys.TryGetValue("staff", out var staff))
        {
            throw node.Error("needs its times and its staff, such as {when: 08:00-10:00, staff: 2}");
        }

        return new(HoursSetting.When(when), staff.Whole(0, Limits.Staff));
    }

    private static StaffAtTimes Task(Node node)
    {
        var keys = node.Keyed("name", "when", "staff");
        if (!keys.TryGetValue("when", out var when))
        {
            throw node.Error("a task needs its times, such as {name: restock, when: 07:00-09:00, staff: 2}");
        }

        return new(
            HoursSetting.When(when),
            keys.GetValueOrDefault("staff")?.Whole(0, Limits.Staff) ?? 1,
            keys.GetValueOrDefault("name")?.Text ?? "task"
        );
    }
}
