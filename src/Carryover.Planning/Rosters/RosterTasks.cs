using Carryover.Core.Time;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Rosters;

/// <summary>Shifts to give to people.</summary>
internal sealed record GivenShiftsTask(
    string Name,
    SiteSettings Settings,
    Timeline Timeline,
    GivenShift[] Shifts,
    Person[] People,
    long Seed
);

/// <summary>Requirements to cover. With no people, the shifts have no names.</summary>
internal sealed record RequirementsTask(
    string Name,
    SiteSettings Settings,
    Timeline Timeline,
    bool[] Open,
    int[] OnDuty,
    Person[] People,
    long Seed
);
