using System.Globalization;

namespace Carryover.Files.Tables;

/// <summary>A date and time as written, with its offset from UTC if it had one.</summary>
internal readonly record struct Stamp(DateTime Written, int? OffsetMinutes);

/// <summary>Reads the values in a table's current row.</summary>
internal static class Cells
{
    private static readonly string[] StampForms = ["yyyy-MM-dd'T'H:mm:ss.FFFFFFFK", "yyyy-MM-dd H:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'H:mmK", "yyyy-MM-dd H:mmK"];

    /// <summary>NaN where the cell is blank or the column is absent.</summary>
    public static double Number(this Table table, int column, double most)
    {
        var text = table[column];
        return text.IsEmpty ? double.NaN
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= 0 && value <= most ? value
            : throw table.Expected(column, $"a number from 0 to {most:N0}");
    }

    public static Stamp Stamp(this Table table, int[] columns)
    {
        var text = columns is [var date, var time] ? $"{table[date]} {table[time]}" : table[columns[0]];
        if (text.Length is 16 or 19 && text[4] == '-' && text[7] == '-' && text[10] is ' ' or 'T' && text[13] == ':' && (text.Length == 16 || text[16] == ':'))
        {
            int year = Digits(text[..4]), month = Digits(text[5..7]), day = Digits(text[8..10]), hour = Digits(text[11..13]), minute = Digits(text[14..16]), second = Digits(text[Math.Min(17, text.Length)..]);
            if (year is >= 1900 and < 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && hour < 24 && minute < 60 && second < 60)
            {
                return new(new DateTime(year, month, day, hour, minute, second), null);
            }
        }

        return DateTimeOffset.TryParseExact(text, StampForms, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var stamp) && stamp.Year is >= 1900 and < 2200
            ? new(stamp.DateTime, text[11..].ContainsAny("Z+-") ? (int)stamp.Offset.TotalMinutes : null)
            : throw InputException.Expected(table.PlaceOf(columns[0]), text, "a date and time from 1900 to 2199, such as 2027-01-04 07:15");
    }

    private static int Digits(ReadOnlySpan<char> text)
    {
        int value = 0;
        foreach (char digit in text)
        {
            value = char.IsAsciiDigit(digit) && value < 10_000 ? (value * 10) + digit - '0' : 10_000;
        }

        return value;
    }
}
