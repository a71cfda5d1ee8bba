using Carryover.Input.Settings;
using Carryover.Input.Tables;
using Carryover.Planning.Sites;

namespace Carryover.Input.Control;

/// <summary>A time of day that a user gave, perhaps with its date.</summary>
internal sealed record Moment(DateOnly? Date, TimeOfDay Time)
{
    private const string IsoDate = "yyyy-MM-dd";

    public static Moment Of(Node node)
    {
        string text = node.Text;
        DateOnly? date = null;
        if (text.Length > IsoDate.Length && DateOnly.TryParseExact(text[..IsoDate.Length], IsoDate, out _))
        {
            date = new Scalar(node.Place, text[..IsoDate.Length]).Date();
            text = text[IsoDate.Length..].TrimStart('T', ' ');
        }

        return new(
            date,
            TimeIn(text) ?? throw node.Expected("a time such as 11:00, or a date and time such as 2027-01-04T11:00")
        );
    }

    /// <summary>Not a fraction of a day, as a table may hold: a person who types 0.5 does not mean noon.</summary>
    public static TimeOfDay? TimeIn(string text) =>
        text is ['0', '.' or ',', ..] or ['.' or ',', ..] ? null : TimeText.Parse(text, () => false);

    public WrittenTime On(DateOnly day) => new(day.ToDateTime(TimeOnly.MinValue) + Time.Time, Time.OffsetMinutes);
}
