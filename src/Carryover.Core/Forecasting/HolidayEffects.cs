using Carryover.Core.Calendars;

namespace Carryover.Core.Forecasting;

/// <summary>What each holiday does to itself and to the days around it, from the like days of earlier years.</summary>
internal sealed class HolidayEffects(SiteCalendar calendar, PastLevels past, EventEffects events)
{
    private const int FewestDaysBack = 300;
    private const double WeightOfAYearOlder = 0.85;

    // A fixed holiday moves through the week, so the days beside the like day tell of it too.
    private const int MostDaysAside = 3;
    private const double WeightOfADayAside = 0.25;
    private const double WeightOfAnotherWeekday = 0.5;

    // Weekdays whose usual volumes differ by this much, in logarithms, are not the same kind of day.
    private const double UnlikeWeekdays = 0.6;
    private const double LeastLikenessOfWeekdays = 0.1;

    // Around a holiday the week loses up to this share of its usual pattern.
    private const double PatternLost = 0.5;

    // So many days from the holiday, an effect needs twice the proof.
    private const double DaysThatDoubleTheDoubt = 4;
    private const int FewestOtherHolidays = 2;

    /// <summary>Null if the site has seen no like day.</summary>
    public Learnt? Of(DateOnly date, HolidayPlace place)
    {
        var own = calendar
            .Holidays.Where(earlier =>
                earlier.Name == place.Holiday.Name
                && place.Holiday.Date.DayNumber - earlier.Date.DayNumber >= FewestDaysBack
            )
            .Select(earlier => InAYear(earlier, date, place))
            .Where(days => days.Count > 0)
            .ToList();
        bool isInLieu = place is { IsDayOff: true, DaysAfter: not 0 };
        if (
            isInLieu
            && OfOtherHolidays(date, place) is { LogVolume: var volume, Variance: var variance } other
            && volume * volume > 4 * variance
        )
        {
            // Where all holidays are much alike, it is the day off that counts and not the date.
            return other;
        }

        if (own.Count == 0)
        {
            return null;
        }

        // Each year is one case, so that its days do not outvote another year's.
        var years = own.ConvertAll(days =>
            (Consensus.Of(days.ConvertAll(like => (like.LogVolume, like.Weight))).Mean, days.Max(like => like.Weight))
        );
        var likeDays = own.SelectMany(days => days).ToList();
        double noise = past.Noise(likeDays.MaxBy(like => like.Weight)!.Day.Date);
        double doubt = 1 + Math.Pow(place.DaysAfter / DaysThatDoubleTheDoubt, 2);
        return Learnt.From(Consensus.Of(years), noise, likeDays, Evidence.EarlierYears, own.Count, doubt);
    }

    /// <summary>For a day off that the site has not seen. Null if it has seen too few others.</summary>
    public Learnt? OfOtherHolidays(DateOnly date, HolidayPlace place)
    {
        if (!place.IsDayOff)
        {
            return null;
        }

        var others = calendar
            .Holidays.Select(holiday => holiday.DayOff)
            .Distinct()
            .Where(day => day.DayNumber < date.DayNumber - SiteCalendar.ReachDays)
            .Select(day => Like(day, date, weight: 1, isDayOff: true))
            .OfType<LikeDay>()
            .ToList();
        if (others.Count < FewestOtherHolidays)
        {
            return null;
        }

        // Holidays differ among themselves, so however many there are, they say as little of this one as one would.
        var together = Consensus.Of(others.ConvertAll(like => (like.LogVolume, like.Weight))) with { Cases = 1 };
        return Learnt.From(together, past.Noise(date), others, Evidence.OtherHolidays, others.Count);
    }

    private List<LikeDay> InAYear(PublicDay earlier, DateOnly date, HolidayPlace place)
    {
        double age = Math.Pow(WeightOfAYearOlder, place.Holiday.Date.Year - earlier.Date.Year);
        bool isMoved = place.DaysAfter != 0 && earlier.Date.DayOfWeek != place.Holiday.Date.DayOfWeek;
        List<LikeDay> days = [];
        for (int aside = isMoved ? -MostDaysAside : 0; aside <= (isMoved ? MostDaysAside : 0); aside++)
        {
            int after = place.DaysAfter + aside;
            var day = earlier.Date.AddDays(after);
            if (Math.Sign(after) != Math.Sign(place.DaysAfter) || IsOfAnotherHoliday(day, after, aside))
            {
                continue;
            }

            double weight = age * Math.Pow(WeightOfADayAside, Math.Abs(aside));
            if (Like(day, date, weight, isDayOff: place.DaysAfter == 0) is { } like)
            {
                days.Add(like);
            }
        }

        return days;

        // As when Easter fell beside a fixed holiday that year.
        bool IsOfAnotherHoliday(DateOnly day, int after, int aside)
        {
            if (after == 0 || calendar.PlaceOf(day) is not { } then)
            {
                return false;
            }

            bool isNearerToIt = then.Holiday != earlier && Math.Abs(then.DaysAfter) + 1 < Math.Abs(after);
            return then.IsDayOff ? !place.IsDayOff : isNearerToIt && aside == 0;
        }
    }

    /// <summary>Null if the site has no figure for the day, or it was too unlike a weekday.</summary>
    private LikeDay? Like(DateOnly day, DateOnly date, double weight, bool isDayOff)
    {
        if (past.Day(day) is not { } came)
        {
            return null;
        }

        double deviation = past.Deviation(day) - events.LogVolumeOn(day);
        weight *= Consensus.Likeness(past.Level(day) - past.Level(date));
        if (day.DayOfWeek == date.DayOfWeek)
        {
            return new(came, deviation, weight, HasNoWeekday: false);
        }

        // A day off has its own size whatever the weekday, but a holiday that did nothing must not move a weekday.
        double larger = past.WeekdaySize(day) - past.WeekdaySize(date);
        double most = Math.Abs(deviation);
        double moved = Math.Clamp(isDayOff ? larger : PatternLost * larger, -most, most);
        double likeness = Math.Exp(-Math.Pow((larger - (isDayOff ? moved : 0)) / UnlikeWeekdays, 2));
        return likeness < LeastLikenessOfWeekdays
            ? null
            : new(
                came,
                deviation + moved,
                weight * likeness * WeightOfAnotherWeekday,
                isDayOff && most > Math.Abs(larger)
            );
    }
}
