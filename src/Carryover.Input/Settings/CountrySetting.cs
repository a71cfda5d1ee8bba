using Carryover.Core.Calendars;

namespace Carryover.Input.Settings;

/// <summary>Reads whose public holidays a site has.</summary>
internal static class CountrySetting
{
    public const string Key = "country";

    /// <summary>Its code in one spelling; null for none.</summary>
    public static string? Read(Node node)
    {
        if (node.Is("none"))
        {
            return null;
        }

        return Territories.Find(node.Text)?.Code ?? throw node.Expected(Known(node.Text));
    }

    private static string Known(string written)
    {
        if (Territories.Find(written.Split('-', '_')[0]) is not { } country)
        {
            return $"none, a region such as AU-VIC, or one of {Codes(Territories.Countries)}";
        }

        return country.Regions.Length == 0
            ? $"{country.Code}, of which no regions are known; list a region's own holidays under 'events'"
            : $"{country.Code}, or one of {Codes(country.Regions)}";
    }

    private static string Codes(IEnumerable<Territory> territories) =>
        string.Join(", ", territories.Select(territory => territory.Code).Order(StringComparer.Ordinal));
}
