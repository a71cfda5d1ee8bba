using System.Xml;

namespace Carryover.Input.Sources;

/// <summary>A cell as it is stored. Its column counts from 0.</summary>
internal readonly record struct XlsxCell(int Column, string? Type, int Style, string Value);

/// <summary>Streams the cells of an xlsx sheet that hold something, a row at a time.</summary>
internal sealed class XlsxCells(XmlReader xml) : IDisposable
{
    private const int MostColumns = 16_384;

    /// <summary>The current row's number. Empty rows need not be stored.</summary>
    public int Line { get; private set; }

    public List<XlsxCell> Row { get; } = [];

    /// <summary>The size that a sheet states for itself is often missing or wrong, so this reads all of it.</summary>
    public static int CountColumns(InputFile file, string part)
    {
        using var book = new XlsxBook(file);
        using var cells = new XlsxCells(book.Open(part));
        int columns = 0;
        while (cells.NextRow())
        {
            foreach (var cell in cells.Row)
            {
                columns = Math.Max(columns, cell.Column + 1);
            }
        }

        return columns;
    }

    public bool NextRow()
    {
        Row.Clear();
        while (xml.Read())
        {
            // The anchors of drawings and buttons have a 'row' too, further down.
            if (xml is { NodeType: XmlNodeType.Element, Depth: 2, LocalName: "row" })
            {
                Line = int.TryParse(xml.GetAttribute("r"), out int stated) ? stated : Line + 1;
                if (!xml.IsEmptyElement)
                {
                    ReadCells();
                }

                return true;
            }
        }

        return false;
    }

    public void Dispose() => xml.Dispose();

    /// <summary>Of a reference such as AB12; -1 where there is none.</summary>
    private static int ColumnOf(string? reference)
    {
        int number = 0;
        foreach (char letter in reference.AsSpan())
        {
            if (char.IsAsciiLetter(letter) && number <= MostColumns)
            {
                number = (number * 26) + char.ToUpperInvariant(letter) - 'A' + 1;
            }
        }

        return number - 1;
    }

    private void ReadCells()
    {
        int depth = xml.Depth;
        int column = -1;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                continue;
            }

            int stated = ColumnOf(xml.GetAttribute("r"));
            column = stated >= 0 ? stated : column + 1;
            if (column >= MostColumns || Row.Count >= MostColumns)
            {
                throw new InvalidDataException($"row {Line} has more columns than a sheet can have");
            }

            string? type = xml.GetAttribute("t");
            int style = int.TryParse(xml.GetAttribute("s"), out int number) ? number : 0;
            string value = XlsxText.Read(xml).Trim();
            if (value.Length > 0)
            {
                Row.Add(new XlsxCell(column, type, style, value));
            }
        }
    }
}
