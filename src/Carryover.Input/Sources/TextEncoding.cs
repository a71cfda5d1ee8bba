using System.Text;

namespace Carryover.Input.Sources;

/// <summary>UTF-16 or UTF-8, with or without a mark. Bytes that are not valid UTF-8 are read as Windows-1252, wherever in the file they come.</summary>
internal static class TextEncoding
{
    public const string Guessed = "Windows-1252";

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Opens the stream twice: once to look at its start. The name is that of what has been read so far.</summary>
    public static (StreamReader Reader, Func<string> Name) Open(Func<Stream> open)
    {
        var head = new byte[4096];
        using (var stream = open())
        {
            head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        }

        // Digits and separators have a zero byte each in UTF-16, and text has none in the others.
        int Zeros(int parity) => head.Where((value, index) => value == 0 && index % 2 == parity).Count();
        var fallback = new AsWindows1252();
        var encoding =
            head is [0xFF, 0xFE, ..] || Zeros(1) > head.Length / 8 ? Encoding.Unicode
            : head is [0xFE, 0xFF, ..] || Zeros(0) > head.Length / 8 ? Encoding.BigEndianUnicode
            : Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback);
        var reader = new StreamReader(
            open(),
            encoding,
            detectEncodingFromByteOrderMarks: head is not [0xEF, 0xBB, 0xBF, ..],
            bufferSize: 1 << 16
        );
        return (reader, () => fallback.WasUsed ? Guessed
            : encoding is UnicodeEncoding ? "UTF-16"
            : "UTF-8");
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
                (_text, _next, owner.WasUsed) = (Windows1252.GetString(bytesUnknown), 0, true);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}
