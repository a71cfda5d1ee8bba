using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;
using System.Text.RegularExpressions;
using Carryover.Core;

namespace Carryover.Output;

/// <summary>
/// Writes plain sheets of text, numbers and dates, ready to filter and print. The libraries for this stamp a workbook
/// with the time and with random ids, and ours has to be the same bytes on every run. Text is stored as text, so it is
/// never taken for a formula.
/// </summary>
internal static partial class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string ContentType = "application/vnd.openxmlformats-officedocument.spreadsheetml";
    private const int LongestText = 32_000;

    // Their text stays below the size at which .NET keeps a string on its heap for large objects.
    private const int CellsInABatch = 500;

    // Lower numbers are the formats that are built in.
    private const int FirstOwnFormat = 164;

    // Characters across a printed page, on its side and upright, before the print gets too small to read.
    private const int WidthOfAPage = 220;
    private const int WidthOfAnUprightPage = 100;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly (string? Format, bool IsBold)[] Styles =
    [
        (null, false),
        (null, true),
        ("hh:mm", true),
        ("ddd yyyy-mm-dd", false),
        ("ddd yyyy-mm-dd hh:mm", false),
        ("0.0%", false),
    ];

    private enum Style
    {
        Plain,
        Heading,
        HeadingTime,
        Day,
        DayAndTime,
        Percent,
    }

    public static void Write(Stream stream, NamedSheet[] sheets)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        List<int> numbers = [.. Enumerable.Range(1, sheets.Length)];
        Add(
            zip,
            "[Content_Types].xml",
            [
                $"<Types xmlns='{Package}/content-types'>",
                "<Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>",
                Part("workbook", "sheet.main"),
                Part("styles", "styles"),
                .. numbers.Select(number => Part($"worksheets/sheet{number}", "worksheet")),
                "</Types>",
            ]
        );
        Add(zip, "_rels/.rels", Relationships([Relationship("book", "officeDocument", "xl/workbook.xml")]));
        Add(
            zip,
            "xl/_rels/workbook.xml.rels",
            Relationships([
                Relationship("styles", "styles", "styles.xml"),
                .. numbers.Select(number => Relationship($"rId{number}", "worksheet", $"worksheets/sheet{number}.xml")),
            ])
        );
        Add(zip, "xl/styles.xml", StyleSheet(hasPages: sheets.OfType<PagedSheet>().Any()));
        List<string> names = [];
        foreach (var (index, sheet) in sheets.Index())
        {
            var parts = sheet is Sheet table
                ? Worksheet(table, lastRow => names.AddRange(Names(table, index, lastRow)))
                : Worksheet((PagedSheet)sheet);
            Add(zip, $"xl/worksheets/sheet{index + 1}.xml", parts);
        }

        Add(
            zip,
            "xl/workbook.xml",
            [
                $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>",
                .. numbers.Select(number =>
                    $"<sheet name='{sheets[number - 1].Name}' sheetId='{number}' r:id='rId{number}'/>"
                ),
                "</sheets><definedNames>",
                .. names,
                "</definedNames></workbook>",
            ]
        );
    }

    private static void Add(ZipArchive zip, string name, IEnumerable<string> parts)
    {
        using var writer = zip.CreateText(name);
        foreach (string part in parts.Prepend("<?xml version='1.0' encoding='UTF-8' standalone='yes'?>"))
        {
            writer.Write(part);
        }
    }

    private static string Part(string name, string type) =>
        $"<Override PartName='/xl/{name}.xml' ContentType='{ContentType}.{type}+xml'/>";

    private static string Relationship(string id, string type, string target) =>
        $"<Relationship Id='{id}' Type='{Relations}/{type}' Target='{target}'/>";

    private static string[] Relationships(string[] each) =>
        [$"<Relationships xmlns='{Package}/relationships'>", .. each, "</Relationships>"];

    /// <summary>The range that is filtered, and the headings that each printed page repeats.</summary>
    private static string[] Names(Sheet sheet, int index, int lastRow)
    {
        string leading = sheet.LeadingColumns is { } count ? $"{sheet.Name}!$A:${Letters(count - 1)}," : "";
        return
        [
            $"<definedName name='_xlnm._FilterDatabase' localSheetId='{index}' hidden='1'>",
            $"{sheet.Name}!$A$1:${LastFiltered(sheet)}${lastRow}</definedName>",
            $"<definedName name='_xlnm.Print_Titles' localSheetId='{index}'>{leading}{sheet.Name}!$1:$1</definedName>",
        ];
    }

    private static IEnumerable<string> StyleSheet(bool hasPages)
    {
        yield return $"<styleSheet xmlns='{Main}'><numFmts>";
        foreach (var (index, style) in Styles.Index().Where(style => style.Item.Format is not null))
        {
            yield return $"<numFmt numFmtId='{FirstOwnFormat + index}' formatCode='{style.Format}'/>";
        }

        const string Font = "<sz val='11'/><name val='Calibri'/>";
        yield return $"</numFmts><fonts><font>{Font}</font><font><b/>{Font}</font>{ForPages(PageFonts)}</fonts>";
        yield return "<fills><fill><patternFill patternType='none'/></fill>";
        yield return $"<fill><patternFill patternType='gray125'/></fill>{ForPages(PageFills)}</fills>";
        yield return $"<borders><border/>{ForPages(PageBorder)}</borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs>";
        foreach (var (index, (format, isBold)) in Styles.Index())
        {
            yield return $"<xf numFmtId='{(format is null ? 0 : FirstOwnFormat + index)}' fontId='{(isBold ? 1 : 0)}'";
            yield return " xfId='0' applyNumberFormat='1' applyFont='1'/>";
        }

        yield return ForPages(PageStyles());
        yield return "</cellXfs><cellStyles><cellStyle name='Normal' xfId='0' builtinId='0'/></cellStyles>";
        yield return "</styleSheet>";

        string ForPages(string parts) => hasPages ? parts : "";
    }

    private static IEnumerable<string> Worksheet(Sheet sheet, Action<int> ended)
    {
        string[] letters = [.. sheet.Columns.Select((_, column) => Letters(column))];
        int frozen = sheet.LeadingColumns ?? 1;
        yield return $"<worksheet xmlns='{Main}'><sheetPr><pageSetUpPr fitToPage='1'/></sheetPr>";
        yield return $"<sheetViews><sheetView workbookViewId='0'><pane xSplit='{frozen}' ySplit='1'";
        yield return $" topLeftCell='{Letters(frozen)}2' activePane='bottomRight' state='frozen'/>";
        yield return "</sheetView></sheetViews><cols>";
        foreach (var (index, column) in sheet.Columns.Index())
        {
            yield return $"<col min='{index + 1}' max='{index + 1}' width='{column.Width}' customWidth='1'/>";
        }

        yield return "</cols><sheetData>";
        int line = 0;
        var rows = sheet.Rows.Prepend([.. sheet.Columns.Select(column => column.Heading)]);
        var batches = rows.Select(row => (Line: ++line, Cells: row)).Chunk(CellsInABatch / letters.Length + 1);
        foreach (string batch in batches.SelectSideBySide(batch => RowsOf(batch, letters)))
        {
            yield return batch;
        }

        ended(line);
        int width = sheet.Columns.Sum(column => column.Width);
        yield return $"</sheetData><autoFilter ref='A1:{LastFiltered(sheet)}{line}'/><printOptions gridLines='1'/>";
        yield return "<pageMargins left='0.4' right='0.4' top='0.6' bottom='0.6' header='0.3' footer='0.3'/>";
        yield return $"<pageSetup orientation='{(width > WidthOfAnUprightPage ? "landscape" : "portrait")}'";
        yield return $" fitToWidth='{(width + WidthOfAPage - 1) / WidthOfAPage}' fitToHeight='0'/>";
        yield return "<headerFooter><oddFooter>&amp;L&amp;A&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>";
        yield return "</worksheet>";
    }

    private static string LastFiltered(Sheet sheet) => Letters((sheet.LeadingColumns ?? sheet.Columns.Length) - 1);

    private static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    private static string RowsOf((int Line, object?[] Cells)[] rows, string[] letters)
    {
        var xml = new StringBuilder();
        foreach (var (line, cells) in rows)
        {
            xml.Append(Invariant, $"<row r='{line}'>");
            for (int column = 0; column < cells.Length; column++)
            {
                if (cells[column] is { } value and not "")
                {
                    xml.Append(Invariant, $"<c r='{letters[column]}{line}'");
                    AppendValue(xml, value, isHeading: line == 1).Append("</c>");
                }
            }

            xml.Append("</row>");
        }

        return xml.ToString();
    }

    /// <summary>The rest of a cell's opening tag, and what the cell holds.</summary>
    private static StringBuilder AppendValue(StringBuilder xml, object value, bool isHeading)
    {
        return value switch
        {
            string text => xml.Append(
                    Invariant,
                    $" s='{(int)(isHeading ? Style.Heading : Style.Plain)}' t='inlineStr'>"
                )
                .Append(Invariant, $"<is><t xml:space='preserve'>{Escaped(text)}</t></is>"),
            TimeOnly time => Figure(time.ToTimeSpan().TotalDays, Style.HeadingTime),
            DateOnly date => Figure(date.ToDateTime(TimeOnly.MinValue).ToOADate(), Style.Day),
            DateTime time => Figure(time.ToOADate(), Style.DayAndTime),
            Share share => Figure(share.Value, Style.Percent),
            _ => xml.Append(Invariant, $"><v>{value}</v>"),
        };

        StringBuilder Figure(double number, Style style) => xml.Append(Invariant, $" s='{(int)style}'><v>{number}</v>");
    }

    private static string Escaped(string text)
    {
        string kept = text[..Math.Min(text.Length, LongestText)];
        return SecurityElement.Escape(NotXml().Replace(kept, match => $"_x{(int)match.Value[0]:X4}_"));
    }

    /// <summary>What XML cannot hold, and text that would be mistaken for the workbook's way of writing it.</summary>
    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex NotXml();

    public readonly record struct Share(double Value);

    /// <summary>Its width is in characters.</summary>
    public sealed record Column(object Heading, int Width);

    public abstract record NamedSheet(string Name);

    public sealed record Sheet(string Name, Column[] Columns, IEnumerable<object?[]> Rows) : NamedSheet(Name)
    {
        /// <summary>
        /// For a grid: the columns that name a row. Only they have filters, and each page repeats them.
        /// </summary>
        public int? LeadingColumns { get; init; }
    }
}
