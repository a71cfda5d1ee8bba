using Carryover.Input.History;
using Carryover.Input.Tables;

namespace Carryover.Input.Shifts;

/// <summary>Where a list of shifts keeps each thing; -1 where it has none.</summary>
internal sealed class ShiftColumns(Table table)
{
    private static readonly string[] StartNames =
    [
        "start",
        "starttime",
        "shiftstart",
        "from",
        "begin",
        "in",
        "clockin",
    ];
    private static readonly string[] EndNames =
    [
        "end",
        "endtime",
        "shiftend",
        "to",
        "until",
        "finish",
        "out",
        "clockout",
    ];

    public int Start { get; } = First(table, StartNames);

    public int End { get; } = First(table, EndNames);

    public int Date { get; } = First(table, "date", "startdate", "shiftdate", "day");

    public int EndDate { get; } = First(table, "enddate");

    public int Site { get; } = First(table, ColumnNames.ByRole[ColumnNames.Site]);

    public int Name { get; } = First(table, "shift", "shiftname", "shifttype");

    public int Breaks { get; } = First(table, "breaks", "break", "breakminutes", "breakmins", "mealbreakmins");

    public int Count { get; } = First(table, "count", "people", "headcount");

    public int Person { get; } = First(table, "person");

    public int PaidHours { get; } = First(table, "paidhours", "paidhourseach");

    public static bool IsHeader(string[] cells) =>
        Array.Exists(cells, cell => StartNames.Contains(Table.Key(cell)))
        && Array.Exists(cells, cell => EndNames.Contains(Table.Key(cell)));

    public IEnumerable<string> Unused()
    {
        int[] used = [Start, End, Date, EndDate, Site, Name, Breaks, Count, Person, PaidHours];
        return table.Header.Where((name, column) => name.Length > 0 && !used.Contains(column));
    }

    private static int First(Table table, params string[] names) =>
        names.Select(table.IndexOf).FirstOrDefault(column => column >= 0, -1);
}
