using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Planning.Rosters;
using Carryover.Planning.Rosters.Checking;

namespace Carryover.Input.People;

/// <summary>The files about people; each may be missing.</summary>
internal sealed record PeopleFiles(InputFile? People, InputFile? TimeOff, InputFile? Requests, InputFile? Fixed);

/// <summary>Fills some sites' teams from the files about people, and checks that all of it fits together.</summary>
/// <param name="teams">Every site of the data.</param>
/// <param name="settings">With the contracts.</param>
/// <param name="warnings">Gains what is left out, or likely to be a slip.</param>
/// <param name="isForACheck">The data is a roster, which need not show every site, nor every kind of shift.</param>
internal sealed class PeopleReader(
    IReadOnlyList<Team> teams,
    PlanSettings settings,
    List<string> warnings,
    bool isForACheck = false
)
{
    private readonly HashSet<string> _doubtedShifts = [];

    public TeamIndex Index { get; } = new(teams, settings, warnings) { AllowsOtherSites = isForACheck };

    public void Read(PeopleFiles files)
    {
        foreach (var team in teams)
        {
            CheckFollowers(team);
        }

        if (files.People is null)
        {
            if ((files.TimeOff ?? files.Requests ?? files.Fixed) is { } stray)
            {
                throw new InputException(stray.Name, "is about people, but no file of people was given; add 'people'");
            }

            return;
        }

        PeopleFile.Read(files.People, settings, warnings).ForEach(Index.Add);
        List<Team> staffed = [.. teams.Where(team => team.Members.Count > 0)];
        staffed.ForEach(CheckHasShifts);
        staffed.ForEach(CheckSkills);
        CheckContracts(staffed);
        AddTimeOff(files.TimeOff);
        AddRequests(files.Requests);
        AddFixed(files.Fixed);
        staffed.ForEach(CheckPinned);
    }

    private void CheckFollowers(Team team)
    {
        if (settings.Written(team.Site, ShiftsSetting.Key) is { } shifts)
        {
            foreach (var name in ShiftsSetting.FollowersNamed(shifts))
            {
                CheckShift(name.Place, name.Text, team.ShiftNames, team);
            }
        }
    }

    private void CheckHasShifts(Team team)
    {
        if (!team.IsFromAList && team.Settings.Shifts.Count == 0)
        {
            throw settings
                .Written(team.Site, ShiftsSetting.Key)!
                .Error(
                    $"{InputException.Quote(team.Site)} has people, and they need shifts to work; "
                        + "list some in place of none, or leave its people out"
                );
        }
    }

    private void CheckSkills(Team team)
    {
        var held = team.Members.Values.SelectMany(member => member.Person.Skills).ToHashSet();
        List<string> needed = [.. team.Settings.Needs.Select(need => need.Skill)];
        if (needed.Find(skill => !held.Contains(skill)) is { } lacking)
        {
            string advice =
                held.Count == 0
                    ? "give people theirs in a column 'skills'"
                    : $"the nearest is {InputException.Quote(Spelling.Nearest(lacking, held))}";
            throw settings
                .Written(team.Site, RosterSetting.NeedsKey)!
                .Error(
                    $"nobody at {InputException.Quote(team.Site)} has "
                        + $"the skill {InputException.Quote(lacking)}; {advice}"
                );
        }

        foreach (var member in team.Members.Values)
        {
            var joined = member.Person.Skills.Except(needed).Where(skill => skill.Split(' ').Intersect(needed).Any());
            warnings.AddRange(
                joined.Select(skill =>
                    $"{member.Listed.Line}: {InputException.Quote(skill)} is read as one skill; "
                    + "put commas between several"
                )
            );
        }
    }

    /// <summary>A contract may serve several sites, so it may name the shifts of any.</summary>
    private void CheckContracts(List<Team> staffed)
    {
        var anywhere = teams
            .Select(team => team.Settings)
            .Concat(settings.OfNamedSites)
            .SelectMany(site => site.Shifts.Select(type => type.Name))
            .Concat(teams.SelectMany(team => team.ShiftsListed))
            .ToHashSet();
        foreach (var team in staffed)
        {
            foreach (var name in team.Members.Values.SelectMany(member => member.ShiftsNamed).Distinct())
            {
                CheckShift(name.Place, name.Text, anywhere, team);
            }
        }
    }

    private void AddTimeOff(InputFile? file)
    {
        foreach (var (who, off) in file is null ? [] : TimeOffFile.Read(file, settings.Reading, warnings))
        {
            Index.Find(who)?.Member.TimeOff.Add(off);
        }
    }

    private void AddRequests(InputFile? file)
    {
        foreach (var (who, request) in file is null ? [] : RequestsFile.Read(file, settings.Reading, warnings))
        {
            if (Index.Find(who) is not var (team, member) || !team.Covers(team.DayOf(request.Date)))
            {
                continue;
            }

            bool isForAny = request.Shift is null || (request.Shift == "any" && !team.ShiftNames.Contains("any"));
            if (!isForAny)
            {
                CheckShift(who.Line, request.Shift!, team.ShiftNames, team);
            }

            member.Requests.Add(isForAny ? request with { Shift = null } : request);
        }
    }

    private void AddFixed(InputFile? file)
    {
        var rows = file is null ? [] : RosterFile.Read(file, settings.Reading, warnings);
        List<RosterRow> late = [];
        foreach (var row in rows.Where(row => !row.IsOpen))
        {
            if (Index.Find(row.Who) is not var (team, member))
            {
                continue;
            }

            int day = team.DayOf(row.Shift);
            if (day >= team.Timeline.Days)
            {
                late.Add(row);
                continue;
            }

            // Earlier weeks may have had other shifts.
            if (day >= 0 && row.Shift.Name.Length > 0)
            {
                CheckShift(row.Who.Line, row.Shift.Name, team.ShiftNames, team);
            }

            member.Fixed.Add(row);
        }

        warnings.AddRange(RosterRow.LeftOut(rows.FindAll(row => row.IsOpen), "with no person"));
        warnings.AddRange(RosterRow.LeftOut(late, "after the last day"));
    }

    private static void CheckPinned(Team team)
    {
        var site = new RosterSite(team.Timeline, team.Settings, team.People(), team.IsFromAList);
        foreach (var (member, person) in team.Members.Values.Zip(site.People))
        {
            var pinned = member
                .Fixed.Where(row => team.DayOf(row.Shift) >= 0)
                .OrderBy(row => row.Shift.Start.Time)
                .ToList();
            if (pinned.Count == 0)
            {
                continue;
            }

            var breaches = RosterCheck.Of(site, person, pinned.ConvertAll(row => site.Place(row.Shift)));
            if (breaches.Find(breach => !breach.IsOfALeast) is { } first)
            {
                var blamed = pinned.FindLast(row => team.DayOf(row.Shift) == team.DayOf(first.Date))
                    ?? pinned.Find(row => team.DayOf(row.Shift) > team.DayOf(first.Date))
                    ?? pinned[^1];
                throw new InputException(
                    blamed.Who.Line,
                    $"the pinned shifts of {InputException.Quote(person.Name)} break the rule '{first.Rule}' "
                        + $"on {first.Date:yyyy-MM-dd}: {first.Detail}"
                );
            }
        }
    }

    private void CheckShift(string place, string name, IEnumerable<string> known, Team team)
    {
        if (known.Contains(name))
        {
            return;
        }

        string? nearest = Spelling.Nearest(name, known);
        string problem =
            $"there is no shift {InputException.Quote(name)}"
            + (nearest is null ? "" : $"; the nearest is {InputException.Quote(nearest)}");

        // A roster made from a list of shifts shows only those that somebody works.
        if (!isForACheck || settings.Written(team.Site, ShiftsSetting.Key) is not null)
        {
            throw new InputException(place, problem);
        }

        if (_doubtedShifts.Add(name))
        {
            warnings.Add($"{place}: {problem}");
        }
    }
}
