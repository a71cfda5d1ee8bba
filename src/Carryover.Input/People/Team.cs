using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Planning.Rosters;
using Carryover.Planning.Sites;

namespace Carryover.Input.People;

/// <summary>A site that may have people.</summary>
/// <param name="Site">Its name.</param>
/// <param name="Settings">Its own.</param>
/// <param name="Timeline">Its horizon.</param>
internal sealed record Team(string Site, SiteSettings Settings, Timeline Timeline)
{
    /// <summary>The names in a list of shifts, which count beside those of the settings.</summary>
    public string[] ShiftsListed { get; init; } = [];

    /// <summary>The horizon is only the dates of that list.</summary>
    public bool IsFromAList { get; init; }

    /// <summary>By name, in the order of their file.</summary>
    public OrderedDictionary<string, Member> Members { get; } = [];

    public IEnumerable<string> ShiftNames => Settings.Shifts.Select(type => type.Name).Union(ShiftsListed);

    public static Team OfList(
        InputFile file,
        string site,
        IReadOnlyCollection<GivenShift> shifts,
        PlanSettings settings
    )
    {
        var own = settings.For(site);
        Timeline timeline;
        try
        {
            timeline = RosterSite.TimelineOf(shifts, own, settings.Start, settings.DaysIfSet);
        }
        catch (PlanningException tooLong)
        {
            throw new InputException(file.Name, $"at {InputException.Quote(site)}, {tooLong.Message}");
        }

        var team = new Team(site, own, timeline)
        {
            ShiftsListed = [.. shifts.Select(shift => shift.Name).Where(name => name.Length > 0).Distinct()],
            IsFromAList = true,
        };
        if (!shifts.Any(shift => team.Covers(team.DayOf(shift))))
        {
            throw new InputException(
                file.Name,
                $"has no shift at {InputException.Quote(site)} from {team.Horizon()}; change 'start', or leave it out"
            );
        }

        return team;
    }

    public Person[] People() => [.. Members.Values.Select(member => member.Whole())];

    /// <summary>Counted from the horizon's first.</summary>
    public int DayOf(DateOnly date) => date.DayNumber - Timeline.FirstDay.DayNumber;

    public int DayOf(GivenShift shift) => DayOf(DateOnly.FromDateTime(shift.Start.LocalOn(Timeline.Clock)));

    public bool Covers(int day) => day >= 0 && day < Timeline.Days;

    public string Horizon() =>
        $"{Timeline.FirstDay:yyyy-MM-dd} to {Timeline.FirstDay.AddDays(Timeline.Days - 1):yyyy-MM-dd}";
}
