using Carryover.Core.Requirements;
using Carryover.Core.Statistics;
using Carryover.Core.Time;
using Carryover.Planning.Control;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Experiments;

internal enum ArrivalPattern
{
    Unimodal = 1,
    Bimodal = 2,
    Trimodal = 3,
    Random = 4,
}

/// <summary>
/// The true demand of a cell. Rates are customers a period, the cycle is in periods, and variations are coefficients of
/// variation.
/// </summary>
internal readonly record struct Curves(
    ArrivalPattern Pattern,
    double ArrivalVariation,
    double ServiceRate,
    double ServiceCycle,
    double ServiceVariation
);

internal readonly record struct StudyCell(
    Curves Curves,
    double WaitLimitMinutes,
    int HistoryDays,
    bool IsFlexible,
    StaffingMethod Method,
    double Absence,
    ControlOptions? Control
)
{
    /// <summary>Whether a formula's rates are staffed for the least total cost, and not for the target.</summary>
    public bool IsForLeastCost { get; init; }

    /// <summary>The site settings that are factors; the others are at their defaults.</summary>
    public required SiteSettings Settings { get; init; }
}

/// <summary>
/// An experiment in the shape of Thompson's: one day that opens at midnight, with demand that follows known curves.
/// </summary>
internal sealed record StudyDesign
{
    public required int Periods { get; init; }

    public required int PeriodMinutes { get; init; }

    public required double MeanArrivals { get; init; }

    public required double TargetShare { get; init; }

    /// <summary>Those of low flexibility. At high flexibility staff equal the requirements.</summary>
    public required IReadOnlyList<ShiftType> Shifts { get; init; }

    /// <summary>For the verified method, as is the floor.</summary>
    public TargetScope Scope { get; init; }

    public double? PeriodFloor { get; init; }

    /// <summary>Days simulated in each run.</summary>
    public required int Days { get; init; }

    public required long Seed { get; init; }

    public required ArrivalPattern[] Patterns { get; init; }

    public required double[] ArrivalVariations { get; init; }

    public required double[] ServiceRates { get; init; }

    public required double[] ServiceCycles { get; init; }

    public required double[] ServiceVariations { get; init; }

    public required double[] WaitLimitsMinutes { get; init; }

    public required int[] HistoryDays { get; init; }

    public required bool[] Flexibilities { get; init; }

    /// <summary>Null where it is no factor.</summary>
    public double[]? Absences { get; init; }

    /// <summary>Likewise, as are the next six. True staffs a formula's rates for the least total cost.</summary>
    public bool[]? Objectives { get; init; }

    public double?[]? WaitingCosts { get; init; }

    public double?[]? LostCosts { get; init; }

    public double?[]? PerStaffHours { get; init; }

    public int?[]? WaitingRooms { get; init; }

    public IReadOnlyList<PayAtTimes>[]? Pays { get; init; }

    public IReadOnlyList<PaceAtTimes>[]? Paces { get; init; }

    /// <summary>Likewise. A level without options has no control.</summary>
    public ControlOptions?[]? Controls { get; init; }

    public required StaffingMethod[] Methods { get; init; }

    /// <summary>What the conditions of all cells share.</summary>
    public DayConditions Conditions { get; init; } = new();

    /// <summary>The grid has the factors in the order of the properties above.</summary>
    public StudyCell Cell(FactorGrid grid, int cell)
    {
        int factor = 0;
        var curves = new Curves(
            Next(Patterns),
            Next(ArrivalVariations),
            Next(ServiceRates),
            Next(ServiceCycles),
            Next(ServiceVariations)
        );
        double waitLimit = Next(WaitLimitsMinutes);
        int historyDays = Next(HistoryDays);
        bool isFlexible = Next(Flexibilities);
        double absence = NextIfAny(Absences);
        bool isForLeastCost = NextIfAny(Objectives);
        var settings = new SiteSettings
        {
            WaitingCost = NextIfAny(WaitingCosts),
            LostCost = NextIfAny(LostCosts),
            PerStaffHour = NextIfAny(PerStaffHours),
            Rules = new() { WaitingRoom = NextIfAny(WaitingRooms) },
            Pay = NextIfAny(Pays) ?? [],
            Paces = NextIfAny(Paces) ?? [],
        };
        var control = NextIfAny(Controls);
        return new(curves, waitLimit, historyDays, isFlexible, Next(Methods), absence, control)
        {
            IsForLeastCost = isForLeastCost,
            Settings = settings,
        };

        T Next<T>(T[] levels) => levels[grid.LevelOf(cell, factor++)];

        T? NextIfAny<T>(T[]? levels) => levels is null ? default : Next(levels);
    }

    // Any date serves, but it is part of each random stream's name and so must not change.
    public Timeline Day() => new(new DateOnly(1993, 1, 1), 1, PeriodMinutes);
}
