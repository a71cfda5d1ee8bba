using Carryover.Planning.Rosters.Lines;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Search;

/// <summary>Lays out a site's needs in the order that <see cref="Demands"/> has them.</summary>
internal sealed class DemandsBuilder(RosterSite site, int slotMinutes)
{
    private readonly List<Need> _counts = [];

    /// <summary>A need that counts the people on some shifts.</summary>
    public void Count(IEnumerable<ShiftOption> shifts, Need need)
    {
        foreach (var shift in shifts)
        {
            shift.CountedIn.Add(_counts.Count);
        }

        _counts.Add(need);
    }

    /// <param name="onDuty">The people needed in each period; null if only skills are.</param>
    /// <param name="open">When a skill is needed, unless its need has times.</param>
    /// <param name="shortfallCost">Of one person missing from one slot.</param>
    /// <param name="typicalPrice">About what one person is worth to one need.</param>
    /// <param name="unnamed">Shifts that are worked whatever the roster, by nobody in it.</param>
    public Demands Build(
        int[]? onDuty,
        bool[] open,
        double shortfallCost,
        double typicalPrice,
        ScheduledShift[] unnamed
    )
    {
        var timeline = site.Timeline;
        string[] skills = [.. site.Settings.Needs.Select(need => need.Skill).Distinct()];
        int each = timeline.PeriodMinutes / slotMinutes;
        if (onDuty is null && skills.Length == 0)
        {
            return new([.. _counts], slotMinutes, each, Slots: 0, Skills: [], typicalPrice)
            {
                Given = new int[_counts.Count],
            };
        }

        bool[] everySlot = [.. Enumerable.Repeat(true, timeline.Count * each)];
        List<Need> needs = [.. _counts];
        List<int> given = [.. new int[_counts.Count]];
        AddLayer(onDuty ?? new int[timeline.Count], site.People);
        foreach (string skill in skills)
        {
            AddLayer(NeedOf(skill, open), site.People.Where(person => person.Skills.Contains(skill)));
        }

        return new([.. needs], slotMinutes, each, everySlot.Length, skills, typicalPrice) { Given = [.. given] };

        void AddLayer(int[] byPeriod, IEnumerable<Person> people)
        {
            needs.AddRange(
                byPeriod.SelectMany(staff => Enumerable.Repeat(new Need(staff, staff > 0 ? shortfallCost : 0), each))
            );
            var before = people.SelectMany(site.NightBefore);
            given.AddRange(Headcount.OnDuty([.. before, .. unnamed], slotMinutes, everySlot));
        }
    }

    private int[] NeedOf(string skill, bool[] open)
    {
        var staff = new int[open.Length];
        foreach (var need in site.Settings.Needs.Where(need => need.Skill == skill))
        {
            bool[] applies = need.When?.On(site.Timeline, site.Settings.Forecast) ?? open;
            staff = [.. staff.Zip(applies, (people, isOn) => isOn ? Math.Max(people, need.Staff) : people)];
        }

        return staff;
    }
}
