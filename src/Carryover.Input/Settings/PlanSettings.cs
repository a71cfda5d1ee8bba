using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.History;
using Carryover.Input.Tables;
using Carryover.Planning.Budgets;
using Carryover.Planning.Sites;

namespace Carryover.Input.Settings;

/// <summary>
/// A plan.yaml with the flags applied. A flag beats the file's defaults, and a site's own settings beat both.
/// </summary>
internal sealed class PlanSettings
{
    public const string CurrentKey = "current";
    public const string LikeKey = "like";
    public const string EventsKey = "events";
    public const string AdjustedKey = "adjusted";

    private const string HandleTimeKey = "handle_time";
    private const string MethodKey = "method";

    // Few services are over in so many seconds, or take longer than so many.
    private const double DoubtfulBareSeconds = 15;
    private const double DoubtfulLongSeconds = 3 * 3600;

    private static readonly string[] FlagKeys =
    [
        "start",
        "days",
        "seed",
        BudgetSetting.Key,
        .. HistoryLayout.Keys,
        "duplicates",
        "site_from",
        "stamps",
        "absent_rows",
        PeopleSettings.ExportKey,
        .. ReadOptions.Keys,
    ];
    private static readonly string[] TopKeys =
    [
        "history",
        CurrentKey,
        LikeKey,
        EventsKey,
        "start",
        "days",
        AdjustedKey,
        "seed",
        BudgetSetting.Key,
        "defaults",
        "sites",
        .. HistoryLayout.Keys,
        .. PeopleSettings.Keys,
        .. RowRules.Keys,
        .. ReadOptions.Keys,
    ];

    private readonly Dictionary<string, (Scalar Name, SiteSettings Settings, Node Block)> _sites = [];
    private readonly Dictionary<string, Node> _writtenForAll;

    /// <param name="file">The settings file, if any.</param>
    /// <param name="flags">Values by the key of their setting. One that starts with a bracket is YAML.</param>
    public PlanSettings(InputFile? file, IReadOnlyDictionary<string, string> flags)
        : this(file is null ? null : Yaml.Read(file), Path.GetDirectoryName(file?.Path) ?? "", flags) { }

    /// <param name="applied">Such as an edited <see cref="Applied"/>.</param>
    public PlanSettings(Node applied)
        : this(applied, folder: "", new Dictionary<string, string>()) { }

    public PlanSettings(Node? root, string folder, IReadOnlyDictionary<string, string> flags)
    {
        if (root?.Entries.FirstOrDefault(entry => SiteKeys.All.Contains(entry.Key.Text)).Key is { } misplaced)
        {
            throw misplaced.Error($"'{misplaced.Text}' belongs under 'defaults:', or under a site in 'sites:'");
        }

        var top = root?.Keyed(TopKeys) ?? [];
        Defaults = SiteSettings.ForNewJobs.With(top.GetValueOrDefault("defaults"));
        _writtenForAll = top.GetValueOrDefault("defaults")?.Keyed(SiteKeys.All) ?? [];
        foreach (var (key, value) in flags)
        {
            var flag = Flag(key, value);
            if (key == HistoryLayout.ColumnsKey)
            {
                // The flag's columns are laid over the file's.
                var entries = Yaml.Parse(flag.Place, value).Entries.Concat(top.GetValueOrDefault(key)?.Entries ?? []);
                top[key] = new MapNode(flag.Place, [.. entries.DistinctBy(entry => entry.Key.Text)]);
            }
            else if (FlagKeys.Contains(key))
            {
                top[key] = flag;
            }
            else
            {
                string known = (flag with { Value = key }).OneOf(SiteKeys.All);
                _writtenForAll[known] = value is ['{' or '[', ..] ? Yaml.Parse(flag.Place, value) : flag;
                Defaults = Defaults.With(known, _writtenForAll[known]);
            }
        }

        Applied = Joined(top, flags.Keys.Intersect(SiteKeys.All));
        AdjustedDay = top.GetValueOrDefault(AdjustedKey)?.Date();
        History = [.. (top.GetValueOrDefault("history")?.Items ?? []).Select(path => Path.Combine(folder, path.Text))];
        Current = PathOf(CurrentKey);
        Like = PathOf(LikeKey);
        Events = PathOf(EventsKey);
        People = new(top, folder);
        Reading = new(top);
        Layout = new(top);
        Rows = new(top);
        Start = top.GetValueOrDefault("start")?.Date();
        DaysIfSet = top.GetValueOrDefault("days")?.Whole(1, Limits.HorizonDays);
        Seed = top.GetValueOrDefault("seed")?.Seed() ?? 1;
        Budget = BudgetSetting.Read(top.GetValueOrDefault(BudgetSetting.Key));
        foreach (var (name, own) in top.GetValueOrDefault("sites")?.Entries ?? [])
        {
            if (!_sites.TryAdd(UnicodeText.Composed(name.Text), (name, Defaults.With(own), own)))
            {
                throw name.Error($"the site {InputException.Quote(name.Text)} is given twice");
            }
        }

        var handleTimes = _sites
            .Keys.Select(site => Written(site, HandleTimeKey))
            .Prepend(_writtenForAll.GetValueOrDefault(HandleTimeKey));
        Doubts = [.. handleTimes.OfType<Node>().Select(DoubtOf).OfType<string>().Distinct()];

        string? PathOf(string key) =>
            top.GetValueOrDefault(key) is { IsBlank: false } path ? Path.Combine(folder, path.Text) : null;
    }

    /// <summary>As written, with the flags in their places.</summary>
    public MapNode Applied { get; }

    /// <summary>In the settings of a folder that holds one adjusted day: that day.</summary>
    public DateOnly? AdjustedDay { get; }

    /// <summary>The path of today's schedule, as seen from the working folder.</summary>
    public string? Current { get; }

    /// <summary>The path of a plan to stay close to.</summary>
    public string? Like { get; }

    /// <summary>The path of the table of promotions and other events.</summary>
    public string? Events { get; }

    /// <summary>Values that are allowed, but likely to be slips.</summary>
    public IReadOnlyList<string> Doubts { get; }

    /// <summary>Paths and globs, as seen from the working folder.</summary>
    public IReadOnlyList<string> History { get; }

    public ReadOptions Reading { get; }

    public HistoryLayout Layout { get; }

    public RowRules Rows { get; }

    /// <summary>Null: the day after the history ends.</summary>
    public DateOnly? Start { get; }

    public int? DaysIfSet { get; }

    public int Days => DaysIfSet ?? 7;

    public PeopleSettings People { get; }

    public long Seed { get; }

    /// <summary>For all the sites of a plan together.</summary>
    public Budget? Budget { get; }

    public SiteSettings Defaults { get; }

    public IEnumerable<SiteSettings> OfNamedSites => _sites.Values.Select(site => site.Settings);

    public static Scalar Flag(string key, string value) => new($"--{key.Replace('_', '-')}", value);

    /// <summary>An experiment's factors may supply what a method lacks here, so it checks each cell itself.</summary>
    public bool IsVaried { get; init; }

    /// <summary>The defaults may leave a method's figures to each site, so only a site can lack them.</summary>
    public SiteSettings For(string site)
    {
        var settings = _sites.TryGetValue(site, out var own) ? own.Settings : Defaults;
        if (!IsVaried && MoneySetting.Lacking(settings) is { } lacking)
        {
            throw MethodError(site, lacking);
        }

        return settings;
    }

    /// <summary>An error at the place where a site's method is written.</summary>
    public InputException MethodError(string site, string problem) =>
        Written(site, MethodKey)!.Error(_sites.Count == 0 ? problem : $"for {InputException.Quote(site)}, {problem}");

    public bool HasSite(string site) => _sites.ContainsKey(site);

    /// <summary>The value of a setting that holds for a site, as it was written; null if it was not.</summary>
    public Node? Written(string site, string key)
    {
        var own = _sites.TryGetValue(site, out var named) ? named.Block.Entries : [];
        return own.FirstOrDefault(entry => entry.Key.Text == key).Value ?? _writtenForAll.GetValueOrDefault(key);
    }

    private MapNode Joined(Dictionary<string, Node> top, IEnumerable<string> siteFlags)
    {
        var tree = TopKeys.Where(top.ContainsKey).Aggregate(SettingsTree.Empty, (all, key) => all.With(key, top[key]));
        var flagged = siteFlags
            .Order(StringComparer.Ordinal)
            .Aggregate(SettingsTree.Empty, (all, key) => all.With(key, _writtenForAll[key]));
        return flagged.Pairs.Count == 0
            ? tree
            : SettingsTree.Over(tree, SettingsTree.Empty.With(SettingsTree.DefaultsKey, flagged));
    }

    private static string? DoubtOf(Node handleTime)
    {
        string text = handleTime.Text;
        double seconds = handleTime.Seconds();
        if (seconds <= DoubtfulBareSeconds && char.IsAsciiDigit(text[^1]))
        {
            return $"{handleTime.Place}: {text} is read as {text} seconds a customer; "
                + $"write {text}m for minutes, or {text}s if that is right";
        }

        return seconds > DoubtfulLongSeconds
            ? $"{handleTime.Place}: {text} is read as {seconds / 3600:0.#} hours for each customer; "
                + "check its unit (s, m or h)"
            : null;
    }

    /// <summary>A misspelt site would otherwise silently get the defaults.</summary>
    public IEnumerable<string> UnusedSites(IReadOnlyCollection<string> known) =>
        _sites
            .ExceptBy(known, site => site.Key)
            .Take(20)
            .Select(site =>
                $"{site.Value.Name.Place}: there is no site {InputException.Quote(site.Key)} in the data, so "
                + $"its settings are not used; the nearest is {InputException.Quote(Spelling.Nearest(site.Key, known))}"
            );
}
