using Carryover.Core.Time;

namespace Carryover.Planning.Rosters;

/// <summary>So many people with a skill on duty; at null times, whenever the site is open.</summary>
internal sealed record SkillNeed(string Skill, WeeklyTimes? When, int Staff);

/// <summary>What a roster's faults count for, in the unit of the requests' weights.</summary>
internal sealed record RosterWeights(double OpenShift = 100, double ExtraShift = 1, double Fairness = 0);
