namespace Carryover.Output;

/// <summary>Sheets that are for printing, not for filtering.</summary>
internal static partial class Xlsx
{
    // These follow the plain sheets' two fonts, two fills and one border.
    private const string PageFonts =
        "<font><sz val='10'/><name val='Calibri'/></font><font><b/><sz val='10'/><name val='Calibri'/></font>"
        + "<font><b/><sz val='16'/><name val='Calibri'/></font>";
    private const string PageFills =
        "<fill><patternFill patternType='solid'><fgColor rgb='FFE6E9EE'/></patternFill></fill>"
        + "<fill><patternFill patternType='solid'><fgColor rgb='FFFBE3D2'/></patternFill></fill>";
    private const string PageBorder =
        "<border><left style='thin'/><right style='thin'/><top style='thin'/><bottom style='thin'/></border>";

    // In points. The paper is Letter, which is shorter and wider than A4, less its margins.
    private const double PaperHeight = 720;
    private const double PaperWidth = 555;
    private const double CharacterWidth = 5.25;
    private const double TitleHeight = 28;
    private const double HeadingHeight = 18;
    private const double LineHeight = 12.5;
    private const double RowPadding = 3;
    private const double HighestRow = 409;

    // Rather than be printed smaller, a table goes on over the page.
    private const double SmallestScale = 0.6;

    // Excel refuses a sheet with many more.
    private const int MostPageBreaks = 1000;

    private enum PageStyle
    {
        Plain,
        Shaded,
        Marked,
        RowHeading,
        ColumnHeading,
        Title,
    }

    /// <summary>In the order of <see cref="PageStyle"/>.</summary>
    private static string PageStyles()
    {
        return Boxed(font: 2, fill: 0, "center")
            + Boxed(font: 2, fill: 2, "center")
            + Boxed(font: 2, fill: 3, "center")
            + Boxed(font: 3, fill: 0, "left")
            + Boxed(font: 3, fill: 2, "center")
            + "<xf fontId='4' xfId='0' applyFont='1' applyAlignment='1'><alignment vertical='center'/></xf>";

        static string Boxed(int font, int fill, string side) =>
            $"<xf fontId='{font}' fillId='{fill}' borderId='1' xfId='0' applyFont='1' applyFill='1' applyBorder='1'"
            + $" applyAlignment='1'><alignment horizontal='{side}' vertical='center' wrapText='1'/></xf>";
    }

    private static IEnumerable<string> Worksheet(PagedSheet sheet)
    {
        // The sheet is printed one page wide, so wider columns are what makes a long table fit its page.
        double tallest = sheet.Pages.Select(page => page.Rows.Sum(HeightOf)).DefaultIfEmpty().Max();
        double fullScale = PaperWidth / (sheet.Widths.Sum() * CharacterWidth);
        double pageHeight = Math.Clamp(
            TitleHeight + HeadingHeight + tallest,
            PaperHeight / fullScale,
            PaperHeight / SmallestScale
        );
        double stretch = fullScale * pageHeight / PaperHeight;
        yield return $"<worksheet xmlns='{Main}'><sheetPr><pageSetUpPr fitToPage='1'/></sheetPr>";
        yield return "<sheetViews><sheetView showGridLines='0' workbookViewId='0'/></sheetViews><cols>";
        foreach (var (index, width) in sheet.Widths.Index())
        {
            yield return $"<col min='{index + 1}' max='{index + 1}' width='{width * stretch:0.#}' customWidth='1'/>";
        }

        yield return "</cols><sheetData>";
        List<int> lastLines = [];
        int line = 0;
        foreach (var page in sheet.Pages.SelectMany(page => Split(page, pageHeight)))
        {
            yield return Row(++line, TitleHeight, [(PageStyle.Title, [new(page.Title)])]);
            yield return Row(
                ++line,
                HeadingHeight,
                page.Headings.Select(text => (PageStyle.ColumnHeading, new CellLine[] { new(text) }))
            );
            foreach (var row in page.Rows)
            {
                yield return Row(++line, HeightOf(row), row.Select(cell => (StyleOf(cell.Look), cell.Lines)));
            }

            lastLines.Add(line);
        }

        yield return "</sheetData><printOptions horizontalCentered='1'/>";
        yield return "<pageMargins left='0.4' right='0.4' top='0.4' bottom='0.4' header='0.2' footer='0.2'/>";
        yield return "<pageSetup orientation='portrait' fitToWidth='1' fitToHeight='0'/>";
        yield return PageBreaks([.. lastLines.SkipLast(1).Take(MostPageBreaks)]);
        yield return "</worksheet>";
    }

    private static string PageBreaks(int[] afterLines) =>
        afterLines.Length == 0
            ? ""
            : $"<rowBreaks count='{afterLines.Length}' manualBreakCount='{afterLines.Length}'>"
                + string.Concat(afterLines.Select(line => $"<brk id='{line}' max='16383' man='1'/>"))
                + "</rowBreaks>";

    /// <summary>A table that is too long for the paper, as several with the same headings.</summary>
    private static IEnumerable<PrintedPage> Split(PrintedPage page, double paperHeight)
    {
        List<PrintedCell[]> rows = [];
        foreach (var row in page.Rows)
        {
            if (TitleHeight + HeadingHeight + rows.Sum(HeightOf) + HeightOf(row) > paperHeight)
            {
                yield return page with
                {
                    Rows = [.. rows],
                };
                rows.Clear();
            }

            rows.Add(row);
        }

        yield return page with
        {
            Rows = [.. rows],
        };
    }

    private static double HeightOf(PrintedCell[] row) =>
        Math.Min(HighestRow, RowPadding + Math.Ceiling(LineHeight * PrintedPage.HeightOf(row)));

    private static PageStyle StyleOf(CellLook look) =>
        look switch
        {
            CellLook.Heading => PageStyle.RowHeading,
            CellLook.Shaded => PageStyle.Shaded,
            CellLook.Marked => PageStyle.Marked,
            _ => PageStyle.Plain,
        };

    private static string Row(int line, double height, IEnumerable<(PageStyle Style, CellLine[] Lines)> cells)
    {
        var written = cells.Select((cell, column) => Cell($"{Letters(column)}{line}", cell.Style, cell.Lines));
        return $"<row r='{line}' ht='{height}' customHeight='1'>{string.Concat(written)}</row>";
    }

    private static string Cell(string at, PageStyle style, CellLine[] lines)
    {
        string start = $"<c r='{at}' s='{Styles.Length + (int)style}'";
        return lines switch
        {
            [] => $"{start}/>",
            [{ IsSmall: false } only] => $"{start} t='inlineStr'><is>{Text(only.Text)}</is></c>",
            _ => $"{start} t='inlineStr'><is>{string.Concat(lines.Select(Run))}</is></c>",
        };

        static string Run(CellLine line, int index) =>
            $"<r><rPr><rFont val='Calibri'/><sz val='{(line.IsSmall ? 7.5 : 10)}'/></rPr>"
            + $"{Text(index == 0 ? line.Text : $"\n{line.Text}")}</r>";

        static string Text(string text) => $"<t xml:space='preserve'>{Escaped(text)}</t>";
    }

    /// <summary>Tables one under another, each printed on a page of its own. Widths are in characters.</summary>
    public sealed record PagedSheet(string Name, int[] Widths, IReadOnlyList<PrintedPage> Pages) : NamedSheet(Name);
}
