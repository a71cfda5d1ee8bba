using System.Security.Cryptography;
using System.Text;
using Carryover.Core.Time;
using Carryover.Output.Plans;
using Carryover.Planning.Shifts;
using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;

namespace Carryover.Output.Rosters;

/// <summary>One person's shifts as an iCalendar file, with nothing of anybody else's and no pay.</summary>
internal static class PersonCalendar
{
    private const int IdBytes = 16;

    // The format asks when an event was written, and the output holds no time.
    private static readonly DateTime Stamp = new(2000, 1, 1);

    public static string Of(string site, string person, IEnumerable<ScheduledShift> shifts, Timeline timeline)
    {
        var calendar = new Calendar();
        foreach (var shift in shifts)
        {
            string name = shift.Type.Length > 0 ? $"Shift ({shift.Type})" : "Shift";
            calendar.Events.Add(
                new CalendarEvent
                {
                    Uid = IdOf(site, person, timeline.LocalAt(shift.StartMinute)),
                    DtStamp = new(Stamp, CalDateTime.UtcTzId),
                    Start = TimeAt(shift.StartMinute, timeline),
                    End = TimeAt(shift.EndMinute, timeline),
                    Summary = Printable($"{name} at {site}"),
                    Location = Printable(site),
                    Description = shift.Breaks.Length > 0 ? $"Breaks: {Labels.Breaks(shift, timeline)}" : null,
                }
            );
        }

        if (calendar.Events.Count == 0)
        {
            calendar.AddChild(Utc());
        }

        return new CalendarSerializer().SerializeToString(calendar)!;
    }

    /// <summary>A person has one shift a day, so it keeps its id when another plan moves it.</summary>
    private static string IdOf(string site, string person, DateTime start)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{site}\0{person}\0{start:yyyy-MM-dd}"));
        return $"{Convert.ToHexStringLower(hash, 0, IdBytes)}@carryover";
    }

    /// <summary>Without a time zone it floats: each reader's calendar shows it as written.</summary>
    private static CalDateTime TimeAt(int minute, Timeline timeline) =>
        new(
            DateTime.SpecifyKind(timeline.UtcAt(minute), DateTimeKind.Unspecified),
            timeline.Clock.Offsets.Length > 0 ? CalDateTime.UtcTzId : null
        );

    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>A valid calendar has at least one component, and this one shows nothing.</summary>
    private static VTimeZone Utc()
    {
        var zone = new VTimeZone { TzId = "Etc/UTC" };
        zone.AddChild(
            new VTimeZoneInfo("STANDARD")
            {
                Start = new(Stamp, tzId: null),
                OffsetFrom = new(TimeSpan.Zero),
                OffsetTo = new(TimeSpan.Zero),
            }
        );
        return zone;
    }
}
