using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Planning.Rosters.Checking;
using Carryover.Planning.Rosters.Lines;
using Carryover.Planning.Rosters.Search;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters;

/// <summary>A site's people, ready for a search: each with a first line that keeps their rules.</summary>
internal sealed class Crew
{
    private const int TriesForAFirstLine = 30;
    private const int WidthForAFirstLine = 8 * LineFinder.UsualWidth;

    private readonly RosterSite _site;
    private readonly ShiftMenu _menu;
    private readonly Exchange _exchange;
    private readonly Work _work;
    private readonly TableSpace _space = new();
    private readonly Member[] _members;
    private readonly Line[] _firstLines;
    private readonly OrderedDictionary<string, string> _contradictions = [];

    /// <param name="site">Has the people.</param>
    /// <param name="menu">The shifts on offer.</param>
    /// <param name="exchange">The unit of all costs.</param>
    /// <param name="expected">About the shifts that will be worked, to reckon fair shares by.</param>
    /// <param name="work">Counts the work.</param>
    public Crew(RosterSite site, ShiftMenu menu, Exchange exchange, IReadOnlyList<ScheduledShift> expected, Work work)
    {
        _site = site;
        _menu = menu;
        _exchange = exchange;
        _work = work;
        var shares = FairShares.Of(site, menu, expected);
        var ready = site.People.Select((person, index) => Prepare(person, shares[index])).ToList();
        _members = [.. ready.Select(entry => entry.Member)];
        _firstLines = [.. ready.Select(entry => entry.Line)];
    }

    public Team Team(Demands demands) => new(_members, demands, _firstLines);

    /// <summary>The part of a team's cost that is for least hours which are out of reach.</summary>
    public double MissedLeastCost(Team team) =>
        _members.Zip(team.Lines, (member, line) => member.Worker.MissedLeastCost(line.Choices)).Sum();

    public Roster Priced(Team team) => RosterPricing.Of(_site, ShiftsOf(team), open: []);

    /// <summary>Checked by code that shares nothing with the search. A broken rule is a fault of ours.</summary>
    public Roster Roster(Team team, IReadOnlyList<ScheduledShift> openShifts, bool[] open)
    {
        var shifts = ShiftsOf(team);
        List<string> warnings =
        [
            .. Advice.OnOpenShifts(_site, openShifts),
            .. Advice.OnSkills(RosterCheck.Needs(_site, open, shifts)),
            .. _contradictions.Values,
        ];
        foreach (var (person, worked) in _site.People.Zip(shifts))
        {
            var breaches = RosterCheck.Of(_site, person, worked);
            if (breaches.Find(breach => !breach.IsOfALeast) is { } broken)
            {
                throw new InvalidOperationException($"The roster breaks the rule {broken.Rule}.");
            }

            if (breaches is [var unmet, ..] && !_contradictions.ContainsKey(person.Name))
            {
                warnings.Add($"{person.Name}: {unmet.Rule} is not met with the shifts that are left: {unmet.Detail}");
            }
        }

        return RosterPricing.Of(_site, shifts, openShifts) with
        {
            Warnings = [.. warnings],
        };
    }

    private ScheduledShift[][] ShiftsOf(Team team) =>
        [.. _members.Zip(team.Lines, (member, line) => member.Worker.ShiftsOf(line).ToArray())];

    /// <summary>Null if the person's rules allow no line. One that misses the least hours is the last resort.</summary>
    private (Member Member, Line Line)? FirstLine(Person person, FairShare share = default)
    {
        var worker = new Worker(_site, person, _menu, _exchange, share);
        var finder = new LineFinder(worker, _space, _work);
        double[][] prices = Array.ConvertAll(worker.Offers, offers => Array.ConvertAll(offers, offer => offer.Cost));
        Line? best = null;
        for (int tries = 0; tries < TriesForAFirstLine; tries++)
        {
            var found = finder.Cheapest(
                prices,
                worker.OffCosts,
                best,
                tries == 0 ? LineFinder.UsualWidth : WidthForAFirstLine
            );
            if (found.Choices is { } choices && found.PricedCost < (best?.Cost ?? double.PositiveInfinity))
            {
                best = new(choices, finder.Walk.CostOf(choices));
            }

            bool isGoodEnough =
                best is not null && (!MissesLeast(worker, best) || best.Cost - found.Bound < _exchange.WorstFault);
            if (isGoodEnough || double.IsInfinity(found.Bound))
            {
                break;
            }
        }

        return best is null ? null : (new(worker, finder), WithEarliestBreaks(worker, best));
    }

    private static bool MissesLeast(Worker worker, Line line) => worker.MissedLeastCost(line.Choices) > 0;

    private static Line WithEarliestBreaks(Worker worker, Line line) =>
        line with
        {
            BreakStarts =
            [
                .. line.Choices.Select(
                    (choice, day) => choice == Line.Off ? [] : worker.Offers[day][choice].Option.EarliestBreaks()
                ),
            ],
        };

    private (Member Member, Line Line) Prepare(Person person, FairShare share)
    {
        var first = FirstLine(person, share);
        if (first is var (member, line) && !MissesLeast(member.Worker, line))
        {
            return (member, line);
        }

        var rules = Contradictions.Among(person, other =>
            FirstLine(other) is var (held, kept) && !MissesLeast(held.Worker, kept)
        );
        string named =
            $"{person.Name}: {Words.List(rules)} cannot "
            + $"{(rules.Count == 1 ? "hold" : "all hold")} with the shifts on offer";
        if (first is not null)
        {
            _contradictions[person.Name] =
                $"{named}; they get as many hours as their other rules allow, and are paid for their least";
            return first.Value;
        }

        // Only a least length can leave no line at all: by itself, or against a shift that is pinned or past.
        var contract = person.Contract;
        var eased = person with
        {
            Contract = contract with { DaysRunning = contract.DaysRunning is { } run ? run with { Least = 0 } : null },
        };
        _contradictions[person.Name] = $"{named}; the least length of a run is waived for them";
        return FirstLine(eased, share)
            ?? FirstLine(eased with { Contract = eased.Contract with { DaysOffRunning = null } }, share)
            ?? throw new PlanningException(
                "somebody's pinned shifts break their contract; 'check' on the pinned shifts says whose"
            );
    }
}
