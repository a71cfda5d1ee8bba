namespace Carryover.Server.Pages.Forms;

/// <summary>The fields that settle what a history leaves open.</summary>
internal static class ReadingFields
{
    private const string AsShown = "as the file shows";

    public static readonly FieldGroup Group = new(
        "reading",
        "How to read the history",
        "Only if it is misread",
        Choice(
            "date_order",
            "Order of dates",
            ("day-first", "day first"),
            ("month-first", "month first"),
            ("year-first", "year first")
        ),
        Choice("decimal", "Decimal mark", ("point", "point"), ("comma", "comma")),
        Choice(
            "durations",
            "Unit of durations",
            ("s", "seconds"),
            ("ms", "milliseconds"),
            ("mm:ss", "minutes:seconds"),
            ("h:mm", "hours:minutes")
        ),
        Choice(
            "layout",
            "Each row is",
            ("log", "one customer"),
            ("counts", "one interval"),
            ("site-columns", "an interval, with a column a site"),
            ("period-columns", "a day, with a column an interval")
        ),
        Choice("stamps", "Each time marks", ("start", "an interval's start"), ("end", "an interval's end")),
        Choice("absent_rows", "Missing rows mean", ("zero", "nobody came"), ("missing", "a gap in the data")),
        Choice("duplicates", "Repeated rows", ("first", "keep the first"), ("add", "add them up")),
        Choice(
            "site_from",
            "Sites are named by",
            ("file", "the files"),
            ("sheet", "the sheets"),
            ("none", "nothing: one site")
        ),
        new("sheet", "Sheets to read", "By name, with commas between", "all with times"),
        new("year", "Year of the first row", "If the dates have none"),
        new("encoding", "Character set", "If letters look wrong, such as windows-1251")
    );

    private static FormField Choice(string name, string label, params (string, string)[] choices) =>
        new FormField(name, label, Usual: AsShown).Among(choices);
}
