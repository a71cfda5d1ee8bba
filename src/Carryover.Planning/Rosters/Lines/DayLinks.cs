namespace Carryover.Planning.Rosters.Lines;

/// <summary>
/// How one day's offers join those of the days around it. Shifts that leave the same offers open on the next day lead
/// to the same entry, so the tables need a part for each entry and not for each shift.
/// </summary>
internal sealed class DayLinks
{
    private readonly Offer[] _offers;
    private readonly List<Entry> _entries = [];
    private readonly List<bool[]> _ruledOutSets = [];

    private DayLinks(Offer[] offers) => _offers = offers;

    /// <summary>The first is that after a day off.</summary>
    public Entry[] Entries { get; private set; } = [];

    public int[] FillingOrder { get; private set; } = [];

    public Exit[] Exits { get; private set; } = [];

    /// <summary>For each offer.</summary>
    public int[] ExitOf { get; private set; } = [];

    /// <summary>For each day, and for the end of the horizon.</summary>
    public static DayLinks[] Of(Worker worker)
    {
        DayLinks[] days = [.. worker.Offers.Append([]).Select(offers => new DayLinks(offers))];
        Array.ForEach(days, day => day.EntryFor(int.MinValue, []));
        for (int day = 0; day < worker.Days; day++)
        {
            var next = days[day + 1];
            var exits = Array.ConvertAll(worker.Offers[day], offer => new Exit(
                next.EntryFor(offer.Option.End + worker.RestMinutes, offer.NeverFollowedBy),
                offer.Option.PaidMinutes
            ));
            days[day].Exits = [.. exits.Distinct()];
            days[day].ExitOf = Array.ConvertAll(exits, exit => Array.IndexOf(days[day].Exits, exit));
        }

        foreach (var day in days)
        {
            day.Entries = [.. day._entries];
            day.FillingOrder =
            [
                .. day
                    .Entries.Index()
                    .OrderBy(entry => day._ruledOutSets.IndexOf(entry.Item.RuledOut))
                    .ThenByDescending(entry => entry.Item.FirstOffer)
                    .Select(entry => entry.Index),
            ];
        }

        return days;
    }

    private int EntryFor(int freeFrom, string[] types)
    {
        int first = Array.FindIndex(_offers, offer => offer.Option.Start >= freeFrom);
        var entry = new Entry(first < 0 ? _offers.Length : first, RuledOutBy(types));
        if (!_entries.Contains(entry))
        {
            _entries.Add(entry);
        }

        return _entries.IndexOf(entry);
    }

    private bool[] RuledOutBy(string[] types)
    {
        if (types.Length == 0 && _ruledOutSets.Count > 0)
        {
            return _ruledOutSets[0];
        }

        bool[] ruledOut = Array.ConvertAll(_offers, offer => types.Contains(offer.Option.Type));
        if (_ruledOutSets.Find(known => known.AsSpan().SequenceEqual(ruledOut)) is { } same)
        {
            return same;
        }

        _ruledOutSets.Add(ruledOut);
        return ruledOut;
    }

    /// <summary>The offers that yesterday's shift leaves open: from one on, less those that are ruled out.</summary>
    internal readonly record struct Entry(int FirstOffer, bool[] RuledOut);

    /// <summary>All that matters of a shift to the days after it.</summary>
    internal readonly record struct Exit(int Entry, int PaidMinutes);
}
