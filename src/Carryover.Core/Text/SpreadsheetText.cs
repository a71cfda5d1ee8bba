namespace Carryover.Core.Text;

/// <summary>
/// Keeps users' text from being run as a formula when a spreadsheet opens our CSV, in a way that reading undoes.
/// </summary>
internal static class SpreadsheetText
{
    public static string Guard(string text) => LooksLikeFormula(text) ? $"'{text}" : text;

    public static ReadOnlySpan<char> Unguard(ReadOnlySpan<char> text) =>
        text is ['\'', .. var rest] && LooksLikeFormula(rest) ? rest : text;

    private static bool LooksLikeFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
