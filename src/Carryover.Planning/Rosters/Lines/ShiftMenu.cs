using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Lines;

/// <summary>The shifts that a site's people can be given, by the day on which they start.</summary>
internal sealed class ShiftMenu
{
    private readonly Timeline _timeline;
    private readonly List<ShiftOption>[] _byDay;

    public ShiftMenu(Timeline timeline, IEnumerable<ShiftOption> options)
    {
        _timeline = timeline;
        var byDay = options.OrderBy(option => option.Start).ToLookup(option => timeline.DayAt(option.Start));
        _byDay = [.. Enumerable.Range(0, timeline.Days).Select(day => byDay[day].ToList())];
    }

    public IEnumerable<ShiftOption> All => _byDay.SelectMany(day => day);

    public List<ShiftOption> On(int day) => _byDay[day];

    /// <summary>
    /// It counts as the menu's shift of the same times. Breaks that it lists stay where they are; if it lists none, it
    /// takes that shift's.
    /// </summary>
    public ShiftOption Pinned(ScheduledShift shift)
    {
        var pinned = ShiftOption.Of(shift);
        var alike = On(_timeline.DayAt(shift.StartMinute))
            .Where(option => (option.Start, option.End) == (pinned.Start, pinned.End))
            .OrderBy(option => option.Type != pinned.Type)
            .ThenBy(option => !option.Breaks.SequenceEqual(pinned.Breaks))
            .FirstOrDefault();
        if (alike is null)
        {
            return pinned;
        }

        return shift.Breaks.Length == 0 && alike.Type == pinned.Type
            ? alike
            : pinned with
            {
                CountedIn = alike.CountedIn,
            };
    }
}
