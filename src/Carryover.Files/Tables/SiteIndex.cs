using Carryover.Core;

namespace Carryover.Files.Tables;

/// <summary>Finds what is being gathered for the site that a row names, without making a string for each row.</summary>
internal sealed class SiteIndex<T>(Func<string, T> create)
{
    public const string DefaultSite = "default";

    private const int LongestName = 500;

    private readonly Dictionary<string, T> _sites = new(StringComparer.Ordinal);
    private (string Name, T Site)? _last;

    public int Count => _sites.Count;

    public IEnumerable<(string Name, T Site)> InOrder => _sites.OrderBy(site => site.Key, StringComparer.Ordinal).Select(site => (site.Key, site.Value));

    /// <summary>The site in a column of the current row; the default site where the column is -1.</summary>
    public T In(Table table, int column)
    {
        var name = column < 0 ? DefaultSite : SpreadsheetText.Unguard(table[column]);
        return name.Length is 0 or > LongestName ? throw table.Expected(column, $"the name of a site, up to {LongestName} characters") : Named(name, table);
    }

    public T Named(ReadOnlySpan<char> name, Table table)
    {
        if (_last is var (lastName, lastSite) && name.SequenceEqual(lastName))
        {
            return lastSite;
        }

        if (!_sites.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out string? key, out var site))
        {
            key = _sites.Count < Limits.Sites ? name.ToString()
                : throw new InputException($"{table.Name}, line {table.Line}", $"{InputException.Quote(name)} passes the limit of {Limits.Sites:N0} sites");
            _sites[key] = site = create(key);
        }

        _last = (key, site);
        return site;
    }
}
