using System.IO.Compression;
using Carryover.Core.Text;

namespace Carryover.Output;

/// <summary>Files that replace their earlier versions only once all of them are whole.</summary>
internal sealed class OutputFolder : ITables, IDisposable
{
    private readonly string _staging;
    private readonly OrderedDictionary<string, Stream> _files = [];
    private readonly Dictionary<string, CsvFile> _tables = [];
    private readonly List<ZipArchive> _archives = [];

    public OutputFolder(string path)
    {
        Path = path;
        try
        {
            // Inside the folder, so that the final moves stay on one file system.
            string folder = Directory.CreateDirectory(path).FullName;
            string staging = System.IO.Path.Combine(folder, $".writing-{Guid.NewGuid():N}");
            _staging = Directory.CreateDirectory(staging).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException("--out", $"cannot write to {InputException.Quote(path)}: {error.Message}");
        }
    }

    public string Path { get; }

    public IReadOnlyCollection<string> Names => _files.Keys;

    public Stream Create(string name) => _files[name] = File.Create(System.IO.Path.Combine(_staging, name));

    public CsvFile Table(string name, params IEnumerable<string> header)
    {
        if (!_tables.TryGetValue(name, out var table))
        {
            table = new CsvFile(Create(name), header);
            _tables[name] = table;
        }

        return table;
    }

    /// <summary>A zip file, which is finished with the other files.</summary>
    public ZipArchive Archive(string name)
    {
        _archives.Add(new(Create(name), ZipArchiveMode.Create));
        return _archives[^1];
    }

    public void Commit()
    {
        Close();

        // On Windows a file that is open in a spreadsheet cannot be replaced; find that out before any is.
        foreach (string target in Names.Select(name => System.IO.Path.Combine(Path, name)).Where(System.IO.Path.Exists))
        {
            File.Open(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }

        foreach (string name in Names)
        {
            File.Move(System.IO.Path.Combine(_staging, name), System.IO.Path.Combine(Path, name), overwrite: true);
        }
    }

    public void Dispose()
    {
        try
        {
            Close();
        }
        finally
        {
            Directory.Delete(_staging, recursive: true);
        }
    }

    private void Close()
    {
        foreach (var file in _tables.Values.Concat<IDisposable>(_archives).Concat(_files.Values))
        {
            file.Dispose();
        }
    }
}
