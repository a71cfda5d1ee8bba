namespace Carryover.Core.Requirements;

/// <summary>How a forecast is turned into staff.</summary>
public enum StaffingMethod
{
    /// <summary>Each period is staffed for its own arrivals (Thompson's MT1).</summary>
    Traditional,

    /// <summary>Work that carries over is first moved into the periods where it is done (Thompson's MT2).</summary>
    Effective,

    /// <summary>Each period is staffed for the customers who would be in service if nobody ever had to wait.</summary>
    OfferedLoad,

    /// <summary>
    /// Effective rates, then changed until simulation shows the target met at the least cost found. It needs the
    /// solver, so is a planner's method only.
    /// </summary>
    Verified,

    /// <summary>The least sum of labor and customers' cost. It needs wages, so is a planner's method only.</summary>
    TotalCost,

    /// <summary>The rule of thumb of so many customers for each hour of staff. A planner's method only.</summary>
    Productivity,
}
