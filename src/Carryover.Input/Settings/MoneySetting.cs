using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Input.Settings;

/// <summary>
/// Reads pay and the costs of poor service, and checks that a method has the figures that it works from.
/// </summary>
internal static class MoneySetting
{
    public const string WaitingCostKey = "waiting_cost";
    public const string LostCostKey = "lost_cost";
    public const string PerStaffHourKey = "per_staff_hour";

    private const double MostCost = 1e9;

    public static List<PayAtTimes> Pay(Node node) =>
        node.Is("none") ? [] : [.. DutiesSetting.Entries(node).Select(PayAtTimes)];

    public static double? Cost(Node node)
    {
        if (node.Is("none"))
        {
            return null;
        }

        if (node.Text.EndsWith('%'))
        {
            throw node.Expected("an amount of money in the unit of wages, such as 20, not a share");
        }

        if (node.Text.StartsWith('-'))
        {
            throw node.Expected("an amount of money such as 20; a cost cannot be negative");
        }

        return node.Number(0, MostCost);
    }

    public static double? PerStaffHour(Node node) => node.Is("none") ? null : node.Number(0.01, 1e6);

    /// <summary>What the site's method lacks, in words for an error; null if nothing.</summary>
    public static string? Lacking(SiteSettings site)
    {
        if (site is { Method: StaffingMethod.Productivity, PerStaffHour: null })
        {
            return $"the method productivity needs {PerStaffHourKey} (--per-staff-hour): "
                + "the customers that one person serves in an hour, such as 12";
        }

        if (site is not { Method: StaffingMethod.TotalCost, WaitingCost: null or 0 })
        {
            return null;
        }

        string needed =
            $"the method total-cost needs {WaitingCostKey} (--waiting-cost): "
            + "what an hour of one customer's waiting costs, above 0 and in the unit of wages";
        if (site.LostCost is null or 0)
        {
            return needed;
        }

        return CanLoseCustomers(site)
            ? null
            : $"{needed}. {LostCostKey} is enough only with a waiting_room, or a patience such as 5m or from-history";
    }

    private static PayAtTimes PayAtTimes(Node node)
    {
        var keys = node is MapNode ? node.Keyed("when", "rate") : [];
        if (!keys.TryGetValue("when", out var when) || !keys.TryGetValue("rate", out var rate))
        {
            throw node.Error("pay needs its times and its rate, such as {when: {sun: 24h}, rate: 150%}");
        }

        if (rate.Multiple() < 1)
        {
            throw rate.Expected("the whole pay for that time, from 100%; time and a half is 150%");
        }

        return new(HoursSetting.When(when), rate.Multiple());
    }

    private static bool CanLoseCustomers(SiteSettings site) =>
        site.Rules.WaitingRoom is not null
        || site.Forecast.Customers.Patience is PatienceSource.Given or PatienceSource.FromHistory;
}
