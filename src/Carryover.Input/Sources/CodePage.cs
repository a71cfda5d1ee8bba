using System.Text;
using Carryover.Input.Settings;

namespace Carryover.Input.Sources;

/// <summary>The setting 'encoding': how to read the text files that are not UTF-8.</summary>
internal static class CodePage
{
    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    static CodePage() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>By any name that .NET has for it, or by its number, as 1251 or cp1251.</summary>
    public static Encoding Named(Node setting)
    {
        string name = setting.Is("utf8") ? "utf-8" : setting.Text;
        string digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;

        // The default, a question mark, would hide that a byte could not be read.
        var unreadable = new DecoderReplacementFallback("\uFFFD");
        try
        {
            return int.TryParse(digits, out int number) && number > 0
                ? Encoding.GetEncoding(number, EncoderFallback.ReplacementFallback, unreadable)
                : Encoding.GetEncoding(name, EncoderFallback.ReplacementFallback, unreadable);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw setting.Expected(
                "the name or number of a code page, such as windows-1251, iso-8859-2, shift_jis, gb18030 or 850"
            );
        }
    }

    /// <summary>
    /// False for a file that shows another encoding. The same settings serve for the history and for the files that
    /// Carryover wrote from it, which are UTF-8.
    /// </summary>
    public static bool AppliesTo(Func<Stream> open, Encoding named)
    {
        byte[] head = TextEncoding.Head(open);
        bool hasMark = head is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        if (hasMark || named is UTF8Encoding)
        {
            return false;
        }

        if (head.Contains((byte)0))
        {
            return named is UnicodeEncoding or UTF32Encoding;
        }

        try
        {
            // Some code pages, such as ISO-2022-JP, write all their letters with the bytes of ASCII.
            return IsAllAscii(open) && named.GetString("a,1"u8) == "a,1";
        }
        catch (DecoderFallbackException)
        {
            return true;
        }
    }

    /// <summary>Throws at the first byte that is not UTF-8.</summary>
    private static bool IsAllAscii(Func<Stream> open)
    {
        var block = new char[1 << 16];
        using var reader = new StreamReader(open(), StrictUtf8, detectEncodingFromByteOrderMarks: false, block.Length);
        bool isAscii = true;
        while (reader.Read(block) is > 0 and var length)
        {
            isAscii &= Ascii.IsValid(block.AsSpan(0, length));
        }

        return isAscii;
    }
}
