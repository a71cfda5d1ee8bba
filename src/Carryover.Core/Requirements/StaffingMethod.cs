namespace Carryover.Core.Requirements;

/// <summary>How a forecast is turned into staff.</summary>
public enum StaffingMethod
{
    /// <summary>Each period is staffed for its own arrivals (Thompson's MT1).</summary>
    Traditional,

    /// <summary>Work that carries over is first moved into the periods where it is done (Thompson's MT2).</summary>
    Effective,
}
