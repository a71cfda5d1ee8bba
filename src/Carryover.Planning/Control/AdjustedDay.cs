using Carryover.Core.Forecasting;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Control;

internal enum DayState
{
    /// <summary>Doing nothing is best.</summary>
    OnCourse,

    /// <summary>The actions are to reach the day's target, or to keep to the floor or the minimum staff.</summary>
    Behind,

    /// <summary>The day's target is out of reach, so the aim is the target for the customers still to come.</summary>
    Lost,

    /// <summary>Quieter than planned: somebody can go home.</summary>
    Quiet,
}

/// <summary>One site's day after its adjustment.</summary>
/// <param name="Plan">
/// The day as a plan: the updated forecast, the adjusted shifts, and the outcomes adjusted and unchanged.
/// </param>
/// <param name="Planned">The forecast that the plan was made for.</param>
/// <param name="Actuals">What has come.</param>
/// <param name="State">What the actions are for.</param>
/// <param name="Actions">The most useful first.</param>
/// <param name="Shifts">With the absences and actions in them.</param>
/// <param name="Changes">All of the day's: the earlier ones, the new absences, and the actions.</param>
/// <param name="Figures">For telling a manager how the day stands.</param>
internal sealed record AdjustedDay(
    SitePlan Plan,
    Forecast Planned,
    Actuals Actuals,
    DayState State,
    Change[] Actions,
    WorkedShift[] Shifts,
    Change[] Changes,
    DayFigures Figures
);

/// <summary>Service levels are NaN where there are no customers.</summary>
/// <param name="SoFar">Arrivals so far, as a multiple of the forecast for the same periods.</param>
/// <param name="RestVolume">Those expected from now on, as a multiple of the forecast.</param>
/// <param name="RestHandleTime">Likewise for their handle time.</param>
/// <param name="ServiceSoFar">As simulated from what came and who was there.</param>
/// <param name="RestUnchanged">The service level of the customers still to come, with no action.</param>
/// <param name="RestAdjusted">The same with the actions.</param>
internal sealed record DayFigures(
    double SoFar,
    double RestVolume,
    double RestHandleTime,
    double ServiceSoFar,
    double RestUnchanged,
    double RestAdjusted
);
