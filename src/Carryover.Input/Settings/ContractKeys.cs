using System.Globalization;
using System.Text.RegularExpressions;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.Tables;
using Carryover.Planning.Rosters;

namespace Carryover.Input.Settings;

/// <summary>Every rule that a contract can have, by the key that settings and the people file call it.</summary>
internal static partial class ContractKeys
{
    public const string ShiftsKey = "shifts";
    public const string OvertimeKey = "overtime";

    private const int DayHours = 24;
    private const int WeekHours = RosterWeek.Days * DayHours;
    private const int HorizonHours = Limits.HorizonDays * DayHours;

    // A null node lifts the rule.
    private static readonly OrderedDictionary<string, Func<Contract, Node?, Contract>> Setters = new()
    {
        ["week_hours"] = (rules, node) => rules with { WeekMinutes = node?.HourRange(WeekHours) },
        ["hours"] = (rules, node) => rules with { Minutes = node?.HourRange(HorizonHours) },
        ["day_hours"] = (rules, node) => rules with { DayMinutes = node?.Hours(DayHours) },
        ["week_days"] = (rules, node) => rules with { WeekDays = node?.Whole(0, RosterWeek.Days) },
        [ShiftsKey] = (rules, node) => rules with { Shifts = node?.Shifts() },
        ["days_running"] = (rules, node) => rules with { DaysRunning = node?.DayRange() },
        ["days_off_running"] = (rules, node) => rules with { DaysOffRunning = node?.Whole(0, Limits.HorizonDays) },
        ["max_weekends"] = (rules, node) => rules with { MaxWeekends = node?.Whole(0, Limits.HorizonDays) },
        ["rest"] = (rules, node) => rules with { RestMinutes = node?.Hours(WeekHours) },
        ["weekly_rest"] = (rules, node) => rules with { WeeklyRestMinutes = node?.Hours(WeekHours) },
        ["start_spread"] = (rules, node) => rules with { StartSpreadMinutes = node?.Hours(DayHours) },
        [OvertimeKey] = (rules, node) => rules with { Overtime = node?.OvertimePay() },
    };

    public static IReadOnlyCollection<string> All => Setters.Keys;

    public static Contract With(Contract contract, string key, Node value)
    {
        bool isLifted = value.Is(key == ShiftsKey ? "any" : "none");
        return Setters[key](contract, isLifted ? null : value);
    }

    /// <summary>The names in a value of <c>shifts</c>, each with its place.</summary>
    public static IEnumerable<Node> ShiftsNamed(Node value) =>
        value.Is("any") ? [] : ShiftEntries(value).Select(entry => entry.Name);

    private static IEnumerable<(Node Name, Node? Most)> ShiftEntries(Node node)
    {
        if (node is MapNode)
        {
            return node.Entries.Select(entry => ((Node)entry.Key, entry.Value.IsBlank ? null : entry.Value));
        }

        IEnumerable<Node> names = node is Scalar ? node.CommaSeparated() : node.Items;
        return names.Select(name => (name, (Node?)null));
    }

    private static Dictionary<string, int?> Shifts(this Node node)
    {
        Dictionary<string, int?> shifts = [];
        foreach (var (name, most) in ShiftEntries(node))
        {
            if (!shifts.TryAdd(name.Text, most?.Whole(0, Limits.HorizonDays)))
            {
                throw name.Error($"{InputException.Quote(name.Text)} is given twice; keep one");
            }
        }

        if (shifts.Count == 0)
        {
            throw node.Error("names no shift; expected such as [full, late], {full: 14, night: 0} or any");
        }

        return shifts;
    }

    private static Overtime OvertimePay(this Node node)
    {
        var keys = node is MapNode ? node.Keyed("after", "pay") : [];
        if (!keys.TryGetValue("after", out var after) || !keys.TryGetValue("pay", out var pay))
        {
            throw node.Error("needs the hours in a week and the pay beyond them, such as {after: 40h, pay: 150%}");
        }

        if (pay.Multiple() < 1)
        {
            throw pay.Expected("the whole pay for an hour of overtime, 100% or more, such as 150%");
        }

        return new(after.Hours(WeekHours), pay.Multiple());
    }

    /// <summary>In minutes.</summary>
    private static int Hours(this Node node, int mostHours) =>
        TryHours(node.Text, mostHours) ?? throw node.Expected($"up to {mostHours} hours, such as 11h, 7.5 or 7h30m");

    private static Bounds HourRange(this Node node, int mostHours) =>
        node.Range(
            text => TryHours(text, mostHours),
            $"the most hours, or the least and the most, up to {mostHours:N0}, such as 40, 37.5 or 35-40"
        );

    private static Bounds DayRange(this Node node) =>
        node.Range(
            text => int.TryParse(text, out int days) && days is >= 0 and <= Limits.HorizonDays ? days : null,
            "the most days, or the least and the most, such as 5 or 2-5"
        );

    private static Bounds Range(this Node node, Func<string, int?> read, string accepted)
    {
        string[] parts = node.RangeParts();
        int? least = parts.Length == 1 ? 0 : read(parts[0]);
        int? most = read(parts[^1]);
        if (parts.Length <= 2 && least <= most)
        {
            return new(least!.Value, most);
        }

        if (DateText.LooksLikeDate(node.Text) || DayAndMonth().IsMatch(node.Text))
        {
            throw node.Error(
                $"{InputException.Quote(node.Text)} is a date, which is what a spreadsheet makes of a range such as "
                    + "2-5; format the column as text and type the range again"
            );
        }

        throw node.Expected(accepted);
    }

    /// <summary>Minutes, from such as 37.5, 37h30m or 37:30.</summary>
    private static int? TryHours(string text, int mostHours)
    {
        if (HoursAndMinutes().Match(text) is { Success: true } clock)
        {
            text = $"{clock.Groups[1]}h{clock.Groups[2]}m";
        }

        bool isBare = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double bare);
        double? hours = isBare ? bare : Values.TrySeconds(text) / 3600;
        return hours >= 0 && hours <= mostHours ? (int)Math.Round(hours.Value * 60) : null;
    }

    [GeneratedRegex("^([0-9]{1,4}):([0-5][0-9])(:00)?$")]
    private static partial Regex HoursAndMinutes();

    [GeneratedRegex(@"^([0-9]{1,2}[-./ ]+\p{L}{3,4}\.?|\p{L}{3,4}[-./ ]+[0-9]{1,2}|[0-9]{1,2}/[0-9]{1,2})$")]
    private static partial Regex DayAndMonth();
}
