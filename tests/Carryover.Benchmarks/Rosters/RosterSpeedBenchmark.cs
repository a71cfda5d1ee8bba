using MathNet.Numerics.Distributions;

namespace Carryover.Benchmarks.Rosters;

/// <summary>What people add to the time of a week's plan, at a made-up site whose demand suits its team.</summary>
internal static class RosterSpeedBenchmark
{
    private const int OpensAt = 7;
    private const int HoursOpen = 14;
    private const int HandleSeconds = 180;
    private const int WeeksOfHistory = 8;

    // What the team's contracts allow comfortably, off break.
    private const double HoursAPerson = 25;

    private const string Site = """
        history: history.csv
        defaults:
          wage: 15
          shifts:
            - {name: full, length: 8h30m, every: 30m, breaks: [{length: 30m, after: 3h-5h}]}
            - {name: long, length: 6h, every: 30m}
            - {name: short, length: 4h, every: 30m}

        """;

    private const string Team = """
        people: people.csv
        requests: requests.csv
        contracts:
          full: {week_hours: 32-40, week_days: 5, shifts: [full], rest: 11h, weekly_rest: 35h}
          part: {week_hours: 12-24, week_days: 5, shifts: [long, short], rest: 11h}

        """;

    private static readonly DateTime Monday = new(2027, 1, 4);

    private static readonly string[] PartTimeAvailability =
    [
        "",
        "07:00-15:00",
        "13:00-21:00",
        "{mon-fri: 09:00-17:00}",
        "{mon-fri: 15:00-21:00, sat-sun: 24h}",
    ];

    public static async Task Run()
    {
        var without = await Plan(people: 30, isRostered: false);
        var small = await Plan(people: 30, isRostered: true);
        var large = await Plan(people: 300, isRostered: true);
        Bound.AtMost("times as long with 30 people as without", small.Seconds / without.Seconds, 5);
        Bound.AtMost("times as long for 300 people as for 30", large.Seconds / small.Seconds, 15);
        Bound.AtMost("peak MB", Math.Max(small.PeakMegabytes, large.PeakMegabytes), 1000);
    }

    private static async Task<Measured> Plan(int people, bool isRostered)
    {
        using var scratch = new Scratch();
        File.WriteAllLines(scratch.At("history.csv"), History(people));
        File.WriteAllLines(scratch.At("people.csv"), People(people));
        File.WriteAllLines(scratch.At("requests.csv"), Requests(people));
        File.WriteAllText(scratch.At("plan.yaml"), isRostered ? Site + Team : Site);
        var run = await Measured.Run(scratch, Measured.Carryover, "plan", "--config", "plan.yaml");
        var summary = File.ReadLines(scratch.At("out/summary.csv")).Select(line => line.Split(',')).ToList();
        var own = summary[0].Zip(summary[1]).ToDictionary();
        Console.WriteLine(
            $"Demand for {people}, {(isRostered ? "with" : "without")} people: {run.Seconds:0.0} s, "
                + $"{run.CpuSeconds:0.0} CPU s, "
                + $"{run.PeakMegabytes:0} MB; {own["scheduled_hours"]} hours, {own["status"]}"
        );
        return run;
    }

    /// <summary>Quarter-hour counts with a hump at midday, leaving the spare staff that a queue needs.</summary>
    private static IEnumerable<string> History(int people)
    {
        const int PeriodsOpen = 4 * HoursOpen;
        double staff = people * HoursAPerson / (7 * HoursOpen);
        double perPeriod = ((0.9 * staff) - Math.Sqrt(staff)) * 900 / HandleSeconds;
        var random = new Random(1);
        yield return "timestamp,arrivals,handle_seconds";
        for (int day = -7 * WeeksOfHistory; day < 0; day++)
        {
            double volume = perPeriod * (0.95 + (0.1 * random.NextDouble()));
            for (int period = 0; period < PeriodsOpen; period++)
            {
                var start = Monday.AddDays(day).AddHours(OpensAt).AddMinutes(15 * period);
                double shape = 1 - (0.4 * Math.Cos(2 * Math.PI * period / PeriodsOpen));
                yield return $"{start:yyyy-MM-dd HH:mm},{Poisson.Sample(random, volume * shape)},{HandleSeconds}";
            }
        }
    }

    /// <summary>Two in five are full-timers.</summary>
    private static IEnumerable<string> People(int count)
    {
        var random = new Random(2);
        yield return "person,contract,wage,available";
        for (int person = 0; person < count; person++)
        {
            bool isFull = person % 5 < 2;
            string available = isFull ? "" : PartTimeAvailability[random.Next(PartTimeAvailability.Length)];
            yield return $"Person {person},{(isFull ? "full" : "part")},{13 + (random.Next(17) / 4.0)},\"{available}\"";
        }
    }

    /// <summary>Every third person would like some day off.</summary>
    private static IEnumerable<string> Requests(int people)
    {
        var random = new Random(3);
        yield return "person,date,shift,wants";
        for (int person = 0; person < people; person += 3)
        {
            yield return $"Person {person},{Monday.AddDays(random.Next(7)):yyyy-MM-dd},,no";
        }
    }
}
