using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Input.Shifts;
using Carryover.Input.Tables;
using Carryover.Planning.Control;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Input.Control;

/// <summary>Reads the changes.csv of an adjusted day.</summary>
internal sealed class ChangesFile
{
    private const string Expected = "the columns that 'adjust' wrote";

    private readonly Table _table;
    private readonly int _action;
    private readonly int _cost;
    private readonly int _gain;
    private readonly StampReader _decided;
    private readonly NumberReader _numbers;
    private readonly Side _before;
    private readonly Side _after;

    private ChangesFile(Table table, ReadOptions options)
    {
        _table = table;
        _action = Column("action");
        _cost = Column("cost");
        _gain = Column("service_gain");
        _decided = new(table, Column("decided_at"), -1, options);
        _numbers = new(table, [_cost, _gain], options);
        _before = SideOf("before", options);
        _after = SideOf("after", options);
    }

    public static List<(string Site, Change Change)> Read(
        InputFile file,
        WrittenPlan plan,
        TeamIndex people,
        List<string> warnings
    )
    {
        var options = plan.ForOwnFiles.Reading;
        List<(string Site, Change Change)> changes = [];
        foreach (var table in PersonTable.In(file, options, Expected, IsOurs, warnings))
        {
            var rows = new ChangesFile(table.Rows, options);
            while (table.Next())
            {
                if (!rows._decided.TryRead(out var decided))
                {
                    continue;
                }

                var who = table.Anybody();
                string site = who.Site ?? (plan.Teams is [var only] ? only.Site : "");
                var team = plan.TeamOf(site) ?? throw new InputException(who.Line, plan.NoSuchSite(site));
                string? person = who.Name.Length > 0 ? people.Find(who)?.Member.Person.Name : null;
                var day = new Timeline(plan.OnlyDay!.Value, 1, team.Timeline.PeriodMinutes, team.Timeline.Clock);
                changes.Add((site, rows.InRow(person, decided, new RosterSite(day, team.Settings, []))));
            }
        }

        return changes;
    }

    private static bool IsOurs(string[] header) => PersonTable.Has(header, "action");

    private Change InRow(string? person, Stamp decided, RosterSite day)
    {
        var kinds = PlanFiles.Actions.ToDictionary(action => action.Value, action => action.Key);
        var kind = new Scalar(_table.PlaceOf(_action), _table[_action].ToString()).Choice(kinds);
        bool needsBefore = kind is not (ChangeKind.CallIn or ChangeKind.Absent);
        bool needsAfter = kind is not (ChangeKind.SendHome or ChangeKind.Absent);
        return new(
            kind,
            person,
            ShiftIn(_before, needsBefore, day),
            ShiftIn(_after, needsAfter, day),
            _numbers.Signed(_cost)
        )
        {
            DecidedAt = new WrittenTime(decided.Written, decided.OffsetMinutes).MinuteOn(day.Timeline, 0),
            ServiceGain = _table[_gain].IsEmpty ? 0 : _numbers.Signed(_gain),
        };
    }

    private ScheduledShift? ShiftIn(Side side, bool isNeeded, RosterSite day)
    {
        if (_table[side.Start].IsEmpty && !isNeeded)
        {
            return null;
        }

        return side.Rows.Read() is [var shift]
            ? day.Place(shift) with
            {
                Type = shift.Name,
            }
            : throw _table.Expected(side.Start, "a date and time, such as 2027-01-04 09:00");
    }

    private Side SideOf(string prefix, ReadOptions options)
    {
        var columns = new ShiftColumns(_table)
        {
            Name = Column($"{prefix}_shift"),
            Start = Column($"{prefix}_start"),
            End = Column($"{prefix}_end"),
            Breaks = Column($"{prefix}_breaks"),
            PaidHours = Column($"{prefix}_paid_hours"),
        };
        return new(columns.Start, new(_table, columns, options) { KeepsOpenShifts = true });
    }

    private int Column(string name) =>
        _table.IndexOf(name) is >= 0 and var column ? column : throw _table.MissingColumn(name, $"expected {Expected}");

    /// <summary>The shift before the change, or after it.</summary>
    private sealed record Side(int Start, ShiftRows Rows);
}
