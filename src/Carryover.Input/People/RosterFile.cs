using Carryover.Core.Text;
using Carryover.Input.Shifts;
using Carryover.Input.Tables;
using Carryover.Planning.Sites;

namespace Carryover.Input.People;

/// <summary>One person's shift, or an open one.</summary>
internal sealed record RosterRow(Mention Who, GivenShift Shift)
{
    public bool IsOpen => Who.Name.Length == 0;

    /// <summary>A warning, if there are any such rows.</summary>
    public static IEnumerable<string> LeftOut(List<RosterRow> rows, string which) =>
        rows.Take(1)
            .Select(first =>
                $"{first.Who.Line}: left out {Words.Count(rows.Count, "shift")} {which}, from this line on"
            );
}

/// <summary>Reads a list of shifts with a person on each: fixed shifts, or a roster to check.</summary>
internal static class RosterFile
{
    private const string Expected = "the columns person, start and end, as in a roster.csv";

    public static List<RosterRow> Read(InputFile file, ReadOptions options, List<string> warnings)
    {
        List<RosterRow> read = [];
        foreach (var table in PersonTable.In(file, options, Expected, IsOurs, warnings))
        {
            if (!ShiftColumns.IsHeader(table.Rows.Header))
            {
                throw table.Rows.MissingColumn("start or end", $"expected {Expected}");
            }

            var columns = new ShiftColumns(table.Rows);
            var shifts = new ShiftRows(table.Rows, columns, options) { KeepsOpenShifts = true };
            while (table.Next())
            {
                foreach (var shift in shifts.Read())
                {
                    var row = new RosterRow(table.Anybody(), shift);
                    if (!row.IsOpen && shift.Count != 1)
                    {
                        throw table.Rows.Expected(columns.Count, "1, since the row names a person");
                    }

                    read.Add(row);
                }
            }
        }

        return read;
    }

    private static bool IsOurs(string[] header) => ShiftColumns.IsHeader(header) && PersonTable.Has(header, "shift");
}
