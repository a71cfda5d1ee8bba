using Carryover.Planning.Rosters;

namespace Carryover.Output.Rosters;

/// <summary>What is kept of a site's roster once its rows are written.</summary>
internal sealed record RosterFigures(string Site)
{
    public int People { get; init; }

    /// <summary>Those that have a person.</summary>
    public int Shifts { get; init; }

    public int OpenShifts { get; init; }

    public int ExtraShifts { get; init; }

    public int RequestsMissed { get; init; }

    /// <summary>Of the shifts that have a person.</summary>
    public double PaidHours { get; init; }

    public double UnworkedHours { get; init; }

    public double UnworkedCost { get; init; }

    /// <summary>Unworked hours included.</summary>
    public double Cost { get; init; }

    public double? Score { get; init; }

    public double? LowerBound { get; init; }

    public static RosterFigures Of(string site, Roster roster)
    {
        var weeks = roster.People.SelectMany(person => person.Weeks).ToList();
        int open = roster.Shifts.Count(shift => shift.Person is null);
        return new(site)
        {
            People = roster.People.Length,
            Shifts = roster.Shifts.Length - open,
            OpenShifts = open,
            ExtraShifts = roster.ExtraShifts,
            RequestsMissed = weeks.Sum(week => week.RequestsMissed),
            PaidHours = weeks.Sum(week => week.PaidHours),
            UnworkedHours = weeks.Sum(week => week.UnworkedHours),
            UnworkedCost = roster.UnworkedCost,
            Cost = roster.Cost(),
            Score = roster.Score,
            LowerBound = roster.LowerBound,
        };
    }

    /// <summary>A score or a bound needs every site's.</summary>
    public static RosterFigures Total(List<RosterFigures> sites) =>
        new("Total")
        {
            People = sites.Sum(site => site.People),
            Shifts = sites.Sum(site => site.Shifts),
            OpenShifts = sites.Sum(site => site.OpenShifts),
            ExtraShifts = sites.Sum(site => site.ExtraShifts),
            RequestsMissed = sites.Sum(site => site.RequestsMissed),
            PaidHours = sites.Sum(site => site.PaidHours),
            UnworkedHours = sites.Sum(site => site.UnworkedHours),
            UnworkedCost = sites.Sum(site => site.UnworkedCost),
            Cost = sites.Sum(site => site.Cost),
            Score = sites.Aggregate((double?)0, (sum, site) => sum + site.Score),
            LowerBound = sites.Aggregate((double?)0, (sum, site) => sum + site.LowerBound),
        };

    /// <summary>The share of the score, or else of the cost, that a better roster could save at most.</summary>
    public double? Gap()
    {
        if (LowerBound is not { } bound)
        {
            return null;
        }

        // Rounded, so that a solver's last digits do not make a proven roster look unproven.
        double reached = Score ?? Cost;
        return reached > 0 ? Math.Round(Math.Max(0, reached - bound) / reached, 6) : 0;
    }
}
