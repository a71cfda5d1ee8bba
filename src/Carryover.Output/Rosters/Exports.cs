namespace Carryover.Output.Rosters;

/// <summary>A roster's files for other programs.</summary>
[Flags]
internal enum Exports
{
    None = 0,

    /// <summary>calendars.zip.</summary>
    Ics = 1,

    /// <summary>deputy.csv.</summary>
    Deputy = 2,
}
