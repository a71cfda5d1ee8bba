using System.Collections.Frozen;
using System.Text.RegularExpressions;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>What a word in a column's name points to. A name may point several ways.</summary>
[Flags]
internal enum Hint
{
    None = 0,
    Count = 1 << 0,
    Site = 1 << 1,
    Duration = 1 << 2,
    Weather = 1 << 3,
    Position = 1 << 4,
    Id = 1 << 5,
    Year = 1 << 6,
    Month = 1 << 7,
    Day = 1 << 8,
    Hour = 1 << 9,
    Minute = 1 << 10,
    OtherCalendar = 1 << 11,
    Moment = 1 << 12,
    Start = 1 << 13,
    End = 1 << 14,
    Talk = 1 << 15,
    Hold = 1 << 16,
    WrapUp = 1 << 17,
    Mean = 1 << 18,
    Total = 1 << 19,
    Waiting = 1 << 20,
    Share = 1 << 21,
    Calendar = Year | Month | Day | Hour | Minute | OtherCalendar,
}

/// <summary>Words in several languages. They only choose among the columns whose content fits.</summary>
internal static partial class NameHints
{
    private static readonly (Hint Hint, string Words)[] Vocabulary =
    [
        (
            Hint.Count,
            "count counts arrivals calls offer offered visitors visits "
                + "customers passengers pedestrians footfall contacts "
                + "entries besucher kunden anrufe anzahl passanten visiteurs clients appels passages comptage "
                + "visitantes clientes llamadas chamadas visitatori clienti chiamate bezoekers klanten aantal "
                + "besökare kunder antal посетители звонки количество"
        ),
        (
            Hint.Site,
            "site store shop branch queue location station sensor checkpoint outlet standort filiale laden magasin "
                + "agence lieu tienda sucursal loja negozio sede winkel vestiging locatie butik магазин филиал"
        ),
        (Hint.Duration, "duration aht dauer bearbeitungszeit durée duree duración duracion duração durata duur"),
        (
            Hint.Weather,
            "weather temp temperature humidity wind windspeed rain rainfall snow snowfall precipitation pressure "
                + "visibility clouds dew solar wetter himmel temperatur niederschlag regen luftfeuchtigkeit météo "
                + "température pluie humidité temperatura lluvia humedad viento pioggia temperatuur температура"
        ),
        (Hint.Position, "lat latitude lon lng longitude coordinates breitengrad längengrad latitud longitud"),
        (Hint.Id, "id key uuid index row"),
        (Hint.Year, "year yr yyyy jahr année annee año ano anno jaar år год"),
        (Hint.Month, "month monat mois mes mês mese maand månad месяц"),
        (Hint.Day, "day mday mdate tag jour día dia giorno dag день"),
        (Hint.Hour, "hour hr stunde heure hora ora uur timme час"),
        (Hint.Minute, "minute minuto minuut minut минута"),
        (
            Hint.OtherCalendar,
            "week weekday dow weekend quarter season holiday woche kw wochentag quartal feiertag semaine semana "
                + "settimana vecka неделя"
        ),
        (Hint.Moment, "time date timestamp datetime interval zeit uhrzeit zeitpunkt datum fecha data tijd дата время"),
        (Hint.Start, "start started begin began from arrival arrived beginn von début debut inicio inizio начало"),
        (Hint.End, "end ended finish finished until to ende bis fin fim fine einde конец"),
        (Hint.Talk, "talk talking"),
        (Hint.Hold, "hold held"),
        (Hint.WrapUp, "wrap wrapup acw work"),
        (Hint.Mean, "avg average mean"),
        (Hint.Total, "total sum"),
        (Hint.Waiting, "wait waiting queue ring ringing warte wartezeit attente espera"),
        (Hint.Share, "percent pct rate ratio abandoned missed lost"),
    ];

    private static readonly FrozenDictionary<string, Hint> ByWord = Vocabulary
        .SelectMany(entry => entry.Words.Split(' ').Select(word => (Word: word, entry.Hint)))
        .GroupBy(entry => entry.Word, entry => entry.Hint)
        .ToFrozenDictionary(word => word.Key, word => word.Aggregate((all, hint) => all | hint));

    public static Hint In(string header) =>
        Word()
            .Matches(UnicodeText.Composed(header))
            .Aggregate(Hint.None, (all, word) => all | ByWord.GetValueOrDefault(word.Value.ToLowerInvariant()));

    // InCount and in_count are two words each.
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();
}
