using Carryover.Core.Time;
using Carryover.Planning.Rosters;
using Carryover.Planning.Rosters.Checking;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Rosters;

/// <summary>A few people, each with a random choice of every rule, and three shifts a day to give them.</summary>
internal sealed class RandomSite(int seed, int days)
{
    private static readonly (string Name, int Start, int Length)[] Kinds =
    [
        ("early", 360, 360),
        ("late", 780, 480),
        ("night", 1320, 600),
    ];

    private readonly Random _random = new(seed);

    // The clocks in London go forward on the 28th.
    private readonly DateOnly _first = new DateOnly(2027, 3, 18).AddDays(seed % 11);

    public static GivenShiftsTask Of(int seed, int people, int days) => new RandomSite(seed, days).Draw(people);

    private GivenShiftsTask Draw(int count)
    {
        var settings = new SiteSettings
        {
            Forecast = new() { TimeZone = "Europe/London" },
            Shifts =
            [
                .. Kinds.Select(kind => new ShiftType(kind.Name, kind.Length)
                {
                    Start = new(kind.Start, kind.Start),
                    NeverFollowedBy = _random.Next(4) == 0 ? [Kinds[_random.Next(3)].Name] : [],
                }),
            ],
            WeekStarts = (DayOfWeek)_random.Next(7),
            SolverEffort = 0.0002,
        };
        var timeline = new Timeline(_first, days, 60, settings.Forecast.TimeZone);
        GivenShift[] shifts =
        [
            .. Enumerable
                .Range(0, days * 3)
                .Select(index => Shift(index / 3, index % 3) with { Count = _random.Next(3) }),
        ];
        Person[] people = [.. Enumerable.Range(0, count).Select(index => Person($"P{index}:"))];

        // Pinned shifts that break a rule are refused when they are read.
        var site = new RosterSite(timeline, settings, people, isFromAList: true);
        people = Array.ConvertAll(people, person =>
        {
            var pinned = person.Fixed.Where(shift => site.DayOf(shift) >= 0).ToArray();
            bool holds = RosterCheck
                .Of(site, person, [.. pinned.Select(site.Place)])
                .TrueForAll(breach => breach.IsOfALeast);
            return holds ? person : person with { Fixed = [.. person.Fixed.Except(pinned)] };
        });
        return new("random", settings, timeline, shifts, people, seed);
    }

    private WrittenTime At(int day, int minute) =>
        new(_first.AddDays(day).ToDateTime(TimeOnly.MinValue).AddMinutes(minute));

    private GivenShift Shift(int day, int kind) =>
        new(Kinds[kind].Name, At(day, Kinds[kind].Start), At(day, Kinds[kind].Start + Kinds[kind].Length), [], 1, null);

    private int? Maybe(int from, int to, int unit = 1) =>
        _random.Next(3) == 0 ? unit * _random.Next(from, to + 1) : null;

    private Person Person(string name)
    {
        var contract = new Contract
        {
            WeekMinutes = Maybe(0, 24, 60) is { } least ? new(least, least + (60 * _random.Next(6, 24))) : null,
            Minutes = Maybe(0, 3 * days, 60) is { } inAll ? new(inAll, inAll + (60 * _random.Next(6, 30))) : null,
            DayMinutes = Maybe(6, 10, 60),
            WeekDays = Maybe(2, 6),
            Shifts =
                _random.Next(3) == 0
                    ? Kinds.Where(_ => _random.Next(4) > 0).ToDictionary(kind => kind.Name, _ => Maybe(0, 4))
                    : null,
            DaysRunning = Maybe(0, 3) is { } run ? new(run, run + _random.Next(1, 4)) : null,
            DaysOffRunning = Maybe(1, 3),
            MaxWeekends = Maybe(0, 2),
            RestMinutes = Maybe(6, 30, 60),
            WeeklyRestMinutes = Maybe(20, 70, 60),
            StartSpreadMinutes = Maybe(0, 10, 60),
            Overtime = Maybe(6, 30, 60) is { } after ? new(after, 1.5) : null,
        };
        int off = _random.Next(days);
        int before = Maybe(1, 9) ?? 0;
        var fixedDays = Enumerable.Range(-before, before + days).Where(day => _random.Next(100) < (day < 0 ? 65 : 5));
        return new(name, contract)
        {
            Wage = _random.Next(10, 20),
            From = _random.Next(8) == 0 ? _first.AddDays(_random.Next(days)) : null,
            Until = _random.Next(8) == 0 ? _first.AddDays(_random.Next(days)) : null,
            Available =
                _random.Next(4) == 0
                    ? new(
                        Enum.GetValues<DayOfWeek>()
                            .ToDictionary(day => day, _ => new OpenStretch[] { new(360 * _random.Next(3), 1440) }),
                        null
                    )
                    : null,
            TimeOff = Maybe(4, 60, 60) is { } length ? [new(At(off, 0), At(off, length), _random.Next(2) * 8)] : [],
            Requests =
            [
                .. Enumerable
                    .Range(0, _random.Next(4))
                    .Select(_ => new ShiftRequest(
                        _first.AddDays(_random.Next(days)),
                        Maybe(0, 2) is { } kind ? Kinds[kind].Name : null,
                        _random.Next(2) == 0,
                        _random.Next(1, 4)
                    )),
            ],
            Fixed = [.. fixedDays.Select(day => Shift(day, _random.Next(3)))],
        };
    }
}
