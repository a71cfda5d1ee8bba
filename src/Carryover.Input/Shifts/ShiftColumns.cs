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

    public int Start { get; init; } = table.FirstOf(StartNames);

    public int End { get; init; } = table.FirstOf(EndNames);

    public int Date { get; } = table.FirstOf("date", "startdate", "shiftdate", "day");

    public int EndDate { get; } = table.FirstOf("enddate");

    public int Site { get; } = table.FirstOf(ColumnNames.ByRole[ColumnNames.Site]);

    public int Name { get; init; } = table.FirstOf("shift", "shiftname", "shifttype");

    public int Breaks { get; init; } = table.FirstOf("breaks", "break", "breakminutes", "breakmins", "mealbreakmins");

    public int Count { get; } = table.FirstOf("count", "people", "headcount");

    public int Person { get; } = table.FirstOf("person");

    public int PaidHours { get; init; } = table.FirstOf("paidhours", "paidhourseach");

    public static bool IsHeader(string[] cells) =>
        Array.Exists(cells, cell => StartNames.Contains(Table.Key(cell)))
        && Array.Exists(cells, cell => EndNames.Contains(Table.Key(cell)));

    public IEnumerable<string> Unused()
    {
        int[] used = [Start, End, Date, EndDate, Site, Name, Breaks, Count, Person, PaidHours];
        return table.Header.Where((name, column) => name.Length > 0 && !used.Contains(column));
    }
}
