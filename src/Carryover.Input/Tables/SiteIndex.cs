using System.Buffers;
using Carryover.Core;
using Carryover.Core.Text;

namespace Carryover.Input.Tables;

/// <summary>Finds what is being gathered for the site that a row names, without making a string for each row.</summary>
internal sealed class SiteIndex<T>(Func<string, T> create)
{
    public const string DefaultSite = "default";

    private const int LongestName = 500;

    // They look like a space, and would quietly split one site in two.
    private static readonly SearchValues<char> OddSpaces = SearchValues.Create("\u00A0\u2007\u202F\u3000");

    private readonly Dictionary<string, T> _sites = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> _composed = new(StringComparer.Ordinal);
    private (string Name, T Site)? _last;

    public int Count => _sites.Count;

    public IEnumerable<(string Name, T Site)> InOrder =>
        _sites.OrderBy(site => site.Key, StringComparer.Ordinal).Select(site => (site.Key, site.Value));

    /// <summary>The site in a column of the current row; <paramref name="otherwise"/> where the column is -1.</summary>
    public T In(Table table, int column, ReadOnlySpan<char> otherwise)
    {
        var name =
            column < 0 ? otherwise[..Math.Min(otherwise.Length, LongestName)] : SpreadsheetText.Unguard(table[column]);
        if (name.Length is 0 or > LongestName)
        {
            throw table.Expected(column, $"the name of a site, up to {LongestName} characters");
        }

        return Named(name, table);
    }

    private T Named(ReadOnlySpan<char> name, Table table)
    {
        if (_last is var (lastName, lastSite) && name.SequenceEqual(lastName))
        {
            return lastSite;
        }

        if (!_sites.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out string? key, out var site))
        {
            if (name.ContainsAny(OddSpaces))
            {
                return Named(
                    string.Concat(name.ToString().Select(letter => OddSpaces.Contains(letter) ? ' ' : letter)),
                    table
                );
            }

            if (_composed.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out string? known))
            {
                return Named(known, table);
            }

            string composed = UnicodeText.Composed(name.ToString());
            if (!name.SequenceEqual(composed))
            {
                _composed[name.ToString()] = composed;
                return Named(composed, table);
            }

            if (_sites.Count >= Limits.Sites)
            {
                throw new InputException(
                    $"{table.Name}, line {table.Line}",
                    $"{InputException.Quote(name)} passes the limit of {Limits.Sites:N0} sites"
                );
            }

            key = name.ToString();
            site = create(key);
            _sites[key] = site;
        }

        _last = (key, site);
        return site;
    }
}
