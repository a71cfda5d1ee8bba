using System.IO.Compression;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Sources;

namespace Carryover.Tests.Files;

/// <summary>Writes workbooks part by part, since no library saves all the forms that spreadsheets do.</summary>
public sealed class WorkbookTests : HistoryCase
{
    private const string Titles =
        "<row><c t='str'><v>AHT</v></c><c t='str'><v>Calls</v></c><c t='str'><v>Store</v></c>"
        + "<c t='str'><v>Start</v></c></row>";

    [Theory]
    [InlineData("", 1899, 12, 30, false)]
    [InlineData("date1904='false'", 1899, 12, 30, false)]
    [InlineData("date1904='0'", 1899, 12, 30, true)]
    [InlineData("date1904='1'", 1904, 1, 1, false)]
    [InlineData("date1904='true'", 1904, 1, 1, false)]
    [InlineData("date1904='true'", 1904, 1, 1, true)]
    public void Dates_and_durations_in_either_date_system(string system, int year, int month, int day, bool isStrict)
    {
        var rows = Rows.Select(row =>
            $"<row><c s='2'><v>{row.Handle / 86400.0}</v></c><c><v>{row.Arrivals}</v></c>"
            + $"<c t='inlineStr'><is><t>{row.Site}</t></is></c>"
            + $"<c s='1'><v>{(row.Time - new DateTime(year, month, day)).TotalDays}</v></c></row>"
        );
        AssertSame(Clean, Workbook(Titles + string.Concat(rows), system, isStrict));
    }

    [Fact]
    public void A_strict_workbook_with_iso_cells()
    {
        var rows = Rows.Select(row =>
            $"<row><c s='2' t='d'><v>{TimeSpan.FromSeconds(row.Handle)}</v></c><c><v>{row.Arrivals}</v></c>"
            + $"<c t='str'><v>{row.Site}</v></c><c s='1' t='d'><v>{row.Time:s}</v></c></row>"
        );
        AssertSame(Clean, Workbook(Titles + string.Concat(rows), isStrict: true));
    }

    [Theory]
    [InlineData("<c t='d'><v>2027-03-09</v></c>", "2027-03-09 00:00:00")]
    [InlineData("<c t='d'><v>2027-03-09T14:29:59.99999999999680925</v></c>", "2027-03-09 14:30:00")]
    [InlineData("<c t='d'><v>2027-03-09T14:30:00.000Z</v></c>", "2027-03-09 14:30:00")]
    [InlineData("<c t='d'><v>03:44:59.99999999999680925</v></c>", "3:45:00")]
    [InlineData("<c t='d'><v>T07:15:00</v></c>", "7:15:00")]
    [InlineData("<c t='d'><v>1899-12-30T07:15:00</v></c>", "7:15:00")]
    [InlineData("<c t='d'><v>1904-01-01T00:02:05</v></c>", "0:02:05")]
    [InlineData("<c t='d'><v>PT27H4M5.000S</v></c>", "27:04:05")]
    [InlineData("<c s='2'><v>1</v></c>", "24:00:00")]
    [InlineData("<c s='2'><v>-0.125</v></c>", "-3:00:00")]
    [InlineData("<c s='1'><v>1E+300</v></c>", "1E+300")]
    [InlineData("<c s='99'><v>0.10000000000000001</v></c>", "0.1")]
    [InlineData("<c t='b'><v>1</v></c>", "True")]
    [InlineData("<c t='e'><f>1/0</f><v>#DIV/0!</v></c>", "")]
    [InlineData("<c>\n <f>3+4</f>\n <v>7</v>\n</c>", "7")]
    [InlineData("<c t='str'><v>007</v></c>", "007")]
    [InlineData("<c t='s'><v>1</v></c>", "North Gate")]
    [InlineData("<c t='s'><v>2</v></c>", "東京")]
    [InlineData("<c t='inlineStr'><is><t>a_x005F_x0041_ b_x000D_</t></is></c>", "a_x0041_ b")]
    public void Cells_become_text(string cell, string text) =>
        Assert.Equal(text, OnlyCell(Workbook($"<row>{cell}</row>")));

    [Theory]
    [InlineData("[$-409]d\\-mmm\\-yy;@", "2027-01-04 12:00:00")]
    [InlineData("YYYY\\-MM\\-DD\\ HH:MM:SS.00", "2027-01-04 12:00:00")]
    [InlineData("[HH]:MM:SS", "1113396:00:00")]
    [InlineData("General", "46391.5")]
    [InlineData("0.0\" days\"", "46391.5")]
    [InlineData("[Red]#,##0\\ \\s_h", "46391.5")]
    [InlineData("0.00E+00", "46391.5")]
    public void The_format_tells_dates_from_numbers(string format, string text) =>
        Assert.Equal(text, OnlyCell(Workbook("<row><c s='3'><v>46391.5</v></c></row>", format: format)));

    [Fact]
    public void Cells_and_rows_that_are_left_out_keep_the_others_in_place()
    {
        const string Cells =
            "<row r='2'/><row r='3'><c r='B3' t='str'><v>Start</v></c><c r='D3' t='str'><v>Calls</v></c></row>"
            + "<row r='7'><c r='B7' s='1'><v>46391.375</v></c><c r='C7' s='1'/><c><v>4</v></c>"
            + "<c r='AB7' t='str'><v>a note</v></c></row>"
            + "<row r='9'><c r='B9' s='1'><v>46391.5</v></c><c r='D9' t='str'><v>6</v></c></row>";
        AssertSame("timestamp,arrivals\n2027-01-04 09:00,4\n2027-01-04 12:00,6\n", Workbook(Cells));
        string wrong = Save("wrong.xlsx", Workbook(Cells.Replace(">6<", ">-6<")));
        Assert.Contains("line 9, column 4", Assert.Throws<InputException>(() => Meaning("", wrong)).Message);
    }

    [Theory]
    [InlineData("<row><c t='s'><v>40</v></c></row>")]
    [InlineData("<row><c r='ZZZZZZZZZ1'><v>1</v></c></row>")]
    [InlineData("<row><c><v>1</c></row>")]
    public void A_broken_sheet_is_called_damaged(string rows) =>
        Assert.Contains("is damaged", Assert.Throws<InputException>(() => OnlyCell(Workbook(rows))).Message);

    [Fact]
    public void A_binary_workbooks_duration_from_1904_is_no_date() =>
        Assert.Equal("0:03:30", CellText.OfDate(new DateTime(1904, 1, 1, 0, 3, 30)));

    /// <summary>
    /// Style 1 is a date, 2 a time and 3 the given format. It has a hidden sheet and a column without a width.
    /// </summary>
    private static byte[] Workbook(string rows, string dateSystem = "", bool isStrict = false, string format = "0")
    {
        string main = isStrict
            ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
            : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        string relations = isStrict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = $"""
                <workbook xmlns='{main}' xmlns:r='{relations}'><workbookPr {dateSystem}/><sheets>
                <sheet name='Lookup' sheetId='1' state='hidden' r:id='a'/><sheet name='Data' sheetId='2' r:id='b'/>
                </sheets><extLst><ext><x:workbookPr xmlns:x='urn:later' chartTrackingRefBase='1'/></ext></extLst>
                </workbook>
                """,
            ["xl/_rels/workbook.xml.rels"] = $"""
                <Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>
                <Relationship Id='a' Type='{relations}/worksheet' Target='worksheets/sheet1.xml'/>
                <Relationship Id='b' Type='{relations}/worksheet' Target='/xl/worksheets/sheet2.xml'/>
                </Relationships>
                """,
            ["xl/styles.xml"] = $"""
                <styleSheet xmlns='{main}'><numFmts><numFmt numFmtId='164' formatCode='{format}'/></numFmts>
                <cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>
                <cellXfs><xf/><xf numFmtId='22'><alignment/></xf><xf numFmtId='21'/><xf numFmtId='164'/></cellXfs>
                <dxfs><dxf><numFmt numFmtId='164' formatCode='[s]'/></dxf></dxfs></styleSheet>
                """,
            ["xl/sharedStrings.xml"] = $"""
                <sst xmlns='{main}'><si/>
                <si><r><t xml:space='preserve'>North </t></r> <r><rPr><b/></rPr><t>Gate</t></r></si>
                <si><t>東京</t><rPh sb='0' eb='2'><t>トウキョウ</t></rPh></si></sst>
                """,
            ["xl/worksheets/sheet1.xml"] = $"<worksheet xmlns='{main}'><sheetData>{Titles}</sheetData></worksheet>",
            ["xl/worksheets/sheet2.xml"] = $"""
                <worksheet xmlns='{main}'><dimension ref='A1'/><cols><col min='1' max='2' style='0'/></cols>
                <sheetData>{rows}</sheetData></worksheet>
                """,
        };
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    private string OnlyCell(byte[] workbook)
    {
        using var rows = Assert.Single(Sheet.In(InputFile.At(Save("cell.xlsx", workbook)), null)).Open();
        Assert.True(rows.Next());
        return Assert.Single(rows.Cells());
    }
}
