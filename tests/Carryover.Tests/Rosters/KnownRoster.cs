using Carryover.Core.Time;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Rosters;

/// <summary>
/// A made-up site whose people are drawn around a roster: each contract just allows the line that its person was given,
/// and the requirements are exactly what those lines cover.
/// </summary>
internal sealed record KnownRoster(RequirementsTask Task, ScheduledShift[][] Shifts, double Cost)
{
    private static readonly DateOnly Monday = new(2027, 1, 4);

    /// <summary>Seeds 0 to 49 have 5 to 100 people, more of them few than many.</summary>
    public static KnownRoster Of(int seed)
    {
        var random = new Random(seed);
        int size = (int)Math.Round(5 * Math.Pow(20, seed % 50 / 49.0));
        var timeline = new Timeline(Monday, 7, random.Next(3) == 0 ? 15 : 30);
        int opens = 60 * random.Next(6, 10);
        int closes = opens + (60 * random.Next(10, 16));
        ShiftType[] types =
        [
            new("full", 510) { EveryMinutes = 30, Breaks = [new(30, 180, 300)] },
            new("six", 360) { EveryMinutes = 30 },
            new("short", 240) { EveryMinutes = 30 },
        ];
        var settings = new SiteSettings { Shifts = types };
        var drawn = Enumerable.Range(0, size).Select(index => Draw($"P{index}")).ToList();
        bool[] open =
        [
            .. Enumerable
                .Range(0, timeline.Count)
                .Select(period => period * timeline.PeriodMinutes % 1440)
                .Select(minute => minute >= opens && minute < closes),
        ];
        int[] onDuty = Headcount.OnDuty(drawn.SelectMany(entry => entry.Shifts), timeline.PeriodMinutes, open);
        return new(
            new("known", settings, timeline, open, onDuty, [.. drawn.Select(entry => entry.Person)], seed),
            [.. drawn.Select(entry => entry.Shifts)],
            drawn.Sum(entry => entry.Shifts.Sum(shift => shift.PaidMinutes) * entry.Person.Wage!.Value / 60)
        );

        (Person Person, ScheduledShift[] Shifts) Draw(string name)
        {
            bool isFullTime = random.Next(2) == 0;
            int[] days =
            [
                .. Enumerable.Range(0, 7).OrderBy(_ => random.Next()).Take(isFullTime ? 5 : random.Next(2, 6)).Order(),
            ];
            List<ScheduledShift> shifts = [];
            foreach (int day in days)
            {
                var type = types[isFullTime ? 0 : random.Next(1, 3)];
                int rested = shifts.Count == 0 ? 0 : shifts[^1].EndMinute + 660;
                int start = Math.Max(
                    rested,
                    (day * 1440) + opens + (30 * random.Next(((closes - opens - type.LengthMinutes) / 30) + 1))
                );
                int lunch = start + 180 + (30 * random.Next(5));
                shifts.Add(
                    new(
                        type.Name,
                        start,
                        start + type.LengthMinutes,
                        isFullTime ? [new(lunch, lunch + 30)] : [],
                        1,
                        type.LengthMinutes - type.UnpaidMinutes
                    )
                );
            }

            int minutes = shifts.Sum(shift => shift.PaidMinutes);
            int[] starts = [.. shifts.Select(shift => shift.StartMinute % 1440)];
            var contract = new Contract
            {
                WeekMinutes = new(Math.Max(0, minutes - (240 * random.Next(3))), minutes + (120 * random.Next(3))),
                WeekDays = 5,
                Shifts = isFullTime
                    ? new Dictionary<string, int?> { ["full"] = null }
                    : new() { ["six"] = null, ["short"] = null },
                RestMinutes = 660,
                StartSpreadMinutes = random.Next(5) == 0 ? starts.Max() - starts.Min() : null,
            };
            var within = new OpenStretch(
                starts.Min(),
                shifts.Max(shift => (shift.StartMinute % 1440) + shift.EndMinute - shift.StartMinute)
            );
            var available = Enumerable
                .Range(0, 7)
                .ToDictionary(
                    day => Monday.AddDays(day).DayOfWeek,
                    day => days.Contains(day) || random.Next(2) == 0 ? new[] { within } : []
                );
            return (
                new(name, contract)
                {
                    Wage = 12 + random.Next(9),
                    Available = random.Next(3) == 0 ? new(available, null) : null,
                },
                [.. shifts]
            );
        }
    }
}
