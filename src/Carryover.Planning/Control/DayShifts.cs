using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Control;

/// <summary>A day's shifts as they stand, and what they cost.</summary>
internal sealed record DayShifts(AdjustTask Task, WorkedShift[] Shifts)
{
    private readonly Dictionary<string, Person> _people = (Task.Roster?.People ?? []).ToDictionary(person =>
        person.Name
    );

    private readonly PayRates _pay = Task.Settings.PayOn(Task.Planned.Timeline);

    public Person? PersonNamed(string? name) => name is null ? null : _people.GetValueOrDefault(name);

    public double WageOf(string? person) => PersonNamed(person)?.Wage ?? Task.Settings.Wage;

    public ShiftType? TypeOf(ScheduledShift shift) =>
        Task.Settings.Shifts.FirstOrDefault(type => type.Name == shift.Type);

    /// <summary>
    /// At the rates of its hours, without the premiums of a change. A type's own cost is taken by the minute, so that a
    /// longer or shorter shift has one.
    /// </summary>
    public double PlainCost(string? person, ScheduledShift? shift)
    {
        if (shift is null)
        {
            return 0;
        }

        var type = TypeOf(shift);
        double atTheWage = type is { Cost: { } cost }
            ? cost * shift.PaidMinutes / (type.LengthMinutes - type.UnpaidMinutes)
            : shift.PaidMinutes * WageOf(person) / 60;
        return atTheWage * _pay.Over(shift, type);
    }

    /// <summary>What a change costs beyond the plain cost of the time that it adds or takes away.</summary>
    public double Premium(Change change) =>
        change.Cost - PlainCost(change.Person, change.After) + PlainCost(change.Person, change.Before);

    public DayShifts After(Change change)
    {
        List<WorkedShift> shifts = [.. Shifts];
        if (change.Before is { } before)
        {
            shifts.RemoveAt(
                shifts.FindIndex(worked => worked.Person == change.Person && ReferenceEquals(worked.Shift, before))
            );
        }

        if (change.After is { } after)
        {
            shifts.Add(new(change.Person, after));
        }

        return this with
        {
            Shifts = [.. shifts],
        };
    }

    /// <summary>The part of a shift between two minutes, with the breaks that lie wholly within it.</summary>
    public ScheduledShift Resized(ScheduledShift shift, int start, int end)
    {
        var rules = TypeOf(shift)?.Breaks;
        var lost = shift
            .Breaks.Index()
            .Where(rest => rest.Item.StartMinute < start || rest.Item.EndMinute > end)
            .ToList();
        int unpaidLost = lost.Where(rest => rules?.Count != shift.Breaks.Length || !rules[rest.Index].Paid)
            .Sum(rest => rest.Item.EndMinute - rest.Item.StartMinute);
        int paid = shift.PaidMinutes + (end - start) - (shift.EndMinute - shift.StartMinute) + unpaidLost;
        return shift with
        {
            StartMinute = start,
            EndMinute = end,
            Breaks = [.. shift.Breaks.Except(lost.Select(rest => rest.Item))],
            PaidMinutes = Math.Clamp(paid, 0, end - start),
        };
    }

    /// <summary>Somebody who is away is not paid for that time.</summary>
    public Change ChangeFor(Absence absence)
    {
        var before = absence.Shift is { } index ? Task.Shifts[index].Shift : null;
        var after =
            before is not null && absence.ArrivesAt < before.EndMinute
                ? Resized(before, Math.Max(before.StartMinute, absence.ArrivesAt.Value), before.EndMinute)
                : null;
        double cost = before is { StartMinute: < 0 }
            ? 0
            : PlainCost(absence.Person, after) - PlainCost(absence.Person, before);
        return new(ChangeKind.Absent, absence.Person, before, after, cost) { DecidedAt = Task.Actuals.Now };
    }
}
