using PublicHoliday;
using Australia = PublicHoliday.AustraliaPublicHoliday.States;
using Britain = PublicHoliday.UKBankHoliday.UkCountries;
using France = PublicHoliday.FrancePublicHoliday.Regions;
using Germany = PublicHoliday.GermanPublicHoliday.States;
using NewZealand = PublicHoliday.NewZealandPublicHoliday.ProvincialDistricts;
using Portugal = PublicHoliday.PortugalPublicHoliday.Regions;
using Switzerland = PublicHoliday.SwitzerlandPublicHoliday.Cantons;

namespace Carryover.Core.Calendars;

/// <summary>A country, or a region with holidays of its own.</summary>
/// <param name="Code">By ISO 3166, such as US or AU-VIC.</param>
/// <param name="Name">In English.</param>
/// <param name="NewCalendar">The library's calendars are not to be shared between threads.</param>
internal sealed record Territory(string Code, string Name, Func<IPublicHolidays> NewCalendar)
{
    public Territory[] Regions { get; init; } = [];
}

/// <summary>The countries and regions whose public holidays are known.</summary>
internal static class Territories
{
    /// <summary>In order of name.</summary>
    public static IReadOnlyList<Territory> Countries { get; } =
    [
        Country(
            "AU",
            "Australia",
            region => new AustraliaPublicHoliday { State = Enum.Parse<Australia>(region) },
            """
            ACT Australian Capital Territory, NSW New South Wales, NT Northern Territory, QLD Queensland,
            SA South Australia, TAS Tasmania, VIC Victoria, WA Western Australia
            """
        ),
        Country("AT", "Austria"),
        Country("BE", "Belgium"),
        Country("BR", "Brazil"),
        Country(
            "CA",
            "Canada",
            region => new CanadaPublicHoliday(region),
            """
            AB Alberta, BC British Columbia, MB Manitoba, NB New Brunswick, NL Newfoundland and Labrador,
            NT Northwest Territories, NS Nova Scotia, NU Nunavut, ON Ontario, PE Prince Edward Island, QC Quebec,
            SK Saskatchewan, YT Yukon
            """
        ),
        Country("HR", "Croatia"),
        Country("CZ", "Czechia"),
        Country("DK", "Denmark"),
        Country("EE", "Estonia"),
        Country("FI", "Finland"),
        Country(
            "FR",
            "France",
            region => new FrancePublicHoliday { Region = region },
            ("6AE", "Alsace", France.AlsaceMoselle),
            ("973", "French Guiana", France.Guyane),
            ("PF", "French Polynesia", France.PolynesieFrancaise),
            ("971", "Guadeloupe", France.Guadeloupe),
            ("972", "Martinique", France.Martinique),
            ("976", "Mayotte", France.Mayotte),
            ("57", "Moselle", France.AlsaceMoselle),
            ("NC", "New Caledonia", France.NouvelleCaledonie),
            ("974", "Réunion", France.Reunion),
            ("BL", "Saint Barthélemy", France.SaintBarthelemy),
            ("MF", "Saint Martin", France.SaintMartin),
            ("WF", "Wallis and Futuna", France.WallisEtFutuna)
        ),
        Country(
            "DE",
            "Germany",
            region => new GermanPublicHoliday { State = Enum.Parse<Germany>(region) },
            """
            BW Baden-Württemberg, BY Bavaria, BE Berlin, BB Brandenburg, HB Bremen, HH Hamburg, HE Hesse,
            NI Lower Saxony, MV Mecklenburg-Vorpommern, NW North Rhine-Westphalia, RP Rhineland-Palatinate,
            SL Saarland, SN Saxony, ST Saxony-Anhalt, SH Schleswig-Holstein, TH Thuringia
            """
        ),
        Country("GR", "Greece"),
        Country("HU", "Hungary"),
        Country("IE", "Ireland"),
        Country("IT", "Italy"),
        Country("JP", "Japan"),
        Country("KZ", "Kazakhstan"),
        Country("LV", "Latvia"),
        Country("LT", "Lithuania"),
        Country("LU", "Luxembourg"),
        Country("MX", "Mexico"),
        Country("ME", "Montenegro"),
        Country("NL", "Netherlands"),
        Country(
            "NZ",
            "New Zealand",
            region => new NewZealandPublicHoliday { ProvincialDistrict = region },
            ("AUK", "Auckland", NewZealand.AUCKLAND),
            ("CAN", "Canterbury", NewZealand.CANTERBURY),
            ("CIT", "Chatham Islands", NewZealand.CHATHAM_ISLANDS),
            ("HKB", "Hawke's Bay", NewZealand.HAWKES_BAY),
            ("MBH", "Marlborough", NewZealand.MARLBOROUGH),
            ("NSN", "Nelson", NewZealand.NELSON),
            ("NTL", "Northland", NewZealand.NORTHLAND),
            ("OTA", "Otago", NewZealand.OTAGO),
            // It has no ISO code.
            ("CAN-SOUTH", "South Canterbury", NewZealand.SOUTH_CANTERBURY),
            ("STL", "Southland", NewZealand.SOUTHLAND),
            ("TKI", "Taranaki", NewZealand.TARANAKI),
            ("WGN", "Wellington", NewZealand.WELLINGTON),
            ("WTC", "West Coast", NewZealand.WESTLAND)
        ),
        Country("NO", "Norway"),
        Country("PL", "Poland"),
        Country(
            "PT",
            "Portugal",
            region => new PortugalPublicHoliday { Region = region },
            ("20", "Azores", Portugal.Acores),
            ("30", "Madeira", Portugal.Madeira)
        ),
        Country("RO", "Romania"),
        Country("RS", "Serbia"),
        Country("SK", "Slovakia"),
        Country("SI", "Slovenia"),
        Country("ZA", "South Africa"),
        Country("ES", "Spain"),
        Country("SE", "Sweden"),
        Country(
            "CH",
            "Switzerland",
            region => new SwitzerlandPublicHoliday { Canton = Enum.Parse<Switzerland>(region) },
            """
            AG Aargau, AR Appenzell Ausserrhoden, AI Appenzell Innerrhoden, BL Basel-Landschaft, BS Basel-Stadt,
            BE Bern, FR Fribourg, GE Geneva, GL Glarus, GR Graubünden, JU Jura, LU Lucerne, NE Neuchâtel,
            NW Nidwalden, OW Obwalden, SH Schaffhausen, SZ Schwyz, SO Solothurn, SG St Gallen, TG Thurgau, TI Ticino,
            UR Uri, VS Valais, VD Vaud, ZG Zug, ZH Zurich
            """
        ),
        Country("TR", "Türkiye"),
        Country(
            "GB",
            "United Kingdom",
            region => new UKBankHoliday(region),
            ("ENG", "England", Britain.England),
            ("NIR", "Northern Ireland", Britain.NorthernIreland),
            ("SCT", "Scotland", Britain.Scotland),
            ("WLS", "Wales", Britain.Wales)
        ),
        Country("US", "United States"),
    ];

    private static readonly Dictionary<string, Territory> ByCode = Countries
        .SelectMany(country => country.Regions.Prepend(country))
        .ToDictionary(territory => territory.Code);

    /// <summary>By its code in any case, with UK for GB; null if it is not known.</summary>
    public static Territory? Find(string code)
    {
        string upper = code.Trim().ToUpperInvariant().Replace('_', '-');
        return ByCode.GetValueOrDefault(upper is ['U', 'K', .. var region] ? $"GB{region}" : upper);
    }

    private static Territory Country(string code, string name) =>
        new(code, name, () => PublicHolidayFactory.GetPublicHolidayForCountry(code));

    /// <summary>For regions that the library knows by their codes: each code is followed by its name.</summary>
    private static Territory Country(string code, string name, Func<string, IPublicHolidays> calendarOf, string regions)
    {
        var entries = regions.Split(',', StringSplitOptions.TrimEntries).Select(region => region.Split(' ', 2));
        return Country(code, name, calendarOf, [.. entries.Select(words => (words[0], words[1], words[0]))]);
    }

    private static Territory Country<T>(
        string code,
        string name,
        Func<T, IPublicHolidays> calendarOf,
        params (string Code, string Name, T InLibrary)[] regions
    ) =>
        Country(code, name) with
        {
            Regions = Array.ConvertAll(regions, region => new Territory($"{code}-{region.Code}", region.Name, () =>
                calendarOf(region.InLibrary)
            )),
        };
}
