using System.Globalization;

namespace Carryover.Input.Sources;

/// <summary>One sheet of an xlsx workbook, with each typed cell put in the text form that cannot be misread.</summary>
internal sealed class XlsxRows : RowSource
{
    private readonly string _name;
    private readonly XlsxBook _book;
    private readonly XlsxCells _stored;
    private readonly bool _countsFrom1904;
    private readonly List<NumberFormat> _formats;
    private readonly string?[] _cells;
    private List<string> _sharedTexts;

    /// <summary>Every row gets all the sheet's columns, so that a note beside the table is no surplus value.</summary>
    public XlsxRows(InputFile file, string part, int columns)
    {
        _name = file.Name;
        _cells = new string?[columns];
        _book = new XlsxBook(file);
        try
        {
            _countsFrom1904 = _book.CountsFrom1904();
            _formats = XlsxStyles.In(_book);
            _sharedTexts = _book.SharedTexts();
            _stored = new XlsxCells(_book.Open(part));
        }
        catch
        {
            _book.Dispose();
            throw;
        }
    }

    public override int Count => _cells.Length;

    public override string Format => "a workbook's sheet";

    public override bool PointIsDecimal => true;

    public override ReadOnlySpan<char> this[int column] => (uint)column < _cells.Length ? _cells[column] : [];

    public override bool Next() => Sheet.Damaged(_name, ReadRow);

    public override void Dispose()
    {
        // A table's summary outlives its reading, and should not keep the workbook's text in memory.
        _sharedTexts = [];
        _stored.Dispose();
        _book.Dispose();
    }

    private bool ReadRow()
    {
        Array.Clear(_cells);
        if (!_stored.NextRow())
        {
            return false;
        }

        Line = _stored.Line;
        foreach (var cell in _stored.Row)
        {
            _cells[cell.Column] = TextOf(cell);
        }

        return true;
    }

    private string TextOf(XlsxCell cell) =>
        cell.Type switch
        {
            "s" => _sharedTexts[int.Parse(cell.Value, CultureInfo.InvariantCulture)],
            "str" or "inlineStr" => cell.Value,
            "b" => cell.Value is "1" or "true" ? bool.TrueString : bool.FalseString,
            "d" => CellText.OfIso(cell.Value),

            // A formula that failed has no figure.
            "e" => "",
            _ => double.TryParse(cell.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? CellText.OfNumber(number, _formats.ElementAtOrDefault(cell.Style), _countsFrom1904)
                : cell.Value,
        };
}
