using System.Text;

namespace Carryover.Input.Sources;

/// <summary>
/// UTF-16 or UTF-8, with or without a mark. Bytes that are not valid UTF-8 are read as Windows-1252, wherever in the
/// file they come, unless a code page is given for the whole file.
/// </summary>
internal static class TextEncoding
{
    public const string Guessed = "Windows-1252";

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>
    /// Opens the stream twice: once to look at its start. The name is that of what has been read so far.
    /// </summary>
    public static (StreamReader Reader, Func<string> Name) Open(Func<Stream> open, Encoding? codePage = null)
    {
        if (codePage is not null)
        {
            // In lower case, which tells a Windows-1252 that was asked for from one that was guessed.
            return (new StreamReader(open(), codePage, false, 1 << 16), () => codePage.WebName.ToLowerInvariant());
        }

        byte[] head = Head(open);
        var fallback = new AsWindows1252();
        var encoding = Utf16ShownBy(head)
            ?? Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback);
        var reader = new StreamReader(
            open(),
            encoding,
            detectEncodingFromByteOrderMarks: head is not [0xEF, 0xBB, 0xBF, ..],
            bufferSize: 1 << 16
        );
        string name = encoding is UnicodeEncoding ? "UTF-16" : "UTF-8";
        return (reader, () => fallback.WasUsed ? Guessed : name);
    }

    public static byte[] Head(Func<Stream> open)
    {
        var head = new byte[4096];
        using var stream = open();
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    private static Encoding? Utf16ShownBy(byte[] head)
    {
        if (head is [0xFF, 0xFE, ..] || HasManyZeros(parity: 1))
        {
            return Encoding.Unicode;
        }

        if (head is [0xFE, 0xFF, ..] || HasManyZeros(parity: 0))
        {
            return Encoding.BigEndianUnicode;
        }

        return null;

        // Digits and separators have a zero byte each in UTF-16, and text has none in the others.
        bool HasManyZeros(int parity) =>
            head.Where((value, index) => value == 0 && index % 2 == parity).Count() > head.Length / 8;
    }

    private sealed class AsWindows1252 : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public bool WasUsed { get; private set; }

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

        private sealed class Buffer(AsWindows1252 owner) : DecoderFallbackBuffer
        {
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                _text = Windows1252.GetString(bytesUnknown);
                _next = 0;
                owner.WasUsed = true;
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}
