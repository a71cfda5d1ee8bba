namespace Carryover.Core;

/// <summary>The sizes past which Carryover refuses at once.</summary>
internal static class Limits
{
    public const int Sites = 20_000;
    public const int HorizonDays = 366;
    public const int Staff = 20_000;
    public const int PeopleAtASite = 5_000;
    public const int WaitingRoom = 10_000;

    /// <summary>The most staff, at the most shrinkage.</summary>
    public const int OnDuty = Staff * 20;

    public const long HistoryBytes = 4L << 30;
    public const int LineLength = 1 << 20;
    public const int ExperimentRuns = 5_000_000;
    public const int SettingsBytes = 16 << 20;
    public const int SettingsDepth = 32;

    /// <summary>One period of sixteen simulated days has to fit in memory.</summary>
    public const int ArrivalsPerPeriod = 1_000_000;

    public const int PeriodMinutes = 240;
    public const int HandleSeconds = 86_400;
}
