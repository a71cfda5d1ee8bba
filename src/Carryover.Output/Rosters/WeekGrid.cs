using Carryover.Core.Time;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;

namespace Carryover.Output.Rosters;

/// <summary>A roster as people by days, a page for each week. It is for the wall, so it shows no pay.</summary>
internal sealed class WeekGrid
{
    private readonly string _site;
    private readonly Roster _roster;
    private readonly Timeline _timeline;
    private readonly ILookup<(int? Person, DateOnly Date), ScheduledShift> _shifts;
    private readonly bool _needsNames;

    private WeekGrid(string site, Roster roster)
    {
        _site = site;
        _roster = roster;
        _timeline = roster.Timeline;
        _shifts = roster.Shifts.ToLookup(shift => (shift.Person, DateOf(shift.Shift)), shift => shift.Shift);

        // A shift's name is worth its room only where the times do not tell it.
        _needsNames = roster
            .Shifts.GroupBy(shift => Times(shift.Shift.StartMinute, shift.Shift.EndMinute), shift => shift.Shift.Type)
            .Any(names => names.Distinct().Count() > 1);
    }

    public static IEnumerable<PrintedPage> Pages(string site, Roster roster)
    {
        var grid = new WeekGrid(site, roster);
        var first = roster.People.FirstOrDefault()?.Weeks[0].FirstDay ?? roster.Timeline.FirstDay;
        for (int week = 0; first.AddDays(week * RosterWeek.Days) <= grid.LastDay(); week++)
        {
            yield return grid.Page(week, first.AddDays(week * RosterWeek.Days));
        }
    }

    private static PrintedCell HoursCell(PersonWeek week)
    {
        string contract = (week.LeastHours, week.MostHours) switch
        {
            (null, null) => "",
            (null, var most) => $"up to {most:0.##}",
            (var least, null) => $"at least {least:0.##}",
            var (least, most) when least == most => $"of {most:0.##}",
            var (least, most) => $"of {least:0.##}-{most:0.##}",
        };
        string leave = week.LeaveHours > 0 ? $" + {week.LeaveHours:0.##} leave" : "";
        CellLine worked = new($"{week.PaidHours:0.##}{leave}");
        return new(CellLook.Plain, contract.Length > 0 ? [worked, new(contract, IsSmall: true)] : [worked]);
    }

    private PrintedPage Page(int week, DateOnly firstDay)
    {
        DateOnly[] dates = [.. Enumerable.Range(0, RosterWeek.Days).Select(firstDay.AddDays)];
        List<PrintedCell[]> rows = [];
        foreach (var (index, person) in _roster.People.Index())
        {
            var days = dates.Select(date => DayCell(index, date));
            rows.Add([new(CellLook.Heading, new CellLine(person.Name)), .. days, HoursCell(person.Weeks[week])]);
        }

        var open = dates.SelectMany(date => _shifts[(null, date)]).ToList();
        if (open.Count > 0)
        {
            var hours = new PrintedCell(
                CellLook.Plain,
                new CellLine($"{open.Sum(shift => shift.PaidMinutes) / 60.0:0.##}")
            );
            rows.Add([new(CellLook.Heading, new CellLine("Open shifts")), .. dates.Select(OpenCell), hours]);
        }

        return new(
            $"{_site}: {dates[0]:d MMMM} to {dates[^1]:d MMMM yyyy}",
            ["Person", .. dates.Select(date => $"{date:ddd d MMM}"), "Hours"],
            [.. rows]
        );
    }

    private PrintedCell DayCell(int person, DateOnly date)
    {
        if (date < _timeline.FirstDay || date > LastDay())
        {
            return new(CellLook.Shaded);
        }

        CellLine[] lines = [.. _shifts[(person, date)].SelectMany(shift => Lines(shift, count: 1))];
        bool isOff = lines.Length == 0 && _roster.People[person].DaysOfTimeOff.Contains(date);
        return isOff ? new(CellLook.Shaded, new CellLine("Time off")) : new(CellLook.Plain, lines);
    }

    /// <summary>Those with the same hours are listed once, and so without their breaks.</summary>
    private PrintedCell OpenCell(DateOnly date)
    {
        CellLine[] lines =
        [
            .. _shifts[(null, date)]
                .GroupBy(shift => (shift.StartMinute, shift.EndMinute, shift.Type))
                .SelectMany(alike => Lines(alike.First() with { Breaks = [] }, alike.Count())),
        ];
        return new(lines.Length > 0 ? CellLook.Marked : CellLook.Plain, lines);
    }

    private IEnumerable<CellLine> Lines(ScheduledShift shift, int count)
    {
        yield return new(Times(shift.StartMinute, shift.EndMinute) + (count > 1 ? $" ×{count}" : ""));
        if (_needsNames && shift.Type.Length > 0)
        {
            yield return new(shift.Type, IsSmall: true);
        }

        foreach (var (start, end) in shift.Breaks)
        {
            yield return new($"break {Times(start, end)}", IsSmall: true);
        }
    }

    private string Times(int start, int end) => $"{_timeline.LocalAt(start):HH:mm}-{_timeline.LocalAt(end):HH:mm}";

    private DateOnly LastDay() => _timeline.FirstDay.AddDays(_timeline.Days - 1);

    private DateOnly DateOf(ScheduledShift shift) =>
        _timeline.FirstDay.AddDays(Math.Max(0, _timeline.DayAt(shift.StartMinute)));
}
