using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Carryover.Input.Sources;

/// <summary>One sheet of a workbook in one of the binary formats, xls and xlsb.</summary>
internal sealed class BinaryWorkbookRows : RowSource
{
    private readonly string _name;
    private readonly IExcelDataReader _book;
    private string[] _cells = [];

    static BinaryWorkbookRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public BinaryWorkbookRows(InputFile file, int sheet)
    {
        _name = file.Name;
        _book = Open(file);
        for (int passed = 0; passed < sheet; passed++)
        {
            Sheet.Damaged(_name, _book.NextResult);
        }
    }

    public override int Count => _cells.Length;

    public override string Format => "a workbook's sheet";

    public override bool PointIsDecimal => true;

    public override ReadOnlySpan<char> this[int column] => (uint)column < _cells.Length ? _cells[column] : [];

    /// <summary>The sheets that are not hidden.</summary>
    public static List<(int Index, string Title)> SheetsIn(InputFile file)
    {
        using var book = Open(file);
        return Sheet.Damaged(file.Name, () => VisibleSheets(book));
    }

    public override bool Next() => Sheet.Damaged(_name, ReadRow);

    public override void Dispose() => _book.Dispose();

    private bool ReadRow()
    {
        Line++;
        if (!_book.Read())
        {
            _cells = [];
            return false;
        }

        _cells = [.. Enumerable.Range(0, _book.FieldCount).Select(column => Text(_book.GetValue(column)))];
        return true;
    }

    private static List<(int Index, string Title)> VisibleSheets(IExcelDataReader book)
    {
        List<(int Index, string Title)> sheets = [];
        int count = book.ResultsCount;
        for (int index = 0; index < count; index++)
        {
            bool exists = index == 0 || book.NextResult();
            if (exists && book.VisibleState is null or "visible")
            {
                sheets.Add((index, book.Name ?? ""));
            }
        }

        return sheets;
    }

    private static IExcelDataReader Open(InputFile file) =>
        Sheet.Damaged(file.Name, () => ExcelReaderFactory.CreateReader(file.OpenRead()));

    private static string Text(object? value) =>
        value switch
        {
            null => "",
            DateTime time => CellText.OfDate(time),
            TimeSpan span => CellText.OfDuration(span),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };
}
