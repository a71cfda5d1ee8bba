using System.IO.Compression;
using System.Security;
using System.Text.RegularExpressions;

namespace Carryover.Output;

/// <summary>
/// Writes plain sheets of text, numbers and dates. The libraries for this stamp a workbook with the time and with random
/// ids, and ours has to be the same bytes on every run. Text is stored as text, so it is never taken for a formula.
/// </summary>
internal static partial class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Package = "http://schemas.openxmlformats.org/package/2006",
        Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
        ContentType = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    private const int LongestText = 32_000;

    // By style number: plain, heading, heading time, day, day and time, percent.
    private static readonly (string Format, int Font)[] Styles =
    [
        ("General", 0),
        ("General", 1),
        ("hh:mm", 1),
        ("ddd yyyy-mm-dd", 0),
        ("ddd yyyy-mm-dd hh:mm", 0),
        ("0.0%", 0),
    ];

    public readonly record struct Share(double Value);

    public sealed record Sheet(string Name, object[] Header, int[] Widths, IEnumerable<object?[]> Rows);

    public static void Write(Stream stream, Sheet[] sheets)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
        Add(
            "[Content_Types].xml",
            [
                $"<Types xmlns='{Package}/content-types'><Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>",
                $"<Override PartName='/xl/workbook.xml' ContentType='{ContentType}.sheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='{ContentType}.styles+xml'/>",
                Each(number =>
                    $"<Override PartName='/xl/worksheets/sheet{number}.xml' ContentType='{ContentType}.worksheet+xml'/>"
                ),
                "</Types>",
            ]
        );
        Add(
            "_rels/.rels",
            [
                $"<Relationships xmlns='{Package}/relationships'><Relationship Id='book' Type='{Relations}/officeDocument' Target='xl/workbook.xml'/></Relationships>",
            ]
        );
        Add(
            "xl/workbook.xml",
            [
                $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>",
                Each(number => $"<sheet name='{sheets[number - 1].Name}' sheetId='{number}' r:id='rId{number}'/>"),
                "</sheets></workbook>",
            ]
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            [
                $"<Relationships xmlns='{Package}/relationships'><Relationship Id='styles' Type='{Relations}/styles' Target='styles.xml'/>",
                Each(number =>
                    $"<Relationship Id='rId{number}' Type='{Relations}/worksheet' Target='worksheets/sheet{number}.xml'/>"
                ),
                "</Relationships>",
            ]
        );
        Add(
            "xl/styles.xml",
            [
                $"<styleSheet xmlns='{Main}'><numFmts>",
                .. Styles
                    .Index()
                    .Skip(2)
                    .Select(style => $"<numFmt numFmtId='{164 + style.Index}' formatCode='{style.Item.Format}'/>"),
                "</numFmts><fonts><font><sz val='11'/><name val='Calibri'/></font><font><b/><sz val='11'/><name val='Calibri'/></font></fonts>",
                "<fills><fill><patternFill patternType='none'/></fill><fill><patternFill patternType='gray125'/></fill></fills><borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs>",
                .. Styles.Select(
                    (style, index) =>
                        $"<xf numFmtId='{(index < 2 ? 0 : 164 + index)}' fontId='{style.Font}' xfId='0' applyNumberFormat='1' applyFont='1'/>"
                ),
                "</cellXfs><cellStyles><cellStyle name='Normal' xfId='0' builtinId='0'/></cellStyles></styleSheet>",
            ]
        );
        foreach (var (index, sheet) in sheets.Index())
        {
            Add($"xl/worksheets/sheet{index + 1}.xml", Xml(sheet));
        }

        void Add(string name, IEnumerable<string> parts)
        {
            var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
            entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using var writer = new StreamWriter(entry.Open());
            foreach (string part in parts.Prepend("<?xml version='1.0' encoding='UTF-8' standalone='yes'?>"))
            {
                writer.Write(part);
            }
        }
    }

    private static IEnumerable<string> Xml(Sheet sheet)
    {
        string[] letters = [.. sheet.Widths.Select((_, column) => Letters(column))];
        return sheet
            .Rows.Prepend(sheet.Header)
            .Select(
                (row, index) =>
                    $"<row r='{index + 1}'>{string.Concat(row.Select((value, column) => Cell(value, $"{letters[column]}{index + 1}", isHeader: index == 0)))}</row>"
            )
            .Prepend(
                $"<worksheet xmlns='{Main}'><sheetViews><sheetView workbookViewId='0'><pane xSplit='1' ySplit='1' topLeftCell='B2' activePane='bottomRight' state='frozen'/></sheetView></sheetViews><cols>"
                    + $"{string.Concat(sheet.Widths.Select((width, column) => $"<col min='{column + 1}' max='{column + 1}' width='{width}' customWidth='1'/>"))}</cols><sheetData>"
            )
            .Append("</sheetData></worksheet>");

        static string Letters(int column) =>
            (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
    }

    private static string Cell(object? value, string at, bool isHeader) =>
        value switch
        {
            null or "" => "",
            string text =>
                $"<c r='{at}' s='{(isHeader ? 1 : 0)}' t='inlineStr'><is><t xml:space='preserve'>{SecurityElement.Escape(NotXml().Replace(text[..Math.Min(text.Length, LongestText)], match => $"_x{(int)match.Value[0]:X4}_"))}</t></is></c>",
            TimeOnly time => $"<c r='{at}' s='2'><v>{time.ToTimeSpan().TotalDays}</v></c>",
            DateOnly date => $"<c r='{at}' s='3'><v>{date.ToDateTime(TimeOnly.MinValue).ToOADate()}</v></c>",
            DateTime time => $"<c r='{at}' s='4'><v>{time.ToOADate()}</v></c>",
            Share share => $"<c r='{at}' s='5'><v>{share.Value}</v></c>",
            _ => $"<c r='{at}'><v>{value}</v></c>",
        };

    /// <summary>What XML cannot hold, and text that would be mistaken for the workbook's way of writing it.</summary>
    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex NotXml();
}
