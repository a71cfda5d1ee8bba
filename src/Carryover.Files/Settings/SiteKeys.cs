using Carryover.Core;
using Carryover.Core.Requirements;
using Carryover.Core.Time;
using Carryover.Planning.Sites;

namespace Carryover.Files.Settings;

/// <summary>Every setting that a site can have, by the key that files, flags and experiments call it.</summary>
internal static class SiteKeys
{
    /// <summary>A method's own name comes before its aliases.</summary>
    public static readonly IReadOnlyDictionary<string, StaffingMethod> Methods = new OrderedDictionary<string, StaffingMethod>
    {
        ["traditional"] = StaffingMethod.Traditional,
        ["effective"] = StaffingMethod.Effective,
        ["mt1"] = StaffingMethod.Traditional,
        ["mt2"] = StaffingMethod.Effective,
    };

    private static readonly OrderedDictionary<string, Func<SiteSettings, Node, SiteSettings>> Setters = new()
    {
        ["interval"] = (site, node) => site with { Forecast = site.Forecast with { PeriodMinutes = node.PeriodMinutes() } },
        ["target"] = (site, node) => site with { Rules = site.Rules with { Target = node.Target() } },
        ["method"] = (site, node) => site with { Method = node.Choice(Methods) },
        ["handle_time"] = (site, node) => site with { Forecast = site.Forecast with { HandleSeconds = node.Seconds() } },
        ["shrinkage"] = (site, node) => site with { Rules = site.Rules with { Shrinkage = node.Share(0, 0.95) } },
        ["max_occupancy"] = (site, node) => site with { Rules = site.Rules with { MaxOccupancy = node.Share(0.05, 1) } },
        ["min_staff"] = (site, node) => site with { Rules = site.Rules with { MinStaff = node.Whole(0, Limits.Staff) } },
        ["wage"] = (site, node) => site with { Wage = node.Number(0.01, 1e6) },
        ["timezone"] = (site, node) => site with { Forecast = site.Forecast with { TimeZone = Zone(node) } },
        ["open"] = (site, node) => site with { Forecast = site.Forecast with { Hours = site.Forecast.Hours with { Weekly = HoursSetting.Weekly(node) } } },
        ["shifts"] = (site, node) => site with { Shifts = ShiftsSetting.Read(node) },
        ["solver_effort"] = (site, node) => site with { SolverEffort = node.Number(0, 3600) },
        ["replicates"] = (site, node) => site with { Replicates = node.Whole(2, 10_000) },
    };

    public static IReadOnlyCollection<string> All => Setters.Keys;

    public static string NameOf(StaffingMethod method) => Methods.First(entry => entry.Value == method).Key;

    public static SiteSettings With(this SiteSettings site, string key, Node value) => Setters[key](site, value);

    public static SiteSettings With(this SiteSettings site, Node? block) =>
        (block?.Entries ?? []).Aggregate(site, (settings, entry) => settings.With(entry.Key.OneOf(All), entry.Value));

    private static string? Zone(Node node) =>
        node.Is("none") ? null : SiteClock.IsZone(node.Text) ? node.Text : throw node.Expected("an IANA time zone such as Europe/London or America/New_York, or none");
}
