using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Time;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>A site's pace at some times of the week, or with none at all times.</summary>
internal sealed record PaceAtTimes(WeeklyTimes? When, int Pace);

/// <summary>Puts a site's waiting room and paces where every formula and simulation finds them.</summary>
internal static class ServiceConditions
{
    public static Forecast Under(this Forecast forecast, SiteSettings settings, Person[] people) =>
        forecast with
        {
            Customers = forecast.Customers.Under(settings, people, forecast.Timeline),
        };

    public static CustomerModel Under(
        this CustomerModel model,
        SiteSettings settings,
        Person[] people,
        Timeline timeline
    ) =>
        model with
        {
            WaitingRoom = settings.Rules.WaitingRoom,
            SitePace = SitePace(settings, timeline),
            TeamPace = people.Length == 0 ? Pace.Usual : (int)Math.Round(people.Average(person => person.Pace)),
        };

    /// <summary>Null where all have one pace, which the team's then stands for.</summary>
    /// <param name="people">All of the site's.</param>
    /// <param name="shifts">Each with its person's place among them.</param>
    /// <param name="timeline">The horizon.</param>
    public static Lineup? LineupOf(
        Person[] people,
        IEnumerable<(int Person, ScheduledShift Shift)> shifts,
        Timeline timeline
    )
    {
        if (Array.TrueForAll(people, person => person.Pace == people[0].Pace))
        {
            return null;
        }

        var byPeriod = shifts
            .SelectMany(
                worked => Headcount.PeriodsOf(worked.Shift, timeline),
                (worked, period) => (worked.Person, period)
            )
            .ToLookup(entry => entry.period, entry => entry.Person);
        return new(
            Array.ConvertAll(people, person => person.Pace),
            [.. Enumerable.Range(0, timeline.Count).Select(period => byPeriod[period].Distinct().Order().ToArray())]
        );
    }

    /// <summary>Where entries overlap, the last counts.</summary>
    private static int[]? SitePace(SiteSettings settings, Timeline timeline)
    {
        int[] paces = [.. Enumerable.Repeat(Pace.Usual, timeline.Count)];
        foreach (var entry in settings.Paces)
        {
            bool[]? applies = entry.When?.On(timeline, settings.Forecast);
            paces = [.. paces.Select((pace, period) => applies?[period] == false ? pace : entry.Pace)];
        }

        return paces.AsSpan().ContainsAnyExcept(Pace.Usual) ? paces : null;
    }
}
