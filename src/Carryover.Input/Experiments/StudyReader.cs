using Carryover.Core;
using Carryover.Core.Requirements;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Planning.Experiments;
using Carryover.Planning.Sites;

namespace Carryover.Input.Experiments;

/// <summary>Reads a design on made-up curves. Whatever it leaves out is as in the 1993 study.</summary>
internal sealed class StudyReader
{
    private const string BuiltInName = "study-1993.yaml";
    private const string Objective = "objective";
    private const string WaitingRoom = "waiting_room";
    private const string Pay = "pay";
    private const string Pace = "pace";

    // A flag for one of these gives it a single level.
    private static readonly string[] FactorFlags =
    [
        Design.Method,
        MoneySetting.WaitingCostKey,
        MoneySetting.LostCostKey,
        MoneySetting.PerStaffHourKey,
        WaitingRoom,
    ];
    private static readonly string[] OptionalFactors = [Design.Absence, Design.Control, Objective, Pay, Pace];
    private static readonly Dictionary<string, bool> Objectives = new() { ["target"] = false, ["total-cost"] = true };

    private static readonly string[] FlagKeys =
    [
        "seed",
        "replicates",
        "days",
        "interval",
        "shifts",
        "target_scope",
        "period_floor",
    ];
    private static readonly Dictionary<string, bool> Flexibilities = new() { ["low"] = false, ["high"] = true };
    private static readonly Dictionary<string, ArrivalPattern> Patterns = Enum.GetValues<ArrivalPattern>()
        .ToDictionary(pattern => $"{pattern}".ToLowerInvariant());

    private readonly Dictionary<string, Node> _top,
        _levels;
    private readonly List<Factor> _factors = [];

    private StudyReader(InputFile? file, IReadOnlyDictionary<string, string> flags)
    {
        using var builtIn = new StreamReader(typeof(StudyReader).Assembly.GetManifestResourceStream(BuiltInName)!);
        _top = Yaml.Parse(BuiltInName, builtIn.ReadToEnd())
            .Entries.ToDictionary(entry => entry.Key.Text, entry => entry.Value);
        _levels = _top["factors"].Entries.ToDictionary(entry => entry.Key.Text, entry => entry.Value);
        var own = file is null
            ? []
            : Yaml.Read(file).Keyed([.. _top.Keys, .. DayFactors.Keys, ControlSetting.Key, "plan"]);
        Overlay(
            _levels,
            own.GetValueOrDefault("factors")?.Keyed([.. _levels.Keys.Union(FactorFlags), .. OptionalFactors]) ?? []
        );
        Overlay(_top, own);
        foreach (var (key, value) in flags)
        {
            var flag = PlanSettings.Flag(key, value);
            (FactorFlags.Contains(key) ? _levels : _top)[key] =
                FactorFlags.Contains(key) || FlagKeys.Contains(key)
                    ? flag
                    : throw flag.Error("does not apply to a study on made-up curves; set its factors in a design file");
        }

        static void Overlay(Dictionary<string, Node> target, Dictionary<string, Node> changes) =>
            changes.ToList().ForEach(change => target[change.Key] = change.Value);
    }

    public static Design Read(InputFile? file, IReadOnlyDictionary<string, string> flags)
    {
        var design = new StudyReader(file, flags).Build(file?.Name ?? BuiltInName);
        var published = new StudyReader(null, new Dictionary<string, string>()).Build(BuiltInName);
        return design with { IsPublished = Environments(design) == Environments(published) };

        static string Environments(Design design) =>
            System.Text.Json.JsonSerializer.Serialize(design.Study! with { Seed = 0, Days = 0 });
    }

    private Design Build(string name)
    {
        int minutes = _top["interval"].PeriodMinutes(),
            periods = _top["periods"].Whole(2, Timeline.MinutesPerDay);
        if (periods * minutes > Timeline.MinutesPerDay)
        {
            throw new InputException(
                name,
                $"{periods} periods of {minutes}m are longer than a day; "
                    + $"set 'periods' to at most {Timeline.MinutesPerDay / minutes}"
            );
        }

        var conditions = DayFactors.Conditions(_top, _levels.ContainsKey(Design.Control), closing: periods * minutes);
        var options = _top.TryGetValue(ControlSetting.Key, out var block) ? ControlSetting.Over(new(), block) : new();
        var patterns = Factor("arrival_pattern", node => node.Choice(Patterns));
        var study = new StudyDesign
        {
            Periods = periods,
            PeriodMinutes = minutes,
            MeanArrivals = _top["arrivals"].Number(0.01, Limits.ArrivalsPerPeriod / 10),
            TargetShare = _top["target_share"].Share(0.01, 0.999),
            Shifts = ShiftsSetting.Read(_top["shifts"]),
            Scope = _top["target_scope"].Choice(SiteKeys.Scopes),
            PeriodFloor = Floor(),
            Days = _top["days"].Whole(1, 10_000),
            Seed = _top["seed"].Seed(),
            Patterns = patterns,
            ArrivalVariations = Factor("arrival_variation", node =>
                node.Number(0, RateCurve.MostVariation) is var variation
                && Array.TrueForAll(patterns, pattern =>
                    RateCurve.OfArrivals(pattern, variation, periods).Lowest(periods) > 0
                )
                    ? variation
                    : throw node.Expected("a variation that keeps the random curve above zero, such as 0.45")
            ),
            ServiceRates = Factor("service_rate", node => node.Number(minutes / 240.0, 100_000)),
            ServiceCycles = Factor("service_cycle", node => node.Number(1, 100_000)),
            ServiceVariations = Factor("service_variation", node => node.Number(0, RateCurve.MostVariation)),
            WaitLimitsMinutes = Factor("wait_limit_minutes", node => node.Number(0, Timeline.MinutesPerDay)),
            HistoryDays = Factor("history_days", node => node.Whole(1, 1000)),
            Flexibilities = Factor("flexibility", node => node.Choice(Flexibilities)),
            Absences = FactorIfNamed(Design.Absence, DayFactors.Absence),
            Objectives = FactorIfNamed(Objective, node => node.Choice(Objectives)),
            WaitingCosts = FactorIfNamed(MoneySetting.WaitingCostKey, MoneySetting.Cost),
            LostCosts = FactorIfNamed(MoneySetting.LostCostKey, MoneySetting.Cost),
            PerStaffHours = FactorIfNamed(MoneySetting.PerStaffHourKey, MoneySetting.PerStaffHour),
            WaitingRooms = FactorIfNamed(WaitingRoom, node => node.WaitingRoom()),
            Pays = FactorIfNamed(Pay, node => new SiteSettings().With(Pay, node).Pay),
            Paces = FactorIfNamed(Pace, node => new SiteSettings().With(Pace, node).Paces),
            Controls = FactorIfNamed(Design.Control, node => DayFactors.Control(node, options)),
            Methods = Factor(Design.Method, node => node.Choice(MethodNames.All), MethodNames.Of),
            Conditions = conditions,
        };
        double load =
            study.MeanArrivals
            * (1 + (study.ArrivalVariations.Max() * Math.Sqrt(2)))
            / study.ServiceRates.Min()
            / (1 - (study.ServiceVariations.Max() * Math.Sqrt(2)));
        if (load > Limits.Staff)
        {
            throw new InputException(
                name,
                $"its busiest period has a load of {load:N0}, over the limit of {Limits.Staff:N0} staff; "
                    + "lower 'arrivals' or raise 'service_rate'"
            );
        }

        int replicates = _top["replicates"].Whole(1, DesignFile.MostReplicates);
        DesignFile.CheckSize(name, _factors, replicates);
        CheckMethods(study);
        double?[] costs = [.. study.WaitingCosts ?? [], .. study.LostCosts ?? []];
        return new([.. _factors], replicates, study, [])
        {
            HasCustomerCosts = Array.Exists(costs, cost => cost is not null),
            HasWaitingRoom = Array.Exists(study.WaitingRooms ?? [], room => room is not null),
        };
    }

    /// <summary>Every mix of levels is a cell, so the one with the fewest figures has to have enough.</summary>
    private void CheckMethods(StudyDesign study)
    {
        var barest = new SiteSettings
        {
            WaitingCost = Lowest(study.WaitingCosts),
            LostCost = Lowest(study.LostCosts),
            PerStaffHour = Lowest(study.PerStaffHours),
            Rules = new() { WaitingRoom = Lowest(study.WaitingRooms) },
        };
        foreach (var method in study.Methods)
        {
            Check(method, Design.Method);
        }

        if (study.Objectives?.Contains(true) != true)
        {
            return;
        }

        Check(StaffingMethod.TotalCost, Objective);
        if (Array.Exists(study.Methods, method => method > StaffingMethod.OfferedLoad))
        {
            throw _levels[Objective]
                .Error("total-cost applies only to the methods traditional, effective and offered-load");
        }

        void Check(StaffingMethod method, string factor)
        {
            if (MoneySetting.Lacking(barest with { Method = method }) is { } lacking)
            {
                throw _levels[factor].Error(lacking);
            }
        }

        // The level none sorts first.
        static T? Lowest<T>(T?[]? levels)
            where T : struct => levels?.Order().First();
    }

    /// <summary>Null for half the target, which is how the study's own design is stored.</summary>
    private double? Floor()
    {
        var site = SiteKeys.WithFloor(new(), _top["period_floor"]);
        return site.FloorShareOfTarget == SiteSettings.Half
            ? site.PeriodFloor
            : site.FloorShareOfTarget * _top["target_share"].Share(0.01, 0.999);
    }

    private T[]? FactorIfNamed<T>(string name, Func<Node, T> read) =>
        _levels.ContainsKey(name) ? Factor(name, read) : null;

    private T[] Factor<T>(string name, Func<Node, T> read, Func<T, string>? nameOf = null)
    {
        var levels = DesignFile.Levels(_levels[name]);
        T[] values = [.. levels.Select(level => read(level.Value))];
        _factors.Add(new(name, [.. levels.Zip(values, (level, value) => nameOf?.Invoke(value) ?? level.Name)]));
        return values.Distinct().Count() == values.Length
            ? values
            : throw _levels[name].Error("two of these levels are the same; keep one");
    }
}
