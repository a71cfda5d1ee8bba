using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Checking;

/// <summary>What a rule finds, on a day counted from the horizon's first.</summary>
internal readonly record struct Fault(int Day, string Detail, bool IsOfALeast = false)
{
    /// <summary>Such as "9 h" or "7 h 30 min".</summary>
    public static string Hours(int minutes) =>
        int.DivRem(minutes, 60) switch
        {
            (var hours, 0) => $"{hours} h",
            (0, var rest) => $"{rest} min",
            var (hours, rest) => $"{hours} h {rest} min",
        };

    /// <summary>Such as "Mon 22:00".</summary>
    public static string Moment(Timeline timeline, int minute) => $"{timeline.LocalAt(minute):ddd HH:mm}";

    /// <summary>Such as "Mon 22:00-06:00".</summary>
    public static string Times(Timeline timeline, ScheduledShift shift) =>
        $"{Moment(timeline, shift.StartMinute)}-{timeline.LocalAt(shift.EndMinute):HH:mm}";
}
