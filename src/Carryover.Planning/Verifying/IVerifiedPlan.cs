using Carryover.Core.Simulation;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Verifying;

/// <summary>A plan that has been searched for, and can be mended if a report finds fault with it.</summary>
internal interface IVerifiedPlan
{
    Staffing Result();

    /// <summary>Repairs the plan if a report shows it to miss a goal that the search believed met.</summary>
    bool TryRepair(ServiceTally report, Staffing reported);
}
