using Carryover.Input.History;

namespace Carryover.Tests.Files;

/// <summary>Columns that do not matter, under any names and in any order, never change what a file means.</summary>
public sealed class ColumnPropertyTests(ITestOutputHelper output) : HistoryCase
{
    private static readonly string[] Sites = ["Quay", "Mall", "Park"];
    private static readonly string[] Skies = ["fair", "dull", "wet"];

    private sealed record Visit(int Number, int Site, DateTime Time, int Figure);

    private sealed record Column(string Role, string Name, string[] Values);

    [Fact]
    public void The_result_is_the_clean_files_or_a_refusal_that_lists_the_right_column()
    {
        int unaided = 0;
        const int Files = 300;
        for (int seed = 0; seed < Files; seed++)
        {
            var random = new Random(seed);
            bool isLog = seed % 3 == 0;
            int sites = random.Next(1, 4);
            var visits = Visits(random, sites, isLog);
            List<Column> clean =
            [
                Of("timestamp", "timestamp", visit => $"{visit.Time:yyyy-MM-dd HH:mm:ss}"),
                Of(isLog ? "handle_seconds" : "arrivals", null, visit => $"{visit.Figure}"),
                .. sites > 1 ? [Of("site", null, visit => Sites[visit.Site])] : Array.Empty<Column>(),
            ];
            Column[] irrelevant =
            [
                Of("", "Temperature", visit => $"{random.Next(-3, 12) + (visit.Time.Hour / 2)}"),
                Of("", "Humidity (%)", _ => $"{random.Next(30, 95)}"),
                Of("", "Wind speed", _ => $"{random.NextDouble() * 9:0.0}"),
                Of("", "Weather", _ => Skies[random.Next(3)]),
                Of("", "Year", visit => $"{visit.Time.Year}"),
                Of("", "Month", visit => $"{visit.Time.Month}"),
                Of("", "Day", visit => $"{visit.Time.Day}"),
                Of("", "Hour", visit => $"{visit.Time.Hour}"),
                Of("", "Weekday", visit => $"{visit.Time.DayOfWeek}"),
                Of("", "Week", visit => $"{System.Globalization.ISOWeek.GetWeekOfYear(visit.Time)}"),
                Of("", "Date", visit => $"{visit.Time:yyyy-MM-dd}"),
                Of("", "RowId", visit => $"{45_000 + visit.Number}"),
                Of("", "UUID", _ => $"r{random.Next():x8}"),
                Of("", "SensorId", visit => $"{17 + visit.Site}"),
                Of("", "Latitude", visit => $"{50.12345 + visit.Site:0.00000}"),
                Of("", "Coordinates", _ => $"\"({50 + random.NextDouble():0.00000}, -3.05671)\""),
            ];
            var added = irrelevant.Where(_ => random.Next(4) == 0).ToList();

            // A third of the files keep the names of what was added.
            bool keepsNames = random.Next(3) == 0;
            Column[] twin =
            [
                .. clean.Select(Renamed),
                .. added.Select(column => keepsNames ? column : Renamed(column)),
            ];
            random.Shuffle(twin);
            var expected = Meaning("", Box.Write("clean.csv", Csv(clean)));
            var (actual, answers) = ReadAnswering(twin);
            Assert.True(
                expected.SequenceEqual(actual),
                $"seed {seed}: {Csv(twin)[..300]}\n{string.Join('\n', Warnings)}"
            );
            unaided += answers == 0 ? 1 : 0;

            Column Of(string role, string name, Func<Visit, string> value) =>
                new(role, name ?? role, [.. visits.Select(value)]);

            Column Renamed(Column column) => column with { Name = "x" + random.GetString("bcdfgklmnpqrs", 6) };
        }

        // Refusing everything would pass the rest.
        output.WriteLine($"{unaided} of {Files} were read unaided");
        Assert.InRange(unaided, Files / 5, Files);
    }

    private static string Csv(IReadOnlyList<Column> columns) =>
        string.Join(
            '\n',
            columns[0]
                .Values.Select((_, row) => string.Join(',', columns.Select(column => column.Values[row])))
                .Prepend(string.Join(',', columns.Select(column => column.Name)))
        );

    private static List<Visit> Visits(Random random, int sites, bool isLog)
    {
        var start = new DateTime(2027, 1, 4).AddDays(random.Next(300));
        int step = random.Next(2) == 0 ? 30 : 60;
        int most = random.Next(2) == 0 ? 12 : 400;
        var visits =
            from day in Enumerable.Range(0, 5)
            from period in Enumerable.Range(0, 10)
            from site in Enumerable.Range(0, sites)
            let time = start.AddDays(day).AddHours(8).AddMinutes(period * step)
            select new Visit(0, site, isLog ? time.AddSeconds(random.Next(1, 1800)) : time, random.Next(2, most));
        var ordered = random.Next(2) == 0 ? visits : visits.OrderBy(visit => visit.Site);
        return [.. ordered.Select((visit, number) => visit with { Number = number })];
    }

    /// <summary>Answers each refusal as somebody who knows the file would.</summary>
    private (List<string> Meaning, int Answers) ReadAnswering(Column[] columns)
    {
        string path = Box.Write("twin.csv", Csv(columns));
        Dictionary<string, string> answers = [];
        while (true)
        {
            try
            {
                string map = string.Join(", ", answers.Select(answer => $"{answer.Key}: {answer.Value}"));
                return (Meaning($"columns: {{{map}}}", path), answers.Count);
            }
            catch (ColumnDoubt doubt)
            {
                string right = Array.Find(columns, column => column.Role == doubt.Role)?.Name;
                Assert.True(
                    doubt.Message.Contains(right is null ? "none" : $"'{right}'"),
                    $"{right}: {doubt.Message}\n{Csv(columns)[..300]}"
                );
                answers.Add(doubt.Role, right ?? "none");
            }
        }
    }
}
