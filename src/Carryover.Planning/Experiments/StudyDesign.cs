using Carryover.Core.Requirements;
using Carryover.Core.Statistics;
using Carryover.Core.Time;
using Carryover.Planning.Control;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;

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
);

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

    /// <summary>Likewise. A level without options has no control.</summary>
    public ControlOptions?[]? Controls { get; init; }

    public required StaffingMethod[] Methods { get; init; }

    /// <summary>What the conditions of all cells share.</summary>
    public DayConditions Conditions { get; init; } = new();

    /// <summary>The grid has the factors in the order of the properties above.</summary>
    public StudyCell Cell(FactorGrid grid, int cell)
    {
        int methodFactor = grid.Levels.Length - 1;
        return new(
            new(
                Pick(Patterns, 0),
                Pick(ArrivalVariations, 1),
                Pick(ServiceRates, 2),
                Pick(ServiceCycles, 3),
                Pick(ServiceVariations, 4)
            ),
            Pick(WaitLimitsMinutes, 5),
            Pick(HistoryDays, 6),
            Pick(Flexibilities, 7),
            Pick(Methods, methodFactor),
            Absences is null ? 0 : Pick(Absences, 8),
            Controls is null ? null : Pick(Controls, methodFactor - 1)
        );

        T Pick<T>(T[] levels, int factor) => levels[grid.LevelOf(cell, factor)];
    }

    // Any date serves, but it is part of each random stream's name and so must not change.
    public Timeline Day() => new(new DateOnly(1993, 1, 1), 1, PeriodMinutes);
}
