using System.IO.Compression;
using Carryover.Core;
using Carryover.Core.Text;

namespace Carryover.Input.Sources;

/// <summary>A text file, or one sheet of a workbook. What a file is comes from its first bytes, not from its name.</summary>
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

    public static List<Sheet> In(InputFile file) =>
        Head(file) switch
        {
            [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] => WorkbookRows
                .SheetsIn(file)
                .ConvertAll(sheet => new Sheet(
                    $"{file.Name}, sheet {InputException.Quote(sheet.Title)}",
                    sheet.Title,
                    () => new WorkbookRows(file, sheet.Index)
                )),
            [0x1F, 0x8B, ..] =>
            [
                new(file.Name, null, () =>
                    new TextRows(file.Name, () => new GZipStream(file.OpenRead(), CompressionMode.Decompress))
                ),
            ],
            _ => [new(file.Name, null, () => new TextRows(file.Name, file.OpenRead))],
        };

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
                $"is damaged, locked by a password, or not a CSV, gzip or xlsx file: {InputException.Printable(error.Message)}"
            );
        }
    }

    private static long UnpackedSize(InputFile file, long most, bool countsGzip)
    {
        using var stream = file.OpenRead();
        switch (Head(file))
        {
            case [(byte)'P', (byte)'K', 3, 4]:
                using (var zip = new ZipArchive(stream))
                {
                    return
                        zip.Entries.Where(entry =>
                                !entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
                            )
                            .Sum(entry => entry.Length) <= MostWorkbookText
                        ? zip.Entries.Sum(entry => entry.Length)
                        : throw new InputException(
                            file.Name,
                            $"unpacks to over the limit of {MostWorkbookText >> 20} MB beside its sheets; save it as CSV"
                        );
                }

            case [0x1F, 0x8B, ..] when countsGzip:
                using (var gzip = new GZipStream(stream, CompressionMode.Decompress))
                {
                    var (buffer, size) = (new byte[1 << 20], 0L);
                    while (size <= most && gzip.Read(buffer) is > 0 and var length)
                    {
                        size += length;
                    }

                    return size;
                }

            default:
                return stream.Length;
        }
    }

    private static byte[] Head(InputFile file)
    {
        using var stream = file.OpenRead();
        var head = new byte[4];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }
}
