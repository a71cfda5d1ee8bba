using System.Text.RegularExpressions;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>
/// What phone systems, tills and people call each thing. Each list starts with our own name, which beats the others.
/// </summary>
internal static partial class ColumnNames
{
    public const string Site = "site";
    public const string Timestamp = "timestamp";
    public const string Arrivals = "arrivals";
    public const string Handle = "handle_seconds";
    public const string TotalHandle = "total_handle_seconds";
    public const string Handled = "handled";
    public const string Wait = "wait_seconds";
    public const string Outcome = "outcome";
    public const string Interval = "interval";
    public const string Parts = "parts";
    public const string Customer = "customer";

    public static readonly OrderedDictionary<string, string[]> ByRole = new()
    {
        [Site] = Words(
            "site sitename store storename storeid shop branch branchname queue queuename location checkpoint outlet "
                + "office centre center"
        ),
        [Arrivals] = Words(
            "arrivals calls offered callsoffered offeredcalls contactsoffered volume callvolume contactvolume "
                + "incomingcontactvolume contacts customers visitors passengers transactions footfall count"
        ),
        [Handle] = Words(
            "handleseconds handle handletime aht averagehandletime avghandletime avghandle meanhandletime "
                + "handlingtime averagehandlingtime duration callduration averageduration avgduration servicetime "
                + "service"
        ),
        [TotalHandle] = Words("totalhandleseconds totalhandle totalhandletime totalduration handletimetotal"),
        [Handled] = Words("handled contactshandled interactionshandled callshandled answered callsanswered"),
        [Wait] = Words("waitseconds wait waittime waitingtime queuetime"),
        [Outcome] = Words("outcome calloutcome"),
        [Interval] = Words("intervalduration intervallength"),
    };

    /// <summary>Each of these may be a list of columns, which add up.</summary>
    public static readonly string[] HandleRoles = [Handle, TotalHandle];

    /// <summary>A date with or without its time, the most telling first.</summary>
    public static readonly string[] Stamps = Words(
        "timestamp datetime dateandtime intervalstartutcdate intervalstart periodstart starttime start startdate "
            + "arrivaltime calltime callstart"
    );

    public static readonly string[] Dates = Words("date calldate businessdate startdate day");

    public static readonly string[] Times = Words(
        "time timeofday starttime intervalstart start hour hourofday interval period timeslot slot timestamp "
            + "arrivaltime calltime callstart"
    );

    /// <summary>Rows that differ only in these are parts of one interval, and add up.</summary>
    public static readonly string[] PartNames = Words("skillset skill language mediatype channeltype queueid");

    /// <summary>
    /// Amazon Connect's counts, the better first: not every incoming contact joins the queue. Its
    /// reports have a dash where there were none.
    /// </summary>
    public static readonly string[] ConnectCounts = Words("contactsqueued contactsincoming");

    /// <summary>A header without its unit, and that unit in seconds.</summary>
    public static (string Key, double UnitSeconds) Split(string header)
    {
        var unit = Unit().Match(header);
        string key = Table.Key(header.AsSpan(0, unit.Success ? unit.Index : header.Length));
        return (key, SecondsIn(unit));
    }

    public static string[] KeysOf(string header) => [Table.Key(header), Split(header).Key];

    public static bool IsOneOf(string header, string[] names) => KeysOf(header).Any(names.Contains);

    public static bool HasRole(string header) => ByRole.Values.Any(names => IsOneOf(header, names));

    private static double SecondsIn(Match unit)
    {
        if (unit.Groups["ms"].Success)
        {
            return 0.001;
        }

        if (unit.Groups["min"].Success)
        {
            return 60;
        }

        return unit.Groups["h"].Success ? 3600 : 1;
    }

    private static string[] Words(string names) => names.Split(' ');

    [GeneratedRegex(
        @"[\s_(\[]+(in )?(s|secs?|seconds|utc|gmt|local"
            + @"|(?<ms>ms|milliseconds)|(?<min>mins?|minutes)|(?<h>hrs?|hours)|(h+:)?mm:ss)[)\]]?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unit();
}
