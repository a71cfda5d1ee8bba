using Carryover.Input.Settings;
using Carryover.Input.Tables;
using Carryover.Planning.Rosters;

namespace Carryover.Input.People;

/// <summary>Reads wishes to work, or not to work.</summary>
internal static class RequestsFile
{
    private const string Expected = "the columns person, date and wants, and perhaps site, shift and weight";

    private static readonly string[] Yes = ["yes", "y", "true", "1"];
    private static readonly string[] No = ["no", "n", "false", "0"];

    public static IEnumerable<(Mention Who, ShiftRequest Request)> Read(
        InputFile file,
        ReadOptions options,
        List<string> warnings
    )
    {
        foreach (var table in PersonTable.In(file, options, Expected, IsOurs, warnings))
        {
            var rows = table.Rows;
            int date = Required(rows, "date");
            int wants = Required(rows, "wants");
            int shift = rows.IndexOf("shift");
            int weight = rows.IndexOf("weight");
            warnings.AddRange(table.Unused([date, wants, shift, weight], "shift", "weight"));
            var dates = new StampReader(rows, date, -1, options);
            var numbers = new NumberReader(rows, [weight], options);
            while (table.Next())
            {
                if (!dates.TryRead(out var stamp))
                {
                    continue;
                }

                double given = numbers.Number(weight, RosterSetting.MostWeight);
                var request = new ShiftRequest(
                    DateOnly.FromDateTime(stamp.Written),
                    rows[shift].IsEmpty ? null : table.Text(shift),
                    Wants(rows, wants),
                    double.IsNaN(given) ? 1 : given
                );
                yield return (table.Somebody(), request);
            }
        }
    }

    private static bool IsOurs(string[] header) => PersonTable.Has(header, "wants");

    private static int Required(Table rows, string name) =>
        rows.IndexOf(name) is >= 0 and var column ? column : throw rows.MissingColumn(name, $"expected {Expected}");

    private static bool Wants(Table rows, int column)
    {
        string answer = rows[column].ToString().ToLowerInvariant();
        if (!Yes.Contains(answer) && !No.Contains(answer))
        {
            throw rows.Expected(column, "yes or no");
        }

        return Yes.Contains(answer);
    }
}
