using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;
using Carryover.Core.Requirements;
using Carryover.Core.Time;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;

namespace Carryover.Input.Settings;

/// <summary>Every setting that a site can have, by the key that files, flags and experiments call it.</summary>
internal static class SiteKeys
{
    public static readonly IReadOnlyDictionary<string, TargetScope> Scopes = Enum.GetValues<TargetScope>()
        .ToDictionary(scope => $"{scope}".ToLowerInvariant());

    private static readonly Dictionary<string, bool> AutoOrMean = new() { ["auto"] = false, ["mean"] = true },
        AutoOrNone = new() { ["auto"] = true, ["none"] = false };

    private static readonly Dictionary<string, ServiceTimeShape?> Shapes = new()
    {
        ["auto"] = null,
        ["exponential"] = ServiceTimeShape.Exponential,
        ["lognormal"] = ServiceTimeShape.Lognormal,
        ["resampled"] = ServiceTimeShape.Resampled,
    };

    private static readonly OrderedDictionary<string, Func<SiteSettings, Node, SiteSettings>> Setters = new()
    {
        ["interval"] = (site, node) =>
            site with
            {
                Forecast = site.Forecast with { PeriodMinutes = node.PeriodMinutes() },
            },
        ["target"] = (site, node) =>
            site.Aim(old =>
                node.Target() with
                {
                    MaxMeanWaitSeconds = old.MaxMeanWaitSeconds,
                    MaxAbandoned = old.MaxAbandoned,
                }
            ),
        ["max_mean_wait"] = (site, node) =>
            site.Aim(target => target with { MaxMeanWaitSeconds = node.Is("none") ? null : node.Seconds() }),
        ["max_abandoned"] = (site, node) =>
            site.Aim(target => target with { MaxAbandoned = node.Is("none") ? null : node.Share(0.001, 0.99) }),
        ["target_scope"] = (site, node) => site with { Scope = node.Choice(Scopes) },
        ["confidence"] = (site, node) => site with { Confidence = Confidence(node) },
        ["period_floor"] = (site, node) => WithFloor(site, node),
        ["method"] = (site, node) => site with { Method = node.Choice(MethodNames.All) },
        ["handle_time"] = (site, node) =>
            site with
            {
                Forecast = site.Forecast with { HandleSeconds = node.Seconds() },
            },
        ["patience"] = (site, node) => site.Expect(customers => WithPatience(customers, node)),
        ["waiting_room"] = (site, node) => site with { Rules = site.Rules with { WaitingRoom = node.WaitingRoom() } },
        ["pace"] = (site, node) => site with { Paces = PaceSetting.OfSite(node) },
        ["service_time"] = (site, node) =>
            site.Expect(customers => customers with { ServiceTimes = node.Choice(Shapes) }),
        ["handle_cv"] = (site, node) =>
            site.Expect(customers => customers with { HandleVariation = node.Number(0, 5) }),
        ["uncertainty"] = (site, node) =>
            site.Expect(customers => customers with { Uncertainty = node.Choice(AutoOrNone) }),
        ["forecast_model"] = (site, node) =>
            site with
            {
                Forecast = site.Forecast with { PlainMean = node.Choice(AutoOrMean) },
            },
        ["holidays"] = (site, node) =>
            site with
            {
                Forecast = site.Forecast with { Holidays = HolidaysSetting.Added(site.Forecast.Holidays, node) },
            },
        [CountrySetting.Key] = (site, node) =>
            site with
            {
                Forecast = site.Forecast with { Country = CountrySetting.Read(node) },
            },
        ["shrinkage"] = (site, node) => site with { Rules = site.Rules with { Shrinkage = node.Share(0, 0.95) } },
        ["max_occupancy"] = (site, node) =>
            site with
            {
                Rules = site.Rules with { MaxOccupancy = node.Share(0.05, 1) },
            },
        ["min_staff"] = DutiesSetting.WithMinStaff,
        ["tasks"] = (site, node) => site with { Tasks = DutiesSetting.Tasks(node) },
        ["max_starts"] = (site, node) =>
            site with
            {
                MaxStarts = node.Is("none") ? null : node.Whole(1, Timeline.MinutesPerDay),
            },
        ["wage"] = (site, node) => site with { Wage = node.Number(0.01, 1e6) },
        ["pay"] = (site, node) => site with { Pay = MoneySetting.Pay(node) },
        [MoneySetting.WaitingCostKey] = (site, node) => site with { WaitingCost = MoneySetting.Cost(node) },
        [MoneySetting.LostCostKey] = (site, node) => site with { LostCost = MoneySetting.Cost(node) },
        [MoneySetting.PerStaffHourKey] = (site, node) => site with { PerStaffHour = MoneySetting.PerStaffHour(node) },
        ["timezone"] = (site, node) => site with { Forecast = site.Forecast with { TimeZone = Zone(node) } },
        ["open"] = (site, node) =>
            site with
            {
                Forecast = site.Forecast with
                {
                    Hours = site.Forecast.Hours with { Weekly = HoursSetting.Weekly(node) },
                },
            },
        [ShiftsSetting.Key] = (site, node) => site with { Shifts = ShiftsSetting.Read(node) },
        ["week_starts"] = (site, node) => site with { WeekStarts = HoursSetting.OneWeekday(node) },
        [RosterSetting.NeedsKey] = (site, node) => site with { Needs = RosterSetting.Needs(node) },
        ["roster_weights"] = (site, node) =>
            site with
            {
                RosterWeights = RosterSetting.Weights(site.RosterWeights, node),
            },
        [ControlSetting.Key] = (site, node) => site with { Control = ControlSetting.Over(site.Control, node) },
        ["solver_effort"] = (site, node) => site with { SolverEffort = node.Number(0, 3600) },
        ["replicates"] = (site, node) => site with { Replicates = node.Whole(2, 10_000) },
    };

    public static IReadOnlyCollection<string> All => Setters.Keys;

    public static SiteSettings With(this SiteSettings site, string key, Node value) => Setters[key](site, value);

    public static SiteSettings With(this SiteSettings site, Node? block) =>
        (block?.Entries ?? []).Aggregate(site, (settings, entry) => settings.With(entry.Key.OneOf(All), entry.Value));

    public static SiteSettings WithFloor(SiteSettings site, Node node)
    {
        site = site with { IsFloorSet = true };
        if (node.Is("half") || node.Is("three-quarters"))
        {
            return site with
            {
                PeriodFloor = null,
                FloorShareOfTarget = node.Is("half") ? SiteSettings.Half : SiteSettings.ThreeQuarters,
            };
        }

        if (node.Text is [not (>= '0' and <= '9' or '.'), ..])
        {
            throw node.Expected("a share such as 60%, or half or three-quarters of the target");
        }

        return site with
        {
            PeriodFloor = node.Share(0, 0.999),
        };
    }

    private static double? Confidence(Node node) => node.Is("none") ? null : node.Share(0.5, 0.99, example: 90);

    private static SiteSettings Aim(this SiteSettings site, Func<ServiceTarget, ServiceTarget> change) =>
        site with
        {
            Rules = site.Rules with { Target = change(site.Rules.Target) },
        };

    private static SiteSettings Expect(this SiteSettings site, Func<CustomerOptions, CustomerOptions> change) =>
        site with
        {
            Forecast = site.Forecast with { Customers = change(site.Forecast.Customers) },
        };

    private static CustomerOptions WithPatience(CustomerOptions customers, Node node) =>
        node.Text.ToLowerInvariant() switch
        {
            "none" => customers with { Patience = PatienceSource.None },
            "auto" => customers with { Patience = PatienceSource.Auto },
            "from-history" => customers with { Patience = PatienceSource.FromHistory },
            [>= '0' and <= '9', ..] => customers with
            {
                Patience = PatienceSource.Given,
                PatienceSeconds = node.Seconds(),
            },
            _ => throw node.Expected("a duration such as 5m, none, from-history or auto"),
        };

    private static string? Zone(Node node) =>
        node.Is("none") ? null
        : SiteClock.IsZone(node.Text) ? node.Text
        : throw node.Expected("an IANA time zone such as Europe/London or America/New_York, or none");
}
