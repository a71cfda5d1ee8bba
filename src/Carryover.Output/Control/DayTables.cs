using Carryover.Core.Time;
using Carryover.Output.Plans;
using Carryover.Planning.Control;
using Carryover.Planning.Shifts;

namespace Carryover.Output.Control;

/// <summary>
/// The tables that only an adjusted day has. Scripts rely on the columns: add at the right, rename none.
/// </summary>
internal sealed class DayTables(OutputFolder folder)
{
    private const int Decimals = 4;

    // Costs are read back and added up again.
    private const int ExactDecimals = 9;

    private static readonly string[] ShiftColumns = ["shift", "start", "end", "breaks", "paid_hours"];

    private readonly PlanTables _planned = new(folder, PlanFiles.PlannedForecast);
    private readonly Dictionary<string, (WorkedShift[] Unlisted, Change[] Changes)> _adjusted = [];

    private readonly CsvFile _actions = folder.Table(
        "actions.csv",
        "site action person shift start end cost service_gain detail".Split(' ')
    );

    private readonly CsvFile _changes = folder.Table(
        PlanFiles.Changes,
        [
            .. "site action person decided_at cost service_gain".Split(' '),
            .. ShiftColumns.Select(column => $"before_{column}"),
            .. ShiftColumns.Select(column => $"after_{column}"),
        ]
    );

    private readonly CsvFile _otherShifts = folder.Table(PlanFiles.OtherShifts, ["site", "person", .. ShiftColumns]);

    public void Add(AdjustedDay day)
    {
        var timeline = day.Planned.Timeline;
        foreach (var (action, words) in day.Actions.Zip(ChangeWords.Of(day.Actions, timeline)))
        {
            var (from, to) = action.Span();
            _actions
                .Texts([day.Plan.Name, PlanFiles.Actions[action.Kind], action.Person])
                .Text((action.Before ?? action.After)?.Type)
                .Time(timeline, from)
                .Time(timeline, to)
                .Number(action.Cost, 2)
                .Number(action.ServiceGain, Decimals)
                .Text(words.What())
                .EndRow();
        }

        // The day's roster.csv has the shifts that start on it, and not last night's.
        var lastNight = Array.FindAll(day.Shifts, worked => worked is { Person: not null, Shift.StartMinute: < 0 });
        _adjusted[day.Plan.Name] = (lastNight, day.Changes);
    }

    /// <summary>Writes what the next adjustment needs of a site, whether this one took it up or not.</summary>
    public void CarryOn(StandingDay site)
    {
        var timeline = site.Planned.Timeline;
        var (unlisted, changes) = _adjusted.GetValueOrDefault(site.Name, (site.Shifts, site.Changes));
        _planned.AddForecast(site.Name, site.Planned);

        int start = site.Horizon.MinuteOf(timeline.FirstDay.DayNumber - site.Horizon.FirstDay.DayNumber, 0);
        var apart = site.OtherDays.Where(worked =>
            worked.Shift.StartMinute >= start || worked.Shift.EndMinute <= start
        );
        var moved = unlisted.Select(worked => worked with { Shift = PlanDays.Moved(worked.Shift, start) });
        foreach (var (person, shift) in apart.Concat(moved).OrderBy(worked => worked.Shift.StartMinute))
        {
            Append(_otherShifts.Texts([site.Name, person]), shift, site.Horizon);
            _otherShifts.EndRow();
        }

        foreach (var change in changes)
        {
            _changes
                .Texts([site.Name, PlanFiles.Actions[change.Kind], change.Person])
                .Time(timeline, change.DecidedAt)
                .Numbers([change.Cost, change.ServiceGain], ExactDecimals);
            Append(_changes, change.Before, timeline);
            Append(_changes, change.After, timeline);
            _changes.EndRow();
        }
    }

    private static void Append(CsvFile row, ScheduledShift? shift, Timeline timeline)
    {
        if (shift is null)
        {
            row.Texts(new string?[ShiftColumns.Length]);
            return;
        }

        row.Text(shift.Type)
            .Time(timeline, shift.StartMinute)
            .Time(timeline, shift.EndMinute)
            .Text(Labels.Breaks(shift, timeline))
            .Number(shift.PaidMinutes / 60.0, Decimals);
    }
}
