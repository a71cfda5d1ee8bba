using Carryover.Core.Calendars;

namespace Carryover.Core.Forecasting;

/// <summary>All that a site's dates say beyond their weekday: the season, holidays and events.</summary>
internal sealed class Almanac
{
    // A day near a holiday that moves by less than this, in logarithms, is a usual one.
    private const double LeastEffect = 0.03;

    // A past day that moved by more than this is left out of the usual week, and so is one that surprised.
    private const double MostEffectToUndo = 0.3;
    private const double DeviationsOfASurprise = 2;

    // With nothing to learn from: the variance of a holiday or event, and of a day close to a holiday.
    private const double VarianceOfTheUnknown = 0.25 * 0.25;
    private const double VarianceBesideTheUnknown = 0.1 * 0.1;

    private readonly ForecastOptions _options;
    private readonly SiteCalendar _calendar;
    private readonly PastLevels? _past;
    private readonly Season? _season;
    private readonly EventEffects? _events;
    private readonly HolidayEffects? _holidays;

    /// <param name="history">All of it, listed dates too.</param>
    /// <param name="options">With the plain mean, nothing is learnt.</param>
    /// <param name="until">The last date that will be asked about.</param>
    public Almanac(SiteHistory history, ForecastOptions options, DateOnly until)
    {
        _options = options = options.PlainMean ? options with { Country = null, Events = [] } : options;
        var first = history.Days.FirstOrDefault()?.Date ?? until;
        _calendar = new(options, first < until ? first : until, history.To > until ? history.To : until);
        bool hasAYear = history.To.DayNumber - first.DayNumber >= 365;
        if (options.PlainMean || (options.Country is null && options.Events.Length == 0 && !hasAYear))
        {
            return;
        }

        _past = PastLevels.Of(history, _calendar);
        if (_past is not null)
        {
            _season = Season.Of(_past);

            _events = new(options.Events, _calendar, _past);
            _holidays = new(_calendar, _past, _events);
        }
    }

    /// <summary>Past days as they would have been without their season, less those that were special.</summary>
    public HistoryDay[] UsualDays(HistoryDay[] days)
    {
        HistoryDay[] usual = _past is null ? days : [.. days.Select(AsUsual).OfType<HistoryDay>()];
        return usual.Length > 0 ? usual : days;
    }

    /// <summary>Whether a day off has been one without customers whenever the site has seen it.</summary>
    public bool WasClosedOn(string holiday) =>
        _past is not null
        && Array.FindAll(_calendar.Holidays, earlier =>
            earlier.Name == holiday && earlier.Date >= _past.First && earlier.Date <= _past.Last
        )
            is { Length: > 0 } seen
        && Array.TrueForAll(seen, earlier => _past.Day(earlier.Date) is null);

    /// <summary>What a date does to its weekday's profile, and each of the causes.</summary>
    public (DayEffect Effect, List<SpecialDay> Causes) On(DateOnly date)
    {
        var place = _calendar.PlaceOf(date);
        double season = _season?.On(date) ?? 0;
        if (_options.Holidays.GetValueOrDefault(date) is { } listed && (listed.Hours is [] || !listed.IsVolumeOpen))
        {
            double volume = listed.Hours is [] ? 0 : listed.Volume;
            string name = place is { IsDayOff: true } ? place.Value.Holiday.Name : "";
            return (
                new(season + Math.Log(listed.Volume), 0, SpecialShape.Usual),
                [new(date, name, 0, volume, Evidence.Settings, 0)]
            );
        }

        var total = new DayEffect(season, _season?.VarianceOn(date) ?? 0, SpecialShape.Usual);
        List<SpecialDay> causes = [];
        foreach (var (cause, effect) in CausesOn(date))
        {
            bool isNotable = cause.DaysAfter == 0 || place!.Value.IsDayOff || Math.Abs(effect.LogVolume) >= LeastEffect;
            causes.AddRange(isNotable ? [cause] : []);
            total = isNotable ? total.And(effect) : total with { Variance = total.Variance + effect.Variance };
        }

        return (total, causes);
    }

    /// <summary>What the site can lend: its own knowledge of some dates' holidays, and of all its events.</summary>
    public IEnumerable<Lesson> Lessons(DateOnly start, int days)
    {
        foreach (var date in Enumerable.Range(0, days).Select(start.AddDays))
        {
            if (
                _calendar.PlaceOf(date) is { } place
                && _holidays?.Of(date, place) is { Evidence: Evidence.EarlierYears } learnt
            )
            {
                yield return new(place.Holiday.Name, date, EffectOf(learnt, date));
            }
        }

        foreach (string name in _events?.Names ?? [])
        {
            if (_events!.Of(name, start) is { } learnt)
            {
                yield return new(name, Date: null, EffectOf(learnt, learnt.LikeDays[^1].Day.Date));
            }
        }
    }

    private IEnumerable<(SpecialDay Cause, DayEffect Effect)> CausesOn(DateOnly date)
    {
        if (_calendar.PlaceOf(date) is { } place)
        {
            var lent = Array.Find(_options.Borrowed, lesson =>
                lesson.Name == place.Holiday.Name && lesson.Date == date
            );
            var learnt = _holidays?.Of(date, place) ?? (lent is null ? _holidays?.OfOtherHolidays(date, place) : null);
            double beside = _calendar.IsCloseToAHoliday(date) ? VarianceBesideTheUnknown : 0;
            yield return Cause(
                place.Holiday.Name,
                place.DaysAfter,
                learnt,
                lent,
                place.IsDayOff ? VarianceOfTheUnknown : beside
            );
        }

        foreach (string name in _calendar.EventsOn(date))
        {
            var lent = Array.Find(_options.Borrowed, lesson => lesson.Name == name && lesson.Date is null);
            yield return Cause(name, 0, _events?.Of(name, date), lent, VarianceOfTheUnknown);
        }

        (SpecialDay, DayEffect) Cause(
            string name,
            int daysAfter,
            Learnt? learnt,
            Lesson? lent,
            double varianceIfUnknown
        )
        {
            var effect = learnt is null
                ? lent?.Effect ?? new(0, varianceIfUnknown, SpecialShape.Usual)
                : EffectOf(learnt, date);
            var cause = new SpecialDay(
                date,
                name,
                daysAfter,
                Math.Round(Math.Exp(effect.LogVolume), 4),
                learnt?.Evidence ?? Evidence.None,
                learnt?.Count ?? 0
            );
            bool isBorrowed = learnt is null && lent is not null;
            return (
                isBorrowed
                    ? cause with
                    {
                        Evidence = Evidence.OtherSites,
                        Count = lent!.Sites,
                        Lenders = lent.Lenders,
                    }
                    : cause,
                effect
            );
        }
    }

    private DayEffect EffectOf(Learnt learnt, DateOnly date) =>
        new(learnt.LogVolume, learnt.Variance, SpecialShape.Of(date, learnt.LikeDays, _past!));

    private HistoryDay? AsUsual(HistoryDay day)
    {
        var date = day.Date;
        var place = _calendar.PlaceOf(date);
        if (place is { IsDayOff: true } || _calendar.EventsOn(date).Any())
        {
            return null;
        }

        double effect = place is null ? 0 : _holidays!.Of(date, place.Value)?.LogVolume ?? 0;
        bool isSuspect = effect != 0 || _calendar.IsCloseToAHoliday(date);
        if (
            Math.Abs(effect) > MostEffectToUndo
            || (isSuspect && Math.Abs(_past!.Deviation(date) - effect) > DeviationsOfASurprise * _past.Noise(date))
        )
        {
            return null;
        }

        float undo = (float)Math.Exp(-effect - (_season?.On(date) ?? 0));
        return day with { Arrivals = Array.ConvertAll(day.Arrivals, arrivals => arrivals * undo) };
    }
}
