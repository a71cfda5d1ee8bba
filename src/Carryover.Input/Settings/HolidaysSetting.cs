using Carryover.Core.Forecasting;

namespace Carryover.Input.Settings;

/// <summary>
/// Reads <c>holidays</c>: a list of closed dates, or a block that gives each date its own hours or volume.
/// </summary>
internal static class HolidaysSetting
{
    /// <summary>A site's dates are added to the chain's.</summary>
    public static Dictionary<DateOnly, Holiday> Added(IReadOnlyDictionary<DateOnly, Holiday> inherited, Node node)
    {
        var holidays = inherited.ToDictionary();
        if (node is MapNode)
        {
            foreach (var (date, day) in node.Entries)
            {
                holidays[date.Date()] = Read(day);
            }
        }
        else
        {
            foreach (var date in node.Items)
            {
                holidays[date.Date()] = new Holiday([]) { IsVolumeOpen = true };
            }
        }

        return holidays;
    }

    private static Holiday Read(Node node)
    {
        if (node is not MapNode)
        {
            return new(HoursSetting.Stretches(node)) { IsVolumeOpen = true };
        }

        var keys = node.Keyed("open", "volume");
        return new(
            keys.TryGetValue("open", out var hours) ? HoursSetting.Stretches(hours) : null,
            keys.GetValueOrDefault("volume")?.Multiple() ?? 1
        )
        {
            IsVolumeOpen = !keys.ContainsKey("volume"),
        };
    }
}
