namespace Carryover.Benchmarks.Rosters;

internal sealed record InstanceShift(string Name, int Minutes, string[] NotFollowedBy);

internal sealed record Employee(
    string Name,
    Dictionary<string, int> MostOfEachShift,
    int MostMinutes,
    int LeastMinutes,
    int MostDaysRunning,
    int LeastDaysRunning,
    int LeastDaysOffRunning,
    int MostWeekends
);

internal sealed record Wish(string Employee, int Day, string Shift, int Weight, bool IsToWork);

internal sealed record Cover(int Day, string Shift, int People, int UnderWeight, int OverWeight);

/// <summary>A problem in the text format of Curtois and Qu's shift scheduling benchmark. Day 0 is a Monday.</summary>
internal sealed record Instance(
    int Days,
    InstanceShift[] Shifts,
    Employee[] Staff,
    ILookup<string, int> DaysOff,
    Wish[] Wishes,
    Cover[] Covers
)
{
    private const string SectionPrefix = "SECTION_";
    private const int Saturday = 5;

    public static Instance Read(string path)
    {
        var rows = Rows(path).ToLookup(row => row.Section, row => row.Cells);
        return new(
            int.Parse(rows["HORIZON"].Single()[0]),
            [.. rows["SHIFTS"].Select(row => new InstanceShift(row[0], int.Parse(row[1]), Items(row[2])))],
            [.. rows["STAFF"].Select(EmployeeOf)],
            rows["DAYS_OFF"]
                .SelectMany(row => row.Skip(1).Where(day => day.Length > 0), (row, day) => (Name: row[0], Day: day))
                .ToLookup(off => off.Name, off => int.Parse(off.Day)),
            [
                .. rows["SHIFT_ON_REQUESTS"].Select(row => WishOf(row, isToWork: true)),
                .. rows["SHIFT_OFF_REQUESTS"].Select(row => WishOf(row, isToWork: false)),
            ],
            [.. rows["COVER"].Select(CoverOf)]
        );
    }

    /// <summary>The days of each weekend.</summary>
    public IEnumerable<int[]> Weekends() =>
        Enumerable.Range(0, Days).Chunk(7).Where(week => week.Length > Saturday).Select(week => week[Saturday..]);

    private static IEnumerable<(string Section, string[] Cells)> Rows(string path)
    {
        string section = "";
        foreach (string line in File.ReadLines(path).Select(line => line.Trim()))
        {
            if (line.StartsWith(SectionPrefix, StringComparison.Ordinal))
            {
                section = line[SectionPrefix.Length..];
            }
            else if (line.Length > 0 && line[0] != '#')
            {
                yield return (section, line.Split(',', StringSplitOptions.TrimEntries));
            }
        }
    }

    private static string[] Items(string cell) => cell.Split('|', StringSplitOptions.RemoveEmptyEntries);

    private static Employee EmployeeOf(string[] row) =>
        new(
            row[0],
            Items(row[1]).Select(item => item.Split('=')).ToDictionary(pair => pair[0], pair => int.Parse(pair[1])),
            MostMinutes: int.Parse(row[2]),
            LeastMinutes: int.Parse(row[3]),
            MostDaysRunning: int.Parse(row[4]),
            LeastDaysRunning: int.Parse(row[5]),
            LeastDaysOffRunning: int.Parse(row[6]),
            MostWeekends: int.Parse(row[7])
        );

    private static Wish WishOf(string[] row, bool isToWork) =>
        new(row[0], int.Parse(row[1]), row[2], int.Parse(row[3]), isToWork);

    private static Cover CoverOf(string[] row) =>
        new(int.Parse(row[0]), row[1], int.Parse(row[2]), int.Parse(row[3]), int.Parse(row[4]));
}
