using System.Text.RegularExpressions;
using Carryover.Core.Text;

namespace Carryover.Input.Sources;

/// <summary>Finds files by a pattern with *, **, ? and [...] in any of its parts, whatever their case.</summary>
internal static partial class Glob
{
    private const string AnyFolders = "**";

    private static readonly char[] Wildcards = ['*', '?', '['];
    private static readonly char[] Separators = ['/', Path.DirectorySeparatorChar];
    private static readonly EnumerationOptions HiddenToo = new() { AttributesToSkip = FileAttributes.None };

    public static bool IsPattern(string path) => path.IndexOfAny(Wildcards) >= 0;

    public static List<string> Matches(string pattern)
    {
        string root = pattern[..(pattern.LastIndexOfAny(Separators, pattern.IndexOfAny(Wildcards)) + 1)];
        string[] parts = PartsOf(pattern[root.Length..]);

        // Names such as 'calls [old].csv' are common, so brackets and question marks are first taken as they are.
        List<string> files = [.. Walk(root, parts, Star())];
        if (files.Count == 0)
        {
            try
            {
                files.AddRange(Walk(root, parts, Wildcard()));
            }
            catch (RegexParseException)
            {
                throw new InputException(pattern, "has a range that runs backwards; expected for example [0-9]");
            }
        }

        if (files.Count == 0)
        {
            throw new InputException(pattern, "matches no file");
        }

        return [.. files.Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>With the short forms written out, so that the last part is always a file's name.</summary>
    private static string[] PartsOf(string pattern)
    {
        List<string> parts = [];
        foreach (string part in pattern.Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            if (part.StartsWith("**.", StringComparison.Ordinal))
            {
                parts.AddRange(AnyFolders, part[1..]);
            }
            else
            {
                parts.Add(part == "*.*" ? "*" : part);
            }
        }

        if (parts[^1] == AnyFolders || Separators.Contains(pattern[^1]))
        {
            parts.AddRange(AnyFolders, "*");
        }

        return [.. parts];
    }

    private static IEnumerable<string> Walk(string folder, string[] parts, Regex wildcard)
    {
        if (parts[0] == AnyFolders)
        {
            var below = NamesIn(folder, wantsFiles: false)
                .SelectMany(name => Walk(Path.Join(folder, name), parts, wildcard));
            return Walk(folder, parts[1..], wildcard).Concat(below);
        }

        bool isLast = parts.Length == 1;
        var paths = PathsMatching(folder, parts[0], isLast, wildcard);
        return isLast ? paths : paths.SelectMany(path => Walk(path, parts[1..], wildcard));
    }

    private static IEnumerable<string> PathsMatching(string folder, string part, bool wantsFiles, Regex wildcard)
    {
        string asItIs = Path.Join(folder, part);
        if (wantsFiles ? File.Exists(asItIs) : Directory.Exists(asItIs))
        {
            return [asItIs];
        }

        // Splitting keeps the wildcards, at the odd places.
        var pieces = wildcard.Split(part).Select((piece, at) => at % 2 == 0 ? Regex.Escape(piece) : AsRegex(piece));
        var matcher = new Regex($@"\A{string.Concat(pieces)}\z", RegexOptions.IgnoreCase | RegexOptions.Singleline);
        return NamesIn(folder, wantsFiles).Where(name => matcher.IsMatch(name)).Select(name => Path.Join(folder, name));
    }

    private static IEnumerable<string> NamesIn(string folder, bool wantsFiles)
    {
        var directory = new DirectoryInfo(folder.Length > 0 ? folder : ".");
        if (!directory.Exists)
        {
            return [];
        }

        return wantsFiles
            ? directory.EnumerateFiles("*", HiddenToo).Select(file => file.Name)
            : directory.EnumerateDirectories("*", HiddenToo).Select(inner => inner.Name);
    }

    private static string AsRegex(string wildcard) =>
        wildcard switch
        {
            "?" => ".",
            ['[', '!' or '^', .. var members, ']'] when members.Length > 0 => $"[^{Escaped(members)}]",
            ['[', .. var members, ']'] => $"[{Escaped(members)}]",
            _ => ".*",
        };

    /// <summary>Only the dash of a range keeps a meaning.</summary>
    private static string Escaped(string members) =>
        string.Concat(members.Select(member => member == '-' ? "-" : $@"\u{(int)member:X4}"));

    [GeneratedRegex(@"(\*+)")]
    private static partial Regex Star();

    // As in a shell, a ] that comes first is a member, and a [ that is never closed is itself.
    [GeneratedRegex(@"(\*+|\?|\[[!^]?.[^\]]*\])")]
    private static partial Regex Wildcard();
}
