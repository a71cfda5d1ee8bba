using Carryover.Input.History;
using Carryover.Input.Tables;

namespace Carryover.Input.Settings;

/// <summary>Edits settings as they were written, so that they can be written again.</summary>
internal static class SettingsTree
{
    public const string DefaultsKey = "defaults";
    public const string SitesKey = "sites";

    public static MapNode Empty { get; } = new("", []);

    public static MapNode With(this Node block, string key, Node value) =>
        Merged(block, new MapNode(value.Place, [(new(value.Place, key), value)]));

    public static MapNode With(this Node block, string key, string value) =>
        block.With(key, new Scalar(block.Place, value));

    public static MapNode Without(this Node block, params IEnumerable<string> keys) =>
        new(block.Place, [.. block.Entries.Where(entry => !keys.Contains(entry.Key.Text))]);

    /// <summary>Whole settings over others. What the upper ones do not mention stays.</summary>
    public static MapNode Over(Node lower, Node upper) => Merged(lower, upper, (key, under, over) => key switch
            {
                DefaultsKey => SiteOver(under, over),
                SitesKey => Merged(under, over, (_, site, own) => SiteOver(site, own)),
                HistoryLayout.ColumnsKey or PeopleSettings.ContractsKey => Merged(under, over),
                _ => over,
            });

    /// <summary>One block of site settings over another, with the effect of reading one after the other.</summary>
    public static MapNode SiteOver(Node lower, Node upper) => Merged(lower, upper, (key, under, over) => key switch
            {
                ControlSetting.Key or "roster_weights" => Merged(under, over),
                "holidays" => Merged(ByDate(under), ByDate(over)),
                _ => over,
            });

    /// <summary>Changes the defaults and each site's own block.</summary>
    public static MapNode WithEachSite(this Node settings, Func<Node, Node> change) =>
        Changed(settings, (key, value) => key switch
            {
                DefaultsKey => change(value),
                SitesKey => Changed(value, (_, site) => change(site)),
                _ => value,
            });

    private static MapNode Changed(Node block, Func<string, Node, Node> change) =>
        new(block.Place, [.. block.Entries.Select(entry => (entry.Key, change(entry.Key.Text, entry.Value)))]);

    private static MapNode Merged(Node lower, Node upper, Func<string, Node, Node, Node>? join = null)
    {
        OrderedDictionary<string, (Scalar Key, Node Value)> entries = [];
        foreach (var (key, value) in lower.Entries.Concat(upper.Entries))
        {
            string name = UnicodeText.Composed(key.Text);
            entries[name] =
                join is not null && entries.TryGetValue(name, out var under)
                    ? (key, join(name, under.Value, value))
                    : (key, value);
        }

        return new(upper.Place, [.. entries.Values]);
    }

    /// <summary>A plain list of holidays closes them.</summary>
    public static MapNode ByDate(Node holidays) =>
        holidays as MapNode ?? holidays.Items.Aggregate(Empty, (dates, date) => dates.With(date.Text, "closed"));
}
