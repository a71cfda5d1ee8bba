using Carryover.Core.Forecasting;
using Carryover.Core.Text;

namespace Carryover.Output.Calendars;

/// <summary>The special days of all sites together, gathered site by site.</summary>
internal sealed class ChainSpecialDays
{
    private const int MostInTheTerminal = 3;
    private const int MostInTheReport = 14;
    private const int MostNamed = 5;

    private readonly OrderedDictionary<(DateOnly, string, int), AtSites> _days = [];
    private readonly SomeSites _borrowers = new();
    private int _siteCount;

    public void Add(string site, SpecialDay[] days)
    {
        _siteCount++;
        foreach (var day in days)
        {
            var key = (day.Date, day.Name, day.DaysAfter);
            _days.TryAdd(key, new(day, () => _siteCount > 1));
            _days[key].Add(site, day);
        }

        if (Array.Exists(days, day => day.Evidence == Evidence.OtherSites))
        {
            _borrowers.Add(site);
        }
    }

    public IEnumerable<string> Notes() =>
        [
            .. Foremost(MostInTheTerminal).Select(day => $"{day.First.Date:ddd d MMM}, {day.Assumption()}."),
            .. Rest(MostInTheTerminal),
            .. Borrowers(),
        ];

    public SummaryTable Table() =>
        new(
            "",
            ["Day", "Why", "Customers", "How that is known"],
            Foremost(MostInTheReport).ConvertAll(day => day.Row()),
            TextColumns: 4
        );

    public IEnumerable<string> NotesUnderTheTable() => [.. Rest(MostInTheReport), .. Borrowers()];

    private List<AtSites> Foremost(int most) =>
        SpecialDayWords.Foremost(_days.Values.OrderBy(day => day.First.Date), most, day => day.Mean());

    private IEnumerable<string> Rest(int shown) =>
        _days.Count > shown ? [SpecialDayWords.Rest(_days.Count - shown)] : [];

    private IEnumerable<string> Borrowers() =>
        _borrowers.Count == 0
            ? []
            : [$"{Words.Count(_borrowers.Count, "site")} borrowed from the others: {_borrowers.Names()}."];

    private sealed class SomeSites
    {
        private readonly List<string> _first = [];

        public int Count { get; private set; }

        public void Add(string site)
        {
            if (Count++ < MostNamed)
            {
                _first.Add(site);
            }
        }

        public string Names() => SpecialDayWords.Some(_first, Count);
    }

    /// <summary>One cause on one date, at all the sites that have it.</summary>
    private sealed class AtSites(SpecialDay first, Func<bool> isInAChain)
    {
        private readonly SortedDictionary<Evidence, SomeSites> _sites = [];
        private readonly List<double> _volumes = [];

        public SpecialDay First => first;

        public void Add(string site, SpecialDay day)
        {
            _sites.TryAdd(day.Evidence, new());
            _sites[day.Evidence].Add(site);
            _volumes.Add(day.Volume);
        }

        public SpecialDay Mean() => first with { Volume = _volumes.Average() };

        public string Assumption() => $"{SpecialDayWords.Title(first)}: {Volume()}, {Sources()}";

        public string[] Row() => [$"{first.Date:ddd d MMM}", SpecialDayWords.Title(first), Volume(), Sources()];

        private string Volume() => SpecialDayWords.Volume(first.Date, _volumes.Min(), _volumes.Max());

        private string Sources()
        {
            if (_volumes.Count == 1)
            {
                return SpecialDayWords.Source(first) + (isInAChain() ? $" (at {_sites[first.Evidence].Names()})" : "");
            }

            return string.Join(
                "; ",
                _sites.Select(source => $"{SpecialDayWords.Source(source.Key)} at {Where(source.Key)}")
            );
        }

        /// <summary>Sites are named where their own past had nothing to say.</summary>
        private string Where(Evidence evidence) =>
            evidence is Evidence.OtherSites or Evidence.None
                ? _sites[evidence].Names()
                : Words.Count(_sites[evidence].Count, "site");
    }
}
