using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Input.Tables;

namespace Carryover.Input.People;

/// <summary>Finds the site and the person that a row names.</summary>
internal sealed class TeamIndex(IReadOnlyList<Team> teams, PlanSettings settings, List<string> warnings)
{
    private readonly Dictionary<string, Team> _bySite = teams.ToDictionary(team => team.Site);
    private readonly HashSet<string> _leftOut = [];
    private readonly List<Team> _staffed = [];

    /// <summary>Any site may be missing from the data, and not only those that the settings name.</summary>
    public bool AllowsOtherSites { get; init; }

    public void Add(Member member)
    {
        var who = member.Listed;
        if (TeamOf(who, teams, AllowsOtherSites) is not { } team)
        {
            return;
        }

        if (!team.Members.TryAdd(who.Name, member))
        {
            throw new InputException(
                who.Line,
                $"{InputException.Quote(who.Name)} is listed twice, first in {team.Members[who.Name].Listed.Line}; "
                    + "keep one row, or tell two people of one name apart"
            );
        }

        if (team.Members.Count > Limits.PeopleAtASite)
        {
            throw new InputException(
                who.Line,
                $"{InputException.Quote(team.Site)} has more than the limit of {Limits.PeopleAtASite:N0} people"
            );
        }

        if (team.Members.Count == 1)
        {
            _staffed.Add(team);
        }
    }

    /// <summary>Null for somebody at a site that is left out.</summary>
    public (Team Team, Member Member)? Find(Mention who)
    {
        if (TeamOf(who, _staffed.Count > 0 ? _staffed : teams, mayBeOther: false) is not { } team)
        {
            return null;
        }

        if (team.Members.TryGetValue(who.Name, out var member))
        {
            return (team, member);
        }

        string site = InputException.Quote(team.Site);
        if (team.Members.Count == 0)
        {
            string? nearest = Spelling.Nearest(team.Site, _staffed.Select(other => other.Site).Concat(_leftOut));
            throw new InputException(
                who.Line,
                $"the people file has nobody at the site {site}; "
                    + $"the nearest with people is {InputException.Quote(nearest)}"
            );
        }

        throw new InputException(
            who.Line,
            $"there is no person {InputException.Quote(who.Name)}{(teams.Count > 1 ? $" at {site}" : "")}; "
                + $"the nearest is {InputException.Quote(Spelling.Nearest(who.Name, team.Members.Keys))}"
        );
    }

    private Team? TeamOf(Mention who, IReadOnlyList<Team> possible, bool mayBeOther)
    {
        if (who.Site is not { } site)
        {
            return possible is [var only]
                ? only
                : throw new InputException(
                    who.Line,
                    $"names no site, but there are {possible.Count:N0}; say which in a column 'site'"
                );
        }

        if (_bySite.TryGetValue(site, out var team))
        {
            return team;
        }

        if (teams is [{ Site: SiteIndex<Team>.DefaultSite } unnamed])
        {
            return Called(site, unnamed, who);
        }

        if (!mayBeOther && !_leftOut.Contains(site) && !settings.HasSite(site))
        {
            throw new InputException(
                who.Line,
                $"there is no site {InputException.Quote(site)} in the data; "
                    + $"the nearest is {InputException.Quote(Spelling.Nearest(site, _bySite.Keys))}"
            );
        }

        if (_leftOut.Add(site))
        {
            warnings.Add(
                $"{who.Line}: the data has nothing for {InputException.Quote(site)}, so its people are left out"
            );
        }

        return null;
    }

    /// <summary>Data that names no site is of the one site that the people's files name.</summary>
    private Team Called(string site, Team unnamed, Mention who)
    {
        if (_bySite.Keys.FirstOrDefault(name => name != unnamed.Site) is { } first)
        {
            throw new InputException(
                who.Line,
                $"{InputException.Quote(site)} is a second site beside {InputException.Quote(first)}, "
                    + "but the data has only one"
            );
        }

        _bySite[site] = unnamed;
        return unnamed;
    }
}
