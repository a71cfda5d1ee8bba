namespace Carryover.Planning.Control;

/// <summary>The names that the writer and the reader of a plan's folder have to agree on.</summary>
internal static class PlanFiles
{
    public const string Settings = "plan-settings.yaml";
    public const string Forecast = "forecast.csv";
    public const string Shifts = "shifts.csv";
    public const string Staffing = "staffing.csv";
    public const string Roster = "roster.csv";

    // Only an adjusted day has these.
    public const string PlannedForecast = "plan-forecast.csv";
    public const string OtherShifts = "plan-roster.csv";
    public const string Changes = "changes.csv";

    public static IReadOnlyDictionary<ChangeKind, string> Actions { get; } =
        new Dictionary<ChangeKind, string>
        {
            [ChangeKind.MoveBreak] = "move-break",
            [ChangeKind.Extend] = "extend",
            [ChangeKind.CallIn] = "call-in",
            [ChangeKind.SendHome] = "send-home",
            [ChangeKind.Absent] = "absent",
        };
}
