using Carryover.Core.Text;
using Carryover.Input.Tables;
using Carryover.Planning.Rosters;

namespace Carryover.Input.Settings;

/// <summary>A contract of the settings.</summary>
/// <param name="Rules">What it says.</param>
/// <param name="ShiftsNamed">To be checked once the shifts are known.</param>
internal sealed record NamedContract(Contract Rules, Node[] ShiftsNamed);

/// <summary>
/// The settings about people that are not a site's: their files, their contracts, and what to export.
/// </summary>
internal sealed class PeopleSettings
{
    public const string PeopleKey = "people";
    public const string TimeOffKey = "time_off";
    public const string RequestsKey = "requests";
    public const string FixedKey = "fixed";
    public const string ExportKey = "export";

    public const string ContractsKey = "contracts";

    public static readonly string[] FileKeys = [PeopleKey, TimeOffKey, RequestsKey, FixedKey];
    public static readonly string[] Keys = [.. FileKeys, ContractsKey, ExportKey];

    private static readonly string[] Formats = ["ics", "deputy", "none"];

    public PeopleSettings(Dictionary<string, Node> top, string folder)
    {
        Paths = FileKeys
            .Where(key => top.GetValueOrDefault(key) is { IsBlank: false })
            .ToDictionary(key => key, key => Path.Combine(folder, top[key].Text));
        foreach (var (name, rules) in top.GetValueOrDefault(ContractsKey)?.Entries ?? [])
        {
            if (!Contracts.TryAdd(UnicodeText.Name(name.Text), ContractIn(rules)))
            {
                throw name.Error($"the contract {InputException.Quote(name.Text)} is given twice");
            }
        }

        Export = [.. (top.GetValueOrDefault(ExportKey)?.CommaSeparated() ?? []).Select(Format).Except(["none"])];
    }

    /// <summary>By key, as seen from the working folder.</summary>
    public IReadOnlyDictionary<string, string> Paths { get; }

    public Dictionary<string, NamedContract> Contracts { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The formats' names, in lower case.</summary>
    public string[] Export { get; }

    private static NamedContract ContractIn(Node block)
    {
        var keys = block.Keyed(ContractKeys.All);
        return new(
            keys.Aggregate(new Contract(), (rules, entry) => ContractKeys.With(rules, entry.Key, entry.Value)),
            keys.TryGetValue(ContractKeys.ShiftsKey, out var shifts) ? [.. ContractKeys.ShiftsNamed(shifts)] : []
        );
    }

    private static string Format(Node node) => node.Choice(Formats.ToDictionary(format => format));
}
