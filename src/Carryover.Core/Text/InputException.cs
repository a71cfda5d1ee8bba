namespace Carryover.Core.Text;

/// <summary>
/// Something that the user gave cannot be used. The message names the place, the value and what would be accepted.
/// </summary>
internal class InputException(string message) : Exception(message)
{
    private const int LongestQuote = 60;

    public InputException(string place, string problem)
        : this($"{place}: {problem}") { }

    public static InputException Expected(string place, ReadOnlySpan<char> value, string accepted) =>
        new(
            place,
            value.IsEmpty ? $"is empty; expected {accepted}" : $"{Quote(value)} is not accepted; expected {accepted}"
        );

    public static string Quote(ReadOnlySpan<char> value) =>
        $"'{Printable(value.Length > LongestQuote ? $"{value[..LongestQuote]}..." : value.ToString())}'";

    /// <summary>Without control characters, which a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));
}
