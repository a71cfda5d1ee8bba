using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.Sources;

namespace Carryover.Input;

/// <summary>A file to read, which can be opened any number of times.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Path">Where it is.</param>
internal sealed record InputFile(string Name, string Path)
{
    public const string StandardInput = "-";

    private static readonly string[] TableEndings = [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".gz"];

    // Each is deleted as it closes, which is when the process ends.
    private static readonly Dictionary<string, FileStream> Copies = [];

    public static InputFile At(string path)
    {
        if (path == StandardInput)
        {
            return Copied("standard input", Console.OpenStandardInput);
        }

        if (!File.Exists(path))
        {
            throw new InputException(path, Directory.Exists(path) ? "is a folder; expected a file" : "no such file");
        }

        var file = new InputFile(path, path);
        lock (Copies)
        {
            using var stream = Copies.ContainsKey(path) ? null : file.OpenRead();
            return stream is { CanSeek: true } ? file : Copied(path, () => stream!);
        }
    }

    /// <summary>The files that some paths, folders and globs name, each once.</summary>
    public static List<InputFile> Find(IEnumerable<string> patterns) =>
        [.. patterns.SelectMany(Expand).Select(At).DistinctBy(file => System.IO.Path.GetFullPath(file.Path))];

    public static InputException TooLarge(string name) =>
        new(
            name,
            $"the history is over the limit of {Limits.HistoryBytes >> 30} GB, unpacked; "
                + "give fewer weeks or sites at a time"
        );

    public FileStream OpenRead()
    {
        try
        {
            // A spreadsheet that has the file open still lets others read it.
            return new FileStream(
                Path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 1 << 16
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Name, $"cannot be read: {error.Message}");
        }
    }

    /// <summary>A pipe can be read only once, but deciding a file's conventions may take two passes.</summary>
    private static InputFile Copied(string name, Func<Stream> open)
    {
        lock (Copies)
        {
            if (!Copies.TryGetValue(name, out var copy))
            {
                copy = new FileStream(
                    System.IO.Path.GetTempFileName(),
                    FileMode.Open,
                    FileAccess.Write,
                    FileShare.ReadWrite | FileShare.Delete,
                    0,
                    FileOptions.DeleteOnClose
                );
                Copies[name] = copy;
                AppDomain.CurrentDomain.ProcessExit += (_, _) => copy.Dispose();
                using var source = open();
                var buffer = new byte[1 << 16];
                while (source.Read(buffer) is > 0 and var length)
                {
                    if (copy.Position + length > Limits.HistoryBytes)
                    {
                        throw TooLarge(name);
                    }

                    copy.Write(buffer.AsSpan(0, length));
                }
            }

            return new(name, copy.Name);
        }
    }

    private static List<string> Expand(string pattern)
    {
        if (Directory.Exists(pattern))
        {
            return TablesIn(pattern);
        }

        return Glob.IsPattern(pattern) && !File.Exists(pattern) ? Glob.Matches(pattern) : [pattern];
    }

    private static List<string> TablesIn(string folder)
    {
        // Not the lock files that a spreadsheet leaves beside an open workbook.
        List<string> tables =
        [
            .. Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true })
                .Where(path =>
                    TableEndings.Contains(System.IO.Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
                    && !System.IO.Path.GetFileName(path).StartsWith('~')
                )
                .Order(StringComparer.Ordinal),
        ];
        if (tables.Count == 0)
        {
            throw new InputException(folder, $"holds no file that ends in {string.Join(", ", TableEndings)}");
        }

        return tables;
    }
}
