namespace Carryover.Core.Requirements;

/// <summary>What settings and results call each method.</summary>
internal static class MethodNames
{
    /// <summary>A method's own name comes before its aliases.</summary>
    public static IReadOnlyDictionary<string, StaffingMethod> All { get; } =
        new OrderedDictionary<string, StaffingMethod>
        {
            ["traditional"] = StaffingMethod.Traditional,
            ["effective"] = StaffingMethod.Effective,
            ["offered-load"] = StaffingMethod.OfferedLoad,
            ["verified"] = StaffingMethod.Verified,
            ["total-cost"] = StaffingMethod.TotalCost,
            ["productivity"] = StaffingMethod.Productivity,
            ["mt1"] = StaffingMethod.Traditional,
            ["mt2"] = StaffingMethod.Effective,
        };

    public static string Of(StaffingMethod method) => All.First(entry => entry.Value == method).Key;
}
