using Carryover.Core.Forecasting;
using Carryover.Core.Time;

namespace Carryover.Planning.Control;

/// <summary>A site's day as a plan's files have it, which is what the next adjustment starts from.</summary>
/// <param name="Name">The site.</param>
/// <param name="Planned">The plan's forecast of the day.</param>
/// <param name="Shifts">On the day's timeline, with any that runs in from the night before.</param>
/// <param name="Changes">Those that the shifts show already.</param>
/// <param name="Horizon">The whole plan's.</param>
/// <param name="OtherDays">People's shifts that start on the horizon's other days, on its timeline.</param>
internal sealed record StandingDay(
    string Name,
    Forecast Planned,
    WorkedShift[] Shifts,
    Change[] Changes,
    Timeline Horizon,
    WorkedShift[] OtherDays
);
