using Carryover.Core.Statistics;
using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>
/// Lets two people trade their shifts of some days, which leaves the staffing as it is. A trade is kept if it saves
/// something, or costs the same and makes their lines easier to work.
/// </summary>
internal sealed class Swaps(Team team, Work work, StreamKey key)
{
    private const int TriesForEachPersonAndDay = 600;
    private const int LongestTradeDays = 7;
    private const double MostWork = 10 * Work.Second;
    private const double WorkOfADay = 60;

    // What makes a line hard to work, in hours by which a start is later than the day before.
    private const double StrainOfAnEarlierHour = 2;
    private const double StrainOfAnHourAfterDaysOff = 0.3;
    private const double StrainOfARun = 3;
    private const double StrainOfSquaredShiftsAWeek = 0.5;
    private const double StrainOfSquaredWeekendDays = 1;

    private readonly Dictionary<ShiftOption, int>[] _choiceOf = Array.ConvertAll(team.Members, member =>
        ChoicesOf(member.Worker)
    );
    private readonly int[] _firstChoices = new int[team.Lines[0].Choices.Length];
    private readonly int[] _secondChoices = new int[team.Lines[0].Choices.Length];
    private RandomStream _random = new(key);

    /// <summary>Only people of one pace trade, so that a roster still gives the service that it was found to.</summary>
    public bool KeepsPaces { get; init; }

    public void Run()
    {
        if (team.Size < 2)
        {
            return;
        }

        int days = team.Members[0].Worker.Days;
        double tries = Math.Min((double)TriesForEachPersonAndDay * team.Size * days, MostWork / (WorkOfADay * days));
        for (int tried = 0; tried < tries; tried++)
        {
            int one = Below(team.Size);
            int other = (one + 1 + Below(team.Size - 1)) % team.Size;
            int first = Below(days);
            int length = 1 + Below(1 + Below(LongestTradeDays));
            int[] traded = [.. Enumerable.Range(first, Math.Min(length, days - first))];

            // Two days apart from each other let people with fixed hours trade a day on for a day off.
            int further = Math.Clamp(first + Below((2 * LongestTradeDays) - 1) - LongestTradeDays + 1, 0, days - 1);
            Try(one, other, tried % 2 == 0 ? traded : [first, further]);
            work.Add(WorkOfADay * days);
        }
    }

    private static Dictionary<ShiftOption, int> ChoicesOf(Worker worker) =>
        worker
            .Offers.SelectMany(offers => offers.Index())
            .ToDictionary<(int Index, Offer Item), ShiftOption, int>(
                offer => offer.Item.Option,
                offer => offer.Index,
                ReferenceEqualityComparer.Instance
            );

    private static double Strain(Worker worker, int[] choices)
    {
        double strain = 0;
        int shifts = 0;
        int weekendDays = 0;
        int? lastStart = null;
        for (int day = 0; day < choices.Length; day++)
        {
            if (choices[day] == Line.Off)
            {
                continue;
            }

            int start = worker.Offers[day][choices[day]].StartOfDay;
            double later = (start - (lastStart ?? start)) / 60.0;
            bool continuesRun = day > 0 && choices[day - 1] != Line.Off;
            strain += continuesRun
                ? Math.Max(later, -later * StrainOfAnEarlierHour)
                : StrainOfARun + (Math.Abs(later) * StrainOfAnHourAfterDaysOff);
            weekendDays += worker.Site.Timeline.FirstDay.AddDays(day).DayOfWeek
                is DayOfWeek.Saturday
                    or DayOfWeek.Sunday
                ? 1
                : 0;
            shifts++;
            lastStart = start;
        }

        double uneven =
            (StrainOfSquaredShiftsAWeek * shifts * shifts) + (StrainOfSquaredWeekendDays * weekendDays * weekendDays);
        return strain + (uneven * RosterWeek.Days / Math.Max(RosterWeek.Days, choices.Length));
    }

    private int Below(int count) => (int)(_random.NextUniform() * count);

    private void Try(int one, int other, int[] days)
    {
        if (KeepsPaces && team.Members[one].Worker.Person.Pace != team.Members[other].Worker.Person.Pace)
        {
            return;
        }

        if (
            CostOfTaking(one, other, days, _firstChoices) is not { } firstCost
            || CostOfTaking(other, one, days, _secondChoices) is not { } secondCost
        )
        {
            return;
        }

        var (oldFirst, oldSecond) = (team.Lines[one], team.Lines[other]);
        double before = oldFirst.Cost + oldSecond.Cost;
        double after = firstCost + secondCost;
        if (
            Descent.IsLower(before, after)
            || (
                !Descent.IsLower(after, before)
                && StrainOf(_firstChoices, _secondChoices) > StrainOf(oldFirst.Choices, oldSecond.Choices)
            )
        )
        {
            return;
        }

        var first = new Line([.. _firstChoices], firstCost) { BreakStarts = BreaksTaken(oldFirst, oldSecond, days) };
        var second = new Line([.. _secondChoices], secondCost) { BreakStarts = BreaksTaken(oldSecond, oldFirst, days) };
        bool skillsDiffer = !team.LayersOf(one).AsSpan().SequenceEqual(team.LayersOf(other));
        double faults = skillsDiffer ? team.CostOfFaults() : 0;
        team.Replace(one, first);
        team.Replace(other, second);
        if (skillsDiffer && Descent.IsLower(faults, team.CostOfFaults()))
        {
            team.Replace(one, oldFirst);
            team.Replace(other, oldSecond);
        }

        double StrainOf(int[] ofOne, int[] ofOther) =>
            Strain(team.Members[one].Worker, ofOne) + Strain(team.Members[other].Worker, ofOther);
    }

    /// <summary>
    /// Fills in one person's line with another's shifts on some days. Null if that is no change, or their rules forbid
    /// it.
    /// </summary>
    private double? CostOfTaking(int taker, int giver, int[] days, int[] choices)
    {
        int[] given = team.Lines[giver].Choices;
        int[] own = team.Lines[taker].Choices;
        own.CopyTo(choices, 0);
        foreach (int day in days)
        {
            choices[day] = Line.Off;
            if (
                given[day] != Line.Off
                && !_choiceOf[taker]
                    .TryGetValue(team.Members[giver].Worker.Offers[day][given[day]].Option, out choices[day])
            )
            {
                return null;
            }
        }

        double cost = own.AsSpan().SequenceEqual(choices)
            ? double.PositiveInfinity
            : team.Members[taker].Finder.Walk.CostOf(choices);
        return double.IsFinite(cost) ? cost : null;
    }

    private static int[][] BreaksTaken(Line own, Line given, int[] days) =>
        [.. own.BreakStarts.Select((starts, day) => days.Contains(day) ? given.BreakStarts[day] : starts)];
}
