using System.Text.RegularExpressions;

namespace Carryover.Server.Pages.Forms;

/// <summary>
/// Rewords a message for the page: flags and keys become the labels of its fields. It is done here, at the last
/// moment, since stored jobs hold their messages as the command line prints them.
/// </summary>
internal static partial class PlannerWords
{
    private const string InThePicker = $"under “{ColumnPicks.Title}”";

    private static readonly Dictionary<string, FormField> Fields = PlanFields
        .All.Concat(AdjustForm.All)
        .ToDictionary(field => field.Name);

    /// <summary>Advice that takes more than another name. A flag or key in the new words is reworded in turn.</summary>
    private static readonly (Regex Old, string New)[] Phrases =
    [
        Phrase("add a handle_seconds column, or give one for all with --handle-time 3m", "fill in --handle-time"),
        Phrase("give one with --handle-time 3m, or handle_time in the settings", "fill in --handle-time"),
        Phrase("has no handle_seconds; fill that column, or give --handle-time 3m", "has no times per customer"),
        Phrase("give a duration such as --patience 5m, or none", "set --patience to a time such as 5m, or to none"),
        Phrase("choose with '[^;]*?}' in the settings", $"choose it {InThePicker}"),
        Phrase("name it with 'columns: {arrivals: NAME}'", $"choose it {InThePicker}"),
        Phrase("map it in the settings under 'columns', by name or by position from 1", $"choose it {InThePicker}"),
        Phrase(@"set 'columns: {\w+: none}'", $"choose none for it {InThePicker}"),
        Phrase("set 'columns: {customer: .*}'", $"choose it as the receipt {InThePicker}"),
        Phrase("as 'site' under 'columns'", $"as the site {InThePicker}"),
        Phrase("map them under 'columns'", $"say what they are {InThePicker}"),
        Phrase(@"or set '\w+: none' there", "or choose none there"),
        Phrase("the handle_seconds column could", "the column with the time per customer could"),
        Phrase("with their wait_seconds", "with their waits"),
        Phrase("map other values in the settings with 'outcomes: .*}'", "a settings file can say what others mean"),
        Phrase("set 'filter'", "export it alone, or choose it in a settings file"),
        Phrase("(set (?:its|the) hours) with 'open'", $"$1 under “{PlanFields.Opening.Title}”"),
        Phrase("the settings have none under 'contracts'", "contracts need a settings file, and none has any"),
        Phrase(
            @"the settings name a file under '(\w+)', but it was not sent with them",
            "the settings name a file for --$1, but none was chosen there"
        ),
        Phrase(
            "'export' writes people's shifts, and there are no people, so it is not used",
            "calendars and the file for Deputy need people, so none are written"
        ),
        Phrase("give the --config and flags that it was made with, or plan again", "plan again"),
        Phrase("no actuals were given; name what has come so far with", "choose a file for"),
        Phrase("all that 'plan' or 'adjust' wrote", "all the files of a plan or of an adjusted day"),
        Phrase("give a later --now", "set --now later"),
        Phrase("the method total-cost needs", "the least total cost needs"),
        Phrase("the method productivity needs", "a rule of thumb needs"),
        Phrase("raise solver_effort, or allow", "allow"),
        Phrase("none, default, lengths such as 4h,8h, or in a settings file .*", "lengths such as 4h, 8h, or none"),
        Phrase(@" \('after'\)", ""),
        Phrase($@"(?<={EarlierJob.SettingsName}), line \d+, column \d+( \(\w+\))?", ""),
        Phrase("; 'carryover jobs [^;]*$", ""),
        Phrase(@"has finished [\d,]+ of [\d,]+ units", "is not finished"),
        Phrase(
            "no silo can be reached|no silo takes its units.*",
            "the service that makes the plans cannot be reached"
        ),
        Phrase(@"\b(its|the) silo\b", "$1 server"),
    ];

    public static string Of(string message)
    {
        // Whoever wrote a settings file needs its keys as they are written there.
        if (AboutASettingsFile().IsMatch(message) && !message.Contains(" (--", StringComparison.Ordinal))
        {
            return message;
        }

        string text = Phrases.Aggregate(message, (so, phrase) => phrase.Old.Replace(so, phrase.New));
        text = KeyAndFlag().Replace(text, WithChoices);
        text = KeyAndValue().Replace(text, SetTo);
        return Name().Replace(text, Labelled);
    }

    public static List<string> Of(IEnumerable<string> messages) => [.. messages.Select(Of)];

    public static string Quoted(FormField field) => $"“{field.Label}”";

    private static (Regex, string) Phrase(string old, string words) => (new(old), words);

    private static FormField? FieldOf(Match match) =>
        Fields.GetValueOrDefault(match.Groups["key"].Value.Replace('-', '_'));

    private static string ChoiceOf(FormField field, string value) =>
        Array.Find(field.Choices, choice => choice.Value == value) is { } known ? $"“{known.Label}”" : value;

    private static string WithChoices(Match match) =>
        FieldOf(match) is { } field
            ? Quoted(field) + OfferedValue().Replace(match.Groups["rest"].Value, value => ChoiceOf(field, value.Value))
            : match.Value;

    private static string SetTo(Match match) =>
        FieldOf(match) is { } field
            ? $"{Quoted(field)} to {ChoiceOf(field, match.Groups["value"].Value)}"
            : match.Value;

    private static string Labelled(Match match)
    {
        if (SettingWords.Of(match.Value) is { } words)
        {
            return words;
        }

        if (FieldOf(match) is not { } field)
        {
            return match.Value;
        }

        return match.Index == 0 && match.Value.StartsWith('-') ? field.Label : Quoted(field);
    }

    [GeneratedRegex(@"^[^:]*\.ya?ml, line ", RegexOptions.IgnoreCase)]
    private static partial Regex AboutASettingsFile();

    /// <summary>As in: set decimal (or --decimal) to point or comma.</summary>
    [GeneratedRegex(@"'?\b(?<key>[a-z_]+)'? \((or )?--[a-z-]+\)(?<rest>.*)")]
    private static partial Regex KeyAndFlag();

    [GeneratedRegex("(?<= (to|or) )[a-z:-]+")]
    private static partial Regex OfferedValue();

    /// <summary>As in: set 'stamps: end'.</summary>
    [GeneratedRegex("(?<=(set|or) )'(?<key>[a-z_]+): (?<value>[a-z-]+)'")]
    private static partial Regex KeyAndValue();

    /// <summary>
    /// A flag, a quoted key in a piece of advice, or a bare key of several words. What else is quoted is the user's
    /// own text, and a name in brackets is a column of their file: those match without a key, and so stay.
    /// </summary>
    [GeneratedRegex(
        @"(?<=(set|check|days that|” and|' and) )'(?<key>[a-z_]+)'|(?<!\w)'[^']*'|\(\w+\)"
            + @"|(?<![\w-])--(?<key>[a-z][a-z_-]*)|(?<![\w./-])(?<key>[a-z]+(_[a-z]+)+)(?![\w-]|\.\w)"
    )]
    private static partial Regex Name();
}
