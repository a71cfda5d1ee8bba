using System.Globalization;

namespace Carryover.Output;

/// <summary>
/// Writes a number of up to four decimals as .NET would, without its search for the shortest digits. A large plan has
/// ten million of them.
/// </summary>
internal static class ShortDecimals
{
    private const int Scale = 10_000;

    // With the decimals this makes 14 digits, all of which a double holds.
    private const double Largest = 1e10;

    /// <summary>False for any other number. <paramref name="text"/> needs room for 16 characters.</summary>
    public static bool TryFormat(double value, Span<char> text, out int length)
    {
        length = 0;
        double scaled = Math.Round(value * Scale);
        if (double.IsNegative(value) || value >= Largest || scaled / Scale != value)
        {
            return false;
        }

        var (whole, rest) = long.DivRem((long)scaled, Scale);
        whole.TryFormat(text, out length, provider: CultureInfo.InvariantCulture);
        if (rest > 0)
        {
            text[length++] = '.';
        }

        while (rest > 0)
        {
            (long digit, rest) = long.DivRem(rest * 10, Scale);
            text[length++] = (char)('0' + digit);
        }

        return true;
    }
}
