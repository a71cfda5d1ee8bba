namespace Carryover.Core.Calendars;

/// <summary>One year's public holiday.</summary>
/// <param name="Name">The same in every year.</param>
/// <param name="Date">The day itself, such as 25 December.</param>
/// <param name="DayOff">The same, or the weekday that is free in its place.</param>
internal sealed record PublicDay(string Name, DateOnly Date, DateOnly DayOff);

/// <summary>A promotion or the like, with both its days included. Those of one name are taken to be alike.</summary>
internal sealed record SiteEvent(string Name, DateOnly From, DateOnly Until);
