using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Planning.Control;

namespace Carryover.Input.Control;

/// <summary>Lays one site's absentees on its shifts, and passes over those that its changes have already.</summary>
internal sealed class SiteAbsences(StandingDay day, int now)
{
    private const string Place = "--absent";

    private readonly Timeline _timeline = day.Planned.Timeline;
    private readonly List<Change> _unclaimed = [.. day.Changes.Where(change => change.Kind == ChangeKind.Absent)];
    private readonly HashSet<int> _taken = [];

    /// <summary>The names of those who were passed over.</summary>
    public List<string> Known { get; } = [];

    public Absence[] Of(IEnumerable<Absentee> named)
    {
        // A shift's times may stand for several people, but a person counts once, and at their latest.
        var people = named
            .Where(who => who.IsPerson)
            .GroupBy(who => who.Name, (_, mentions) => mentions.MaxBy(who => who.Arrives ?? TimeSpan.MaxValue)!);
        var latestFirst = people
            .Concat(named.Where(who => !who.IsPerson))
            .OrderByDescending(who => who.Arrives ?? TimeSpan.MaxValue);
        List<Absentee> fresh = [.. latestFirst.Where(who => !IsKnown(who))];
        return [.. fresh.Select(who => who.IsPerson ? OfPerson(who) : OfShift(who))];
    }

    private bool IsKnown(Absentee who)
    {
        int known = _unclaimed.FindIndex(change => IsAbout(change, who) && Covers(change, who));
        if (known >= 0)
        {
            _unclaimed.RemoveAt(known);
            Known.Add(who.Name);
        }

        return known >= 0;
    }

    private bool IsAbout(Change change, Absentee who) =>
        who.IsPerson ? change.Person == who.Name : Absentees.Works(change.Before, who.Name, _timeline);

    private bool Covers(Change change, Absentee who) =>
        change.After is { } late
            ? _timeline.LocalAt(late.StartMinute).TimeOfDay == who.Arrives
            : who.IsPerson || who.Arrives is null;

    private Absence OfPerson(Absentee who)
    {
        var own = Free(worked => worked.Person == who.Name);
        if (who.Arrives is not null)
        {
            return Late(who, own);
        }

        // Last night's shift is over and done with.
        int[] left =
        [
            .. own.Where(index =>
                day.Shifts[index].Shift is var shift && (shift.StartMinute >= 0 || shift.EndMinute > now)
            ),
        ];
        return new(who.Name, left.Length > 0 ? left[0] : null, ArrivesAt: null);
    }

    private Absence OfShift(Absentee who)
    {
        var alike = Free(worked => Absentees.Works(worked.Shift, who.Name, _timeline));

        // Somebody who was late and is not named so again is the one who is later still, or does not come.
        int late = _unclaimed.FindIndex(change => IsAbout(change, who) && change.After is not null);
        if (late >= 0 && (alike.Count == 0 || who.Arrives is not null))
        {
            var after = _unclaimed[late].After!;
            _unclaimed.RemoveAt(late);
            var moved = Free(worked =>
                (worked.Shift.StartMinute, worked.Shift.EndMinute) == (after.StartMinute, after.EndMinute)
            );
            alike = moved.Count > 0 ? moved : alike;
        }

        if (alike.Count == 0)
        {
            throw new InputException(
                Place,
                $"{InputException.Quote(who.Name)} is given more often "
                    + $"than {InputException.Quote(day.Name)} has people on it"
            );
        }

        var absence = who.Arrives is null ? new(null, alike[0], null) : Late(who, alike);
        _taken.Add(absence.Shift!.Value);
        return absence;
    }

    private Absence Late(Absentee who, List<int> shifts)
    {
        foreach (int index in shifts)
        {
            var shift = day.Shifts[index].Shift;
            int first = _timeline.DayAt(shift.StartMinute);
            foreach (int date in (int[])[first, first + 1])
            {
                int arrives = _timeline.MinuteOf(date, (int)who.Arrives!.Value.TotalMinutes);
                if (arrives > shift.StartMinute && arrives < shift.EndMinute)
                {
                    return new(who.IsPerson ? who.Name : null, index, arrives);
                }
            }
        }

        string works = shifts is [var next, ..]
            ? $"the shift is {Absentees.TimesOf(day.Shifts[next].Shift, _timeline)}"
            : "they have no shift that day";
        throw new InputException(
            Place,
            $@"{InputException.Quote(who.Name)} cannot come late at {who.Arrives:hh\:mm}, since {works}; "
                + "leave out the time for somebody who does not come"
        );
    }

    /// <summary>Places among the day's shifts: first those that are not over.</summary>
    private List<int> Free(Func<WorkedShift, bool> fits) =>
        [
            .. day
                .Shifts.Index()
                .Where(entry => !_taken.Contains(entry.Index) && fits(entry.Item))
                .OrderBy(entry => (entry.Item.Shift.EndMinute <= now, entry.Item.Shift.StartMinute))
                .Select(entry => entry.Index),
        ];
}
