using System.Globalization;
using System.Text.RegularExpressions;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>How most of a column's values are written.</summary>
internal enum Content
{
    Empty,
    Text,
    Numbers,
    Dates,

    /// <summary>Times of day or durations, which are written alike.</summary>
    Clock,
    Coordinates,
}

/// <summary>A column's name and its first values.</summary>
internal sealed partial class ColumnSample
{
    // The rest may be totals, notes and slips, which reading will name.
    private const double MostValues = 0.7;
    private const int ValuesJudged = 60;
    private const int ValuesShown = 3;

    // Worked out on demand: a file with known names needs none of it.
    private Content? _content;
    private Hint? _hints;
    private double[]? _numbers;
    private int? _distinct;

    public ColumnSample(int index, string name, bool isNamed, string[] values)
    {
        Index = index;
        Name = name;
        IsNamed = isNamed;
        Values = values;

        Filled = Array.FindAll(values, value => !NumberReader.IsBlank(value) && value != "-" && value != name);
    }

    public int Index { get; }

    public string Name { get; }

    /// <summary>Whether the name is the file's own, and no other column has it.</summary>
    public bool IsNamed { get; }

    public Hint Hints => _hints ??= NameHints.In(Name);

    /// <summary>One for each sampled row.</summary>
    public string[] Values { get; }

    public string[] Filled { get; }

    public Content Content => _content ??= Judge();

    public int Distinct => _distinct ??= Filled.Distinct().Count();

    /// <summary>One for each sampled row, NaN where it is none. Good enough to judge by, not to count with.</summary>
    public double[] Numbers => _numbers ??= Array.ConvertAll(Values, RoughNumber);

    /// <summary>What names it in a settings file.</summary>
    public string Setting => IsNamed ? Yaml.Quoted(Name) : $"{Index + 1}";

    public string Examples => string.Join(", ", Filled.Distinct().Take(ValuesShown).Select(InputException.Printable));

    public static string Listed(IEnumerable<ColumnSample> columns) =>
        string.Join(", ", columns.Select(column => $"{InputException.Quote(column.Name)} ({column.Examples})"));

    public bool Suggests(Hint any) => (Hints & any) != 0;

    public bool Mostly(Func<string, bool> holds)
    {
        int step = Math.Max(1, Filled.Length / ValuesJudged);
        string[] judged = [.. Filled.Where((_, row) => row % step == 0)];
        return judged.Length > 0 && judged.Count(holds) >= MostValues * judged.Length;
    }

    public bool HoldsWholeNumbers(int from, int to) =>
        Mostly(value => RoughNumber(value) is var number && double.IsInteger(number) && number >= from && number <= to);

    private static double RoughNumber(string text)
    {
        bool isPlain = double.TryParse(
            text.Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double number
        );
        if (isPlain)
        {
            return number;
        }

        string digits = string.Concat(text.Where(char.IsAsciiDigit));
        return digits.Length > 0 && NumberReader.LooksLikeNumber(text)
            ? double.Parse(digits, CultureInfo.InvariantCulture)
            : double.NaN;
    }

    private Content Judge()
    {
        if (Filled.Length == 0)
        {
            return Content.Empty;
        }

        if (Mostly(value => !PlainNumber().IsMatch(value) && DateText.LooksLikeDate(value)))
        {
            return Content.Dates;
        }

        if (Mostly(value => double.IsFinite(RoughNumber(value))))
        {
            return Content.Numbers;
        }

        if (Mostly(value => TimeText.Parse(value, () => true) is not null || LongClock().IsMatch(value)))
        {
            return Content.Clock;
        }

        return Mostly(CoordinatePair().IsMatch) ? Content.Coordinates : Content.Text;
    }

    [GeneratedRegex("^[0-9]+([.,][0-9]+)?$")]
    private static partial Regex PlainNumber();

    [GeneratedRegex("^[0-9]+(:[0-5][0-9]){1,2}$")]
    private static partial Regex LongClock();

    [GeneratedRegex(@"^[A-Za-z (\[]*-?[0-9]{1,3}\.[0-9]+[,; ]+-?[0-9]{1,3}\.[0-9]+[)\]]?$")]
    private static partial Regex CoordinatePair();
}
