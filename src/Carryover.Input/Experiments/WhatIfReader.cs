using System.Numerics;
using Carryover.Core.Statistics;
using Carryover.Core.Text;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Planning.Experiments;
using Carryover.Planning.Sites;

namespace Carryover.Input.Experiments;

/// <summary>
/// Reads a design on a user's own sites. A factor's level beats every other source of its setting, a site's own
/// included.
/// </summary>
internal static class WhatIfReader
{
    private const string Demand = "demand_multiplier";
    private const string HandleTime = "handle_time_multiplier";

    private const int DefaultReplicates = 3;
    private const double LeastMultiplier = 0.01;
    private const double MostMultiplier = 100;

    // The zone decides how the history is read, and the design sets the replicates.
    private static readonly string[] FactorKeys =
    [
        Demand,
        HandleTime,
        Design.Absence,
        BudgetSetting.Key,
        .. SiteKeys.All.Except(["timezone", "replicates"]),
    ];

    /// <summary>
    /// The design, its sites, and the variants that its <see cref="Design.SettingsInputs"/> count on from the sites.
    /// </summary>
    public static (Design Design, List<SiteTask> Sites, List<Variant> Variants, HistoryReader Reader) Read(
        InputFile file,
        InputFile? plan,
        IReadOnlyList<InputFile> history,
        IReadOnlyDictionary<string, string> flags
    )
    {
        var top = Yaml.Read(file).Keyed(["plan", "replicates", "seed", "factors", .. DayFactors.Keys]);
        var given = flags.ToDictionary();
        if (top.TryGetValue("seed", out var seed))
        {
            given.TryAdd("seed", $"{seed.Seed()}");
        }

        var replicatesNode = given.Remove("replicates", out string? count)
            ? PlanSettings.Flag("replicates", count)
            : top.GetValueOrDefault("replicates");
        int replicates = replicatesNode?.Whole(1, DesignFile.MostReplicates) ?? DefaultReplicates;
        var settings = new PlanSettings(plan, given) { IsVaried = true };
        var levels = (top.GetValueOrDefault("factors")?.Entries ?? [])
            .Select(entry => (Key: entry.Key.OneOf(FactorKeys), Levels: DesignFile.Levels(entry.Value)))
            .ToList();
        if (levels.Count == 0)
        {
            throw new InputException(
                file.Name,
                "has no factors; expected some, such as 'factors: {target: [80/20, 90/20]}'"
            );
        }

        List<Factor> factors = levels.ConvertAll(factor => new Factor(
            factor.Key,
            [.. factor.Levels.Select(level => level.Name)]
        ));
        DesignFile.CheckSize(file.Name, factors, replicates);
        var conditions = DayFactors.Conditions(top, factors.Exists(factor => factor.Name == Design.Control));
        var grid = new FactorGrid(factors.Select(factor => factor.Levels.Length));
        List<Variant> variants = [.. VariantsOf(settings.Defaults)];

        int? binMinutes = factors.Exists(factor => factor.Name == "interval") ? CommonBinMinutes(variants) : null;
        var reader = new HistoryReader(settings) { LogBinMinutes = binMinutes };
        var sites = SiteTasks.Read(
            history,
            reader,
            needsHandleTimes: variants[0].Settings.Forecast.HandleSeconds is null
        );
        factors.Insert(0, new("site", [.. sites.Select(site => site.Name)]));
        DesignFile.CheckSize(file.Name, factors, replicates);
        var inputs = new int[sites.Count];
        foreach (var (index, site) in sites.Index())
        {
            bool hasOwnSettings = !ReferenceEquals(site.Settings, settings.Defaults);
            inputs[index] = sites.Count + (hasOwnSettings ? variants.Count : 0);
            if (hasOwnSettings)
            {
                variants.AddRange(VariantsOf(site.Settings));
            }

            CheckMethods(site.Name, inputs[index] - sites.Count);
        }

        bool hasBudget = variants.Exists(variant => variant.Budget is not null);
        if (hasBudget && !factors.Exists(factor => factor.Name == Design.Method))
        {
            BudgetSetting.CheckOneAim(settings, SiteTasks.Names(sites));
        }

        var design = new Design([.. factors], replicates, null, inputs)
        {
            HasBudget = hasBudget,
            HasCustomerCosts = variants.Exists(variant => variant.Settings.CustomerCosts() is not null),
            HasWaitingRoom = variants.Exists(variant => variant.Settings.Rules.WaitingRoom is not null),
        };
        return (design, sites, variants, reader);

        void CheckMethods(string site, int firstVariant)
        {
            int methodFactor = levels.FindIndex(factor => factor.Key == Design.Method);
            for (int cell = 0; cell < grid.Cells; cell++)
            {
                if (MoneySetting.Lacking(variants[firstVariant + cell].Settings) is not { } lacking)
                {
                    continue;
                }

                throw methodFactor < 0
                    ? settings.MethodError(site, lacking)
                    : levels[methodFactor].Levels[grid.LevelOf(cell, methodFactor)].Value.Error(lacking);
            }
        }

        IEnumerable<Variant> VariantsOf(SiteSettings site)
        {
            for (int cell = 0; cell < grid.Cells; cell++)
            {
                var variant = new Variant(site) { Conditions = conditions, Budget = settings.Budget };
                foreach (var (index, factor) in levels.Index())
                {
                    variant = With(variant, factor.Key, factor.Levels[grid.LevelOf(cell, index)].Value);
                }

                yield return variant;
            }
        }
    }

    /// <summary>A log is binned as it is read, so finely enough for every interval that will be tried.</summary>
    private static int CommonBinMinutes(List<Variant> variants)
    {
        var intervals = variants.Select(variant => (BigInteger)variant.Settings.Forecast.PeriodMinutes!);
        return (int)intervals.Distinct().Aggregate(BigInteger.GreatestCommonDivisor);
    }

    private static Variant With(Variant variant, string key, Node level) =>
        key switch
        {
            Demand => variant with { Demand = level.Number(LeastMultiplier, MostMultiplier) },
            HandleTime => variant with { HandleTime = level.Number(LeastMultiplier, MostMultiplier) },
            Design.Absence => variant with
            {
                Conditions = variant.Conditions with { Absence = DayFactors.Absence(level) },
            },
            Design.Control => WithControl(variant, level),
            BudgetSetting.Key => variant with { Budget = BudgetSetting.Read(level) },
            _ => variant with { Settings = variant.Settings.With(key, level) },
        };

    private static Variant WithControl(Variant variant, Node level)
    {
        if (DayFactors.Control(level, variant.Settings.Control) is not { } options)
        {
            return variant;
        }

        return variant with
        {
            Settings = variant.Settings with { Control = options },
            Conditions = variant.Conditions with { IsAdjusted = true },
        };
    }
}
