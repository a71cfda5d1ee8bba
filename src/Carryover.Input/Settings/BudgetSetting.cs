using System.Globalization;
using Carryover.Core.Requirements;
using Carryover.Core.Text;
using Carryover.Planning.Budgets;

namespace Carryover.Input.Settings;

/// <summary>Reads <c>budget</c>.</summary>
internal static class BudgetSetting
{
    public const string Key = "budget";

    private const double Most = 1e12;

    /// <summary>Null for none.</summary>
    public static Budget? Read(Node? node)
    {
        if (node is null || node.IsBlank || node.Is("none"))
        {
            return null;
        }

        string text = node.Text.ToLowerInvariant();
        string? unit = Array.Find(["hours", "hrs", "h"], unit => text.EndsWith(unit, StringComparison.Ordinal));
        if (
            !double.TryParse(
                text.AsSpan(..^(unit?.Length ?? 0)),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double amount
            ) || amount is not (> 0 and <= Most)
        )
        {
            throw node.Expected(
                "hours such as 3000h, or an amount of money such as 45000, above 0 and without separators"
            );
        }

        return new(amount, IsHours: unit is not null);
    }

    /// <summary>Customers in time and money cannot be added up, so the sites must have one aim.</summary>
    public static void CheckOneAim(PlanSettings settings, IEnumerable<string> sites)
    {
        var aims = sites.DistinctBy(site => settings.For(site).Method == StaffingMethod.TotalCost).ToList();
        if (aims.Count > 1)
        {
            string byCost = aims.Single(site => settings.For(site).Method == StaffingMethod.TotalCost);
            throw settings.MethodError(
                byCost,
                "the method is total-cost, but not for "
                    + $"{InputException.Quote(aims.Single(site => site != byCost))}; "
                    + "sites that share a budget must all have it, or none"
            );
        }
    }
}
