using System.Text;
using Carryover.Input.Settings;
using Carryover.Input.Sources;

namespace Carryover.Input.Tables;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>How a typed 3:45 is meant, or a bare number.</summary>
internal enum DurationForm
{
    MinutesFirst,
    HoursFirst,
    Milliseconds,
    Seconds,
}

/// <summary>The settings that settle what a table leaves open. They apply to every kind of file that is read.</summary>
internal sealed class ReadOptions(Dictionary<string, Node> top)
{
    public static readonly string[] Keys = ["sheet", "encoding", "date_order", "decimal", "durations"];

    /// <summary>One sheet or a list of them.</summary>
    public Node? Sheet { get; } = top.GetValueOrDefault("sheet");

    public Encoding? Encoding { get; } =
        top.GetValueOrDefault("encoding") is { IsBlank: false } name ? CodePage.Named(name) : null;

    public DateOrder? DateOrder { get; } =
        top.GetValueOrDefault("date_order")?.Choice(Enum.GetValues<DateOrder>().ToDictionary(NameOf));

    public char? DecimalMark { get; } =
        top.GetValueOrDefault("decimal")?.Choice(new Dictionary<string, char> { ["point"] = '.', ["comma"] = ',' });

    /// <summary>The days that the tables should be about, which settle dates that could be read two ways.</summary>
    public Func<DateOnly, bool>? IsExpected { get; set; }

    public ReadOptions ForAllSheets() =>
        new(top.Where(setting => setting.Key != "sheet").ToDictionary()) { IsExpected = IsExpected };

    /// <summary>Null if the user has not said.</summary>
    public DurationForm? Durations { get; } =
        top.GetValueOrDefault("durations")
            ?.Choice(
                new Dictionary<string, DurationForm>
                {
                    ["mm:ss"] = DurationForm.MinutesFirst,
                    ["h:mm"] = DurationForm.HoursFirst,
                    ["ms"] = DurationForm.Milliseconds,
                    ["s"] = DurationForm.Seconds,
                }
            );

    public static string NameOf(DateOrder order) =>
        $"{order}".Replace("First", "-first", StringComparison.Ordinal).ToLowerInvariant();
}
