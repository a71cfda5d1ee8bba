using System.Text.RegularExpressions;

namespace Carryover.Input.Sources;

/// <summary>What a cell's number stands for, which only its format shows.</summary>
internal enum NumberFormat
{
    Plain,
    DateOrTime,
    Elapsed,
}

/// <summary>Reads the number formats of an xlsx workbook.</summary>
internal static partial class XlsxStyles
{
    /// <summary>By the number of the style, as cells give it.</summary>
    public static List<NumberFormat> In(XlsxBook book)
    {
        Dictionary<int, NumberFormat> own = [];
        List<int> formatIds = [];
        string section = "";
        foreach (var element in book.ElementsOf("xl/styles.xml"))
        {
            if (element.Depth == 1)
            {
                section = element.LocalName;
            }
            else if (int.TryParse(element.GetAttribute("numFmtId") ?? "0", out int id))
            {
                if (section == "numFmts" && element.LocalName == "numFmt")
                {
                    own[id] = OfCode(element.GetAttribute("formatCode") ?? "");
                }
                else if (section == "cellXfs" && element.LocalName == "xf")
                {
                    formatIds.Add(id);
                }
            }
        }

        return formatIds.ConvertAll(id => own.GetValueOrDefault(id, BuiltIn(id)));
    }

    private static NumberFormat BuiltIn(int id) =>
        id switch
        {
            46 or 79 => NumberFormat.Elapsed,
            (>= 14 and <= 22) or 45 or 47 => NumberFormat.DateOrTime,

            // East Asian and Thai editions have more.
            (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => NumberFormat.DateOrTime,
            _ => NumberFormat.Plain,
        };

    private static NumberFormat OfCode(string code)
    {
        string forPositives = Decoration().Replace(code, "").Split(';')[0];
        if (forPositives.Contains('[', StringComparison.Ordinal))
        {
            return NumberFormat.Elapsed;
        }

        return DatePart().IsMatch(forPositives) && !Digit().IsMatch(forPositives)
            ? NumberFormat.DateOrTime
            : NumberFormat.Plain;
    }

    // Literal text, padding, and colours, conditions and locales in brackets; but not the [h] of elapsed time.
    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[(?!(h+|m+|s+)\])[^\[\]]*\]|General", RegexOptions.IgnoreCase)]
    private static partial Regex Decoration();

    [GeneratedRegex("[ymdhs]", RegexOptions.IgnoreCase)]
    private static partial Regex DatePart();

    // Zeros after the decimal mark may be fractions of a second.
    [GeneratedRegex("[#?]|(?<![.,0])0")]
    private static partial Regex Digit();
}
