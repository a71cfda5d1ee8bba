using Carryover.Planning.Rosters;

namespace Carryover.Output.Rosters;

/// <summary>The exports that were asked for, begun with the first roster.</summary>
internal sealed class RosterExports(OutputFolder folder, Exports exports)
{
    private CalendarArchive? _calendars;
    private DeputyTable? _deputy;

    /// <summary>Replaces the files even if they get no roster.</summary>
    public void BeginAll()
    {
        _calendars ??= exports.HasFlag(Exports.Ics) ? new(folder) : null;
        _deputy ??= exports.HasFlag(Exports.Deputy) ? new(folder) : null;
    }

    public void Add(string site, Roster roster)
    {
        BeginAll();
        _calendars?.Add(site, roster);
        _deputy?.Add(site, roster);
    }

    public IEnumerable<string> Notes()
    {
        if (_deputy is { PeopleWithoutEmail: > 0 and var count })
        {
            yield return $"Deputy finds people by their email, and deputy.csv has none for {count:N0} of them.";
        }
    }
}
