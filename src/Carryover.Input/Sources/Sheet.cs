using System.IO.Compression;
using System.Text;
using Carryover.Core;
using Carryover.Core.Text;

namespace Carryover.Input.Sources;

/// <summary>
/// A text file, or one sheet of a workbook. What a file is comes from its first bytes, not from its name.
/// </summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Title">The sheet's name; null for a text file.</param>
/// <param name="Open">Starts at its first row.</param>
internal sealed record Sheet(string Name, string? Title, Func<RowSource> Open)
{
    // Deflate cannot pack tighter than this, so smaller files need no counting.
    private const int MostPacking = 1032;

    // A workbook's shared text and styles are held in memory whole.
    private const long MostWorkbookText = 512L << 20;

    // Otherwise a gzip file that was cut short reads as if it were whole.
    static Sheet() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    private enum Kind
    {
        Text,
        Gzip,
        Zip,
        OldWorkbook,
    }

    /// <summary>Text that does not show its own encoding is read in <paramref name="codePage"/>, if given.</summary>
    public static List<Sheet> In(InputFile file, Encoding? codePage)
    {
        var kind = KindOf(file);
        if (kind == Kind.Zip && Damaged(file.Name, () => InXlsx(file)) is { } sheets)
        {
            return sheets;
        }

        if (kind is Kind.Zip or Kind.OldWorkbook)
        {
            return BinaryWorkbookRows
                .SheetsIn(file)
                .ConvertAll(sheet => OfWorkbook(file, sheet.Title, () => new BinaryWorkbookRows(file, sheet.Index)));
        }

        Func<Stream> open = kind == Kind.Gzip ? () => Unzipped(file.OpenRead()) : file.OpenRead;
        bool isInCodePage = codePage is not null && Damaged(file.Name, () => CodePage.AppliesTo(open, codePage));
        return [new(file.Name, null, () => new TextRows(file.Name, open, isInCodePage ? codePage : null))];
    }

    /// <summary>Refuses files that unpack to more than the limit, before any row is read.</summary>
    public static void CheckSize(IReadOnlyList<InputFile> files)
    {
        long left = Limits.HistoryBytes;
        bool mayBeOver = files.Sum(file => new FileInfo(file.Path).Length) > left / MostPacking;
        foreach (var file in files)
        {
            left -= Damaged(file.Name, () => UnpackedSize(file, left, mayBeOver));
            if (left < 0)
            {
                throw InputFile.TooLarge(file.Name);
            }
        }
    }

    /// <summary>Runs a library's unpacking, whose every complaint means the same to a user.</summary>
    public static T Damaged<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                name,
                "is damaged, locked by a password, or not a CSV, "
                    + $"gzip or xlsx file: {InputException.Printable(error.Message)}"
            );
        }
    }

    /// <summary>Null for another kind of zip file.</summary>
    private static List<Sheet>? InXlsx(InputFile file)
    {
        using var book = new XlsxBook(file);
        return book.IsXlsx ? book.VisibleSheets().ConvertAll(sheet => OfXlsx(file, sheet.Title, sheet.Part)) : null;
    }

    private static Sheet OfXlsx(InputFile file, string title, string part)
    {
        // A sheet is opened several times, and measured only once.
        var columns = new Lazy<int>(() => XlsxCells.CountColumns(file, part));
        return OfWorkbook(file, title, () => Damaged(file.Name, () => new XlsxRows(file, part, columns.Value)));
    }

    private static Sheet OfWorkbook(InputFile file, string title, Func<RowSource> open) =>
        new($"{file.Name}, sheet {InputException.Quote(title)}", title, open);

    private static GZipStream Unzipped(Stream stream) => new(stream, CompressionMode.Decompress);

    private static long UnpackedSize(InputFile file, long most, bool countsGzip)
    {
        using var stream = file.OpenRead();
        return KindOf(file) switch
        {
            Kind.Zip => ZipSize(file.Name, stream),
            Kind.Gzip when countsGzip => GzipSize(stream, most),
            _ => stream.Length,
        };
    }

    private static long ZipSize(string name, Stream stream)
    {
        using var zip = new ZipArchive(stream);
        long besideSheets = zip
            .Entries.Where(entry => !entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase))
            .Sum(entry => entry.Length);
        if (besideSheets > MostWorkbookText)
        {
            throw new InputException(
                name,
                $"unpacks to over the limit of {MostWorkbookText >> 20} MB beside its sheets; save it as CSV"
            );
        }

        return zip.Entries.Sum(entry => entry.Length);
    }

    /// <summary>Stops counting once past <paramref name="most"/>.</summary>
    private static long GzipSize(Stream stream, long most)
    {
        using var gzip = Unzipped(stream);
        var buffer = new byte[1 << 20];
        long size = 0;
        while (size <= most)
        {
            int length = gzip.Read(buffer);
            if (length == 0)
            {
                break;
            }

            size += length;
        }

        return size;
    }

    private static Kind KindOf(InputFile file)
    {
        using var stream = file.OpenRead();
        var head = new byte[4];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head[..length] switch
        {
            [(byte)'P', (byte)'K', 3, 4] => Kind.Zip,
            [0xD0, 0xCF, 0x11, 0xE0] => Kind.OldWorkbook,
            [0x1F, 0x8B, ..] => Kind.Gzip,
            _ => Kind.Text,
        };
    }
}
