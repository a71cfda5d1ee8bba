using Carryover.Core.Text;
using Carryover.Input.People;
using Carryover.Input.Shifts;
using Carryover.Input.Tables;
using Carryover.Planning.Control;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Input.Control;

/// <summary>A site's day, and its people if its shifts have names.</summary>
internal sealed record FolderSite(StandingDay Day, SiteSettings Settings, Person[] People);

/// <summary>Reads who works when from a plan's tables, so that a manager's edits count.</summary>
internal sealed class FolderShifts
{
    private readonly WrittenPlan _plan;
    private readonly List<string> _warnings;
    private readonly ILookup<string, RosterRow> _rostered;
    private readonly ILookup<string, RosterRow> _carried;
    private readonly Dictionary<string, GivenShift[]> _unnamed;
    private readonly ILookup<string, Change> _changes;
    private Dictionary<string, StaffingFile>? _staffing;

    public FolderShifts(WrittenPlan plan, TeamIndex people, List<string> warnings)
    {
        _plan = plan;
        _warnings = warnings;
        var folder = plan.Folder;
        bool hasPeople = plan.Teams.Exists(team => team.Members.Count > 0);
        bool isAdjusted = folder.AdjustedDay is not null;
        _rostered = RowsOf(hasPeople ? folder.Require(PlanFiles.Roster) : null, people);
        _carried = RowsOf(isAdjusted ? folder.Require(PlanFiles.OtherShifts) : null, people);
        var list = new ShiftList(folder.Require(PlanFiles.Shifts), plan.ForOwnFiles, mayLackSites: true);
        _unnamed = list.For(plan.Teams.ConvertAll(team => team.Site));
        warnings.AddRange(list.Warnings);
        var changes = isAdjusted ? ChangesFile.Read(folder.Require(PlanFiles.Changes), plan, people, warnings) : [];
        _changes = changes.ToLookup(entry => entry.Site, entry => entry.Change);
    }

    /// <summary>Null where the site is closed all day.</summary>
    public FolderSite? On(DateOnly date, Team team)
    {
        var forecast = _plan.ForecastOf(team);
        int inForecast = date.DayNumber - forecast.Timeline.FirstDay.DayNumber;
        if (inForecast < 0 || inForecast >= forecast.Timeline.Days)
        {
            return null;
        }

        var planned = PlanDays.Of(forecast, inForecast);
        if (!planned.Open.Contains(true))
        {
            return null;
        }

        var site = new RosterSite(team.Timeline, team.Settings, HasNames(team) ? team.People() : []);
        int day = team.DayOf(date);
        var all = site.People.Length > 0 ? Named(site, team.Site) : Unnamed(site, team);
        var otherDays = all.Where(worked =>
            worked.Person is not null
            && team.Timeline.DayAt(worked.Shift.StartMinute) is var its
            && its != day
            && team.Covers(its)
        );
        var today = PlanDays.Of(all, team.Timeline, day);
        var standing = new StandingDay(
            team.Site,
            planned,
            today,
            [.. _changes[team.Site]],
            team.Timeline,
            [.. otherDays]
        );
        return new(standing, team.Settings, site.People);
    }

    private bool HasNames(Team team)
    {
        if (team.Members.Count == 0)
        {
            return false;
        }

        bool isRostered = _rostered.Contains(team.Site) || _carried[team.Site].Any(row => !row.IsOpen);
        if (isRostered || (!_unnamed.ContainsKey(team.Site) && !_carried.Contains(team.Site)))
        {
            return true;
        }

        _warnings.Add($"{team.Site}: has people but no rows in {PlanFiles.Roster}, so its shifts have no names");
        return false;
    }

    /// <summary>Open shifts are nobody's.</summary>
    private List<WorkedShift> Named(RosterSite site, string name)
    {
        List<WorkedShift> shifts =
        [
            .. _rostered[name]
                .Concat(_carried[name])
                .Where(row => !row.IsOpen)
                .Select(row => new WorkedShift(row.Who.Name, Place(site, row.Shift))),
        ];

        // Only the fixed shifts show the night before a plan. An adjusted day lists it as it now stands.
        if (_plan.Folder.AdjustedDay is null)
        {
            var listed = shifts.Where(worked => worked.Shift.StartMinute < 0).Select(worked => worked.Person).ToList();
            foreach (var person in site.People.Where(person => !listed.Contains(person.Name)))
            {
                shifts.AddRange(site.NightBefore(person).Select(shift => new WorkedShift(person.Name, shift)));
            }
        }

        return shifts;
    }

    private List<WorkedShift> Unnamed(RosterSite site, Team team)
    {
        var given = _unnamed.GetValueOrDefault(team.Site, []).Concat(_carried[team.Site].Select(row => row.Shift));
        bool followsRequirements = !_unnamed.ContainsKey(team.Site) && _plan.Folder.AdjustedDay is null;
        var shifts = followsRequirements ? Stretches(team) : given.Select(shift => Place(site, shift));
        return [.. shifts.Select(shift => new WorkedShift(null, shift))];
    }

    /// <summary>
    /// A shift without a name does not become one of the site's types by being extended to its length.
    /// </summary>
    private ScheduledShift Place(RosterSite site, GivenShift shift) =>
        _plan.Folder.AdjustedDay is null ? site.Place(shift) : site.Place(shift) with { Type = shift.Name };

    private IEnumerable<ScheduledShift> Stretches(Team team)
    {
        var file = _plan.Folder.Require(PlanFiles.Staffing);
        _staffing ??= StaffingFile.Read(file, _plan.ForOwnFiles).ToDictionary(rows => rows.Site.Name);
        if (!_staffing.TryGetValue(team.Site, out var listed))
        {
            throw new InputException(
                file.Name,
                $"has no rows for {InputException.Quote(team.Site)}, and nor has {PlanFiles.Shifts}"
            );
        }

        var forecast = _plan.ForecastOf(team);
        var staffing = listed.On(new Duties(forecast.Timeline, forecast.Open, team.Settings), team.Settings);
        int start = team.Timeline.MinuteOf(team.DayOf(forecast.Timeline.FirstDay), 0);
        return PlanDays
            .Stretches(staffing.Schedule.OnDuty, forecast.Timeline)
            .Select(shift => PlanDays.Moved(shift, start));
    }

    private ILookup<string, RosterRow> RowsOf(InputFile? file, TeamIndex people)
    {
        var rows = file is null ? [] : RosterFile.Read(file, _plan.ForOwnFiles.Reading, _warnings);
        return rows.ToLookup(row => (row.IsOpen ? row.Who.Site : people.Find(row.Who)?.Team.Site) ?? "");
    }
}
