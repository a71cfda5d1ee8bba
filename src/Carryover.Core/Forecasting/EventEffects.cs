using Carryover.Core.Calendars;

namespace Carryover.Core.Forecasting;

/// <summary>What each event does, from the past days of its name.</summary>
internal sealed class EventEffects(SiteEvent[] events, SiteCalendar calendar, PastLevels past)
{
    private const double WeightOfAnotherWeekday = 0.5;

    // The days of one event share its luck, so together they count for little more than one.
    private const double MostCasesInAnEvent = 3;

    private readonly Dictionary<string, (List<LikeDay> Days, int Events)> _seen = [];

    public IEnumerable<string> Names => events.Select(one => one.Name).Distinct();

    /// <summary>Null if the site has had none of that name.</summary>
    public Learnt? Of(string name, DateOnly date)
    {
        var (days, count) = Seen(name);
        if (count == 0)
        {
            return null;
        }

        var alike = days.ConvertAll(like =>
            like with
            {
                Weight = like.Weight * (like.Day.Date.DayOfWeek == date.DayOfWeek ? 1 : WeightOfAnotherWeekday),
            }
        );
        var together = Consensus.Of(alike.ConvertAll(like => (like.LogVolume, like.Weight)));
        together = together with { Cases = Math.Min(together.Cases, MostCasesInAnEvent * count) };
        return Learnt.From(together, past.Noise(days[^1].Day.Date), alike, Evidence.EarlierEvents, count);
    }

    /// <summary>Of all the events on a past day.</summary>
    public double LogVolumeOn(DateOnly date) => calendar.EventsOn(date).Sum(name => Of(name, date)?.LogVolume ?? 0);

    /// <summary>Days that had no other cause are preferred. Otherwise events on one day share its deviation.</summary>
    private (List<LikeDay> Days, int Events) Seen(string name)
    {
        if (_seen.TryGetValue(name, out var known))
        {
            return known;
        }

        var dates = Enumerable
            .Range(0, past.Levels.Count)
            .Select(past.First.AddDays)
            .Where(date => past.Day(date) is not null && calendar.EventsOn(date).Contains(name))
            .ToList();
        var alone = dates.FindAll(date => !calendar.IsCloseToAHoliday(date) && calendar.EventsOn(date).Count() == 1);
        dates = alone.Count > 0 ? alone : dates;
        var days = dates.ConvertAll(date => new LikeDay(
            past.Day(date)!,
            past.Deviation(date) / calendar.EventsOn(date).Count(),
            Consensus.Likeness(past.Level(date) - past.Level(past.Last)),
            HasNoWeekday: false
        ));
        int count = events
            .Distinct()
            .Count(one => one.Name == name && dates.Exists(date => one.From <= date && date <= one.Until));
        return _seen[name] = (days, count);
    }
}
