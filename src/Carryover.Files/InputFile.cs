using Carryover.Core;
using Microsoft.Extensions.FileSystemGlobbing;

namespace Carryover.Files;

/// <summary>A file to read.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Path">Where it is.</param>
internal sealed record InputFile(string Name, string Path)
{
    public static InputFile At(string path) =>
        File.Exists(path) ? new(path, path) : throw new InputException(path, Directory.Exists(path) ? "is a folder; expected a file" : "no such file");

    /// <summary>The files that some paths and globs name, each once.</summary>
    public static List<InputFile> Find(IEnumerable<string> patterns)
    {
        List<InputFile> files = [.. patterns.SelectMany(Expand).Select(At).DistinctBy(file => System.IO.Path.GetFullPath(file.Path))];
        return files.Sum(file => new FileInfo(file.Path).Length) <= Limits.HistoryBytes ? files : throw TooLarge(files[^1].Name);
    }

    public static InputException TooLarge(string name) => new(name, $"the history is over the limit of {Limits.HistoryBytes >> 30} GB; give fewer weeks or sites at a time");

    public FileStream OpenRead()
    {
        try
        {
            // A spreadsheet that has the file open still lets others read it.
            return new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Name, $"cannot be read: {error.Message}");
        }
    }

    private static IEnumerable<string> Expand(string pattern)
    {
        int star = pattern.IndexOf('*', StringComparison.Ordinal);
        if (star < 0 || File.Exists(pattern))
        {
            return [pattern];
        }

        string folder = pattern[..(pattern.LastIndexOfAny(['/', System.IO.Path.DirectorySeparatorChar], star) + 1)], root = folder.Length > 0 ? folder : ".";
        List<string> matches = [.. new Matcher().AddInclude(pattern[folder.Length..]).GetResultsInFullPath(root)
            .Select(path => folder + System.IO.Path.GetRelativePath(root, path)).Order(StringComparer.Ordinal)];
        return matches.Count > 0 ? matches : throw new InputException(pattern, "matches no file");
    }
}
