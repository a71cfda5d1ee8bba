using System.Text.RegularExpressions;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>What phone systems, tills and people call each thing. Each list starts with our own name, which beats the others.</summary>
internal static partial class ColumnNames
{
    public const string Site = "site",
        Timestamp = "timestamp",
        Arrivals = "arrivals",
        Handle = "handle_seconds",
        TotalHandle = "total_handle_seconds",
        Handled = "handled",
        Wait = "wait_seconds",
        Outcome = "outcome",
        Interval = "interval",
        Parts = "parts";

    public static readonly OrderedDictionary<string, string[]> ByRole = new()
    {
        [Site] = Words(
            "site sitename store storename storeid shop branch branchname queue queuename location checkpoint outlet office centre center"
        ),
        [Arrivals] = Words(
            "arrivals calls offered callsoffered offeredcalls contactsoffered volume callvolume contactvolume incomingcontactvolume contacts customers visitors passengers transactions footfall count"
        ),
        [Handle] = Words(
            "handleseconds handle handletime aht averagehandletime avghandletime avghandle meanhandletime handlingtime averagehandlingtime duration callduration averageduration avgduration servicetime service"
        ),
        [TotalHandle] = Words("totalhandleseconds totalhandle totalhandletime totalduration handletimetotal"),
        [Handled] = Words("handled contactshandled interactionshandled callshandled answered callsanswered"),
        [Wait] = Words("waitseconds wait waittime waitingtime queuetime"),
        [Outcome] = Words("outcome calloutcome"),
        [Interval] = Words("intervalduration intervallength"),
    };

    /// <summary>A date with or without its time, the most telling first.</summary>
    public static readonly string[] Stamps = Words(
        "timestamp datetime dateandtime intervalstartutcdate intervalstart periodstart starttime start startdate arrivaltime calltime callstart"
    );

    public static readonly string[] Dates = Words("date calldate businessdate startdate day");

    public static readonly string[] Times = Words(
        "time timeofday starttime intervalstart start hour hourofday interval period timeslot slot timestamp arrivaltime calltime callstart"
    );

    /// <summary>Rows that differ only in these are parts of one interval, and add up.</summary>
    public static readonly string[] PartNames = Words("skillset skill language mediatype channeltype queueid");

    /// <summary>A header without its unit, and that unit in seconds.</summary>
    public static (string Key, double UnitSeconds) Split(string header)
    {
        var unit = Unit().Match(header);
        return (
            Table.Key(header.AsSpan(0, unit.Success ? unit.Index : header.Length)),
            unit.Groups["ms"].Success ? 0.001
            : unit.Groups["min"].Success ? 60
            : unit.Groups["h"].Success ? 3600
            : 1
        );
    }

    public static bool IsOneOf(string header, string[] names) =>
        names.Contains(Table.Key(header)) || names.Contains(Split(header).Key);

    private static string[] Words(string names) => names.Split(' ');

    [GeneratedRegex(
        @"[\s_(\[]+(in )?(s|secs?|seconds|utc|gmt|local|(?<ms>ms|milliseconds)|(?<min>mins?|minutes)|(?<h>hrs?|hours)|(h+:)?mm:ss)[)\]]?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unit();
}
