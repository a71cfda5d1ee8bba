using System.Globalization;
using ADRaffy.ENSNormalize;

namespace Carryover.Input.Tables;

/// <summary>An accented letter can be stored as one character or as two, and a name is the same either way.</summary>
internal static class UnicodeText
{
    /// <summary>Form NFC. <see cref="string.Normalize()"/> does nothing without the system's ICU.</summary>
    public static string Composed(string text) => text.Any(MayCombine) ? ENSNormalize.NF.NFC(text) : text;

    /// <summary>Composed, and with one ordinary space between its words.</summary>
    public static string Name(string text) =>
        Composed(string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));

    /// <summary>The ways in which a file may hold a text.</summary>
    public static string[] Forms(string text) =>
        text.All(char.IsAscii) ? [text] : [text, ENSNormalize.NF.NFC(text), ENSNormalize.NF.NFD(text)];

    /// <summary>With the full-width letters of East Asian keyboards as ordinary ones.</summary>
    public static string Narrow(string text) =>
        string.Concat(
            text.Select(letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter)
        );

    private static bool MayCombine(char letter) =>
        IsHangulPart(letter)
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static bool IsHangulPart(char letter) => letter is >= '\u1100' and <= '\u11FF';
}
