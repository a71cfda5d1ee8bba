using System.Numerics;
using System.Runtime.InteropServices;

namespace Carryover.Planning.Rosters.Lines;

/// <summary>
/// The least that the rest of a line can cost, from each day, rhythm, last shift and sum of hours: a shortest path,
/// worked backwards. It leaves out the rules that it has no room to count, so it is a lower bound, and is mostly exact.
/// </summary>
internal sealed class CostToCome
{
    // Past so many numbers in the tables, weekends are tolled instead of counted, and then the horizon's hours are.
    private const long MostCellsWithWeekends = 1_500_000;
    private const long MostCells = 12_000_000;

    private const double WorkOfACell = 0.25;
    private const double WorkOfARow = 7;
    private const double WorkOfAnOffer = 5;

    private readonly Worker _worker;
    private readonly DayLinks[] _links;
    private readonly int[] _firstCell;
    private readonly int[] _reach;
    private readonly int _levels;
    private readonly int _unit;
    private readonly bool _countsWeeks;
    private readonly int _mostStates;
    private double[] _cells = [];
    private double _work;

    public CostToCome(Worker worker)
    {
        _worker = worker;
        int days = worker.Days;
        _links = DayLinks.Of(worker);
        _countsWeeks = worker.HasWeeklyHours;
        _unit = _countsWeeks || worker.HasHorizonHours ? worker.MinuteUnit : int.MaxValue;
        int mostMinutes = _countsWeeks
            ? Enumerable.Range(0, worker.Site.Weeks.Length).Max(worker.RoomIn)
            : worker.Quotas[Worker.MinutesQuota].Most;
        _levels = (mostMinutes / _unit) + 1;

        var workedBefore = worker.Before.Select(shift => worker.Site.Timeline.DayAt(shift.StartMinute)).ToHashSet();
        Rhythms = new(worker.Site, worker.Contract, workedBefore, worker.MindsWeekends);
        if (worker.MindsWeekends && Cells() > MostCellsWithWeekends)
        {
            Rhythms = new(worker.Site, worker.Contract, workedBefore, countsWeekends: false);
            worker.Quotas[Worker.WeekendsQuota].HasToll = true;
        }

        if (!_countsWeeks && Cells() > MostCells)
        {
            (_unit, _levels) = (int.MaxValue, 1);
        }

        bool countsHorizon = _countsWeeks ? worker.Site.Weeks.Length == 1 : _unit != int.MaxValue;
        worker.Quotas[Worker.MinutesQuota].HasToll = worker.HasHorizonHours && !countsHorizon;
        Array.ForEach(worker.Quotas[(Worker.WeekendsQuota + 1)..], quota => quota.HasToll = true);

        _mostStates = Rhythms.States.Max(states => states.Length);
        _firstCell = new int[days + 2];
        _reach = new int[days + 1];
        for (int day = 0; day <= days; day++)
        {
            _firstCell[day + 1] = _firstCell[day] + (_links[day].Entries.Length * Rhythms.States[day].Length * _levels);
            if (day < days)
            {
                int longest = worker.Offers[day].Select(offer => offer.Option.PaidMinutes).DefaultIfEmpty().Max();
                _reach[day + 1] = Math.Min(_levels - 1, ReachAtStartOf(day) + (longest / _unit));
            }
        }

        long Cells() =>
            Enumerable
                .Range(0, days + 1)
                .Sum(day => (long)_links[day].Entries.Length * Rhythms.States[day].Length * _levels);
    }

    public Rhythms Rhythms { get; }

    /// <summary>Of the whole line, with tolls.</summary>
    public double Least => _cells[0];

    /// <summary>From the end of a day on, the week's cost included if the day ends one.</summary>
    public double After(int day, int choice, in Progress before)
    {
        int state = (choice == Line.Off ? Rhythms.AfterOff : Rhythms.AfterWork)[day][before.Rhythm];
        int minutes = _countsWeeks ? before.WeekMinutes : before.Minutes;
        int entry = 0;
        if (choice != Line.Off)
        {
            var exit = _links[day].Exits[_links[day].ExitOf[choice]];
            minutes += exit.PaidMinutes;
            entry = exit.Entry;
        }

        int level = minutes / _unit;
        return state == Rhythms.Forbidden || level >= _levels
            ? double.PositiveInfinity
            : _cells[CellOf(day + 1, entry, state) + level];
    }

    /// <param name="prices">Of each day's offers, with tolls; infinite for those that are not to be taken.</param>
    /// <param name="offCosts">Of each day off.</param>
    /// <param name="space">Shared between people, so the tables hold only until the next is filled.</param>
    /// <returns>The work done.</returns>
    public double Fill(double[][] prices, double[] offCosts, TableSpace space)
    {
        _work = 0;
        _cells = space.AtLeast(_firstCell[^1] + (_mostStates * _levels));
        FillEnd();
        for (int day = _worker.Days - 1; day >= 0; day--)
        {
            FillDay(day, prices[day], offCosts[day]);
            if (day > 0 && StartsCountAfresh(day))
            {
                ChargeWeekBefore(day);
            }
        }

        return _work;
    }

    private static void Lower(Span<double> costs, ReadOnlySpan<double> others, double added)
    {
        var wide = MemoryMarshal.Cast<double, Vector<double>>(costs);
        var wideOthers = MemoryMarshal.Cast<double, Vector<double>>(others);
        var wideAdded = new Vector<double>(added);
        for (int index = 0; index < wide.Length; index++)
        {
            wide[index] = Vector.MinNative(wide[index], wideOthers[index] + wideAdded);
        }

        for (int index = wide.Length * Vector<double>.Count; index < costs.Length; index++)
        {
            costs[index] = double.MinNative(costs[index], others[index] + added);
        }
    }

    private bool StartsCountAfresh(int day) => _countsWeeks && _worker.EndsWeek(day - 1);

    private int ReachAtStartOf(int day) => day == 0 || StartsCountAfresh(day) ? 0 : _reach[day];

    private int CellOf(int day, int entry, int state) =>
        _firstCell[day] + (((entry * Rhythms.States[day].Length) + state) * _levels);

    /// <summary>
    /// For each state after a shift, the least cost from before that shift. It lies behind the tables.
    /// </summary>
    private Span<double> Working(int state, int levels) => _cells.AsSpan(_firstCell[^1] + (state * _levels), levels);

    private void FillEnd()
    {
        var minutes = _worker.Quotas[Worker.MinutesQuota];
        var weekends = _worker.Quotas[Worker.WeekendsQuota];
        var ofHours = Working(0, _levels);
        for (int level = 0; level < _levels; level++)
        {
            int total = level * _unit;
            ofHours[level] =
                (minutes.HasToll ? 0 : minutes.CostOf(total))
                + (_countsWeeks ? _worker.WeekCost(_worker.Site.Weeks.Length - 1, total) : 0);
        }

        foreach (var (index, state) in Rhythms.States[^1].Index())
        {
            var row = _cells.AsSpan(CellOf(_worker.Days, 0, index), _levels);
            row.Fill(double.PositiveInfinity);
            Lower(row, ofHours, weekends.HasToll ? 0 : weekends.CostOf(state.Weekends));
        }
    }

    private void ChargeWeekBefore(int day)
    {
        var ofHours = Working(0, _levels);
        for (int level = 0; level < _levels; level++)
        {
            ofHours[level] = _worker.WeekCost(_worker.WeekOf(day - 1), level * _unit);
        }

        for (int first = _firstCell[day]; first < _firstCell[day + 1]; first += _levels)
        {
            double toCome = _cells[first];
            var row = _cells.AsSpan(first, _levels);
            row.Fill(double.PositiveInfinity);
            Lower(row, ofHours, toCome);
        }
    }

    /// <summary>
    /// Entries with the same shifts ruled out come latest first, so each adds a few earlier offers to the one before.
    /// </summary>
    private void FillDay(int day, double[] prices, double offCost)
    {
        var links = _links[day];
        int levels = ReachAtStartOf(day) + 1;
        Span<double> cheapest = stackalloc double[links.Exits.Length];
        int taken = 0;
        bool[]? ruledOut = null;
        foreach (int index in links.FillingOrder)
        {
            var entry = links.Entries[index];
            if (entry.RuledOut != ruledOut)
            {
                (ruledOut, taken) = (entry.RuledOut, prices.Length);
                _cells.AsSpan(_firstCell[^1], Rhythms.States[day + 1].Length * _levels).Fill(double.PositiveInfinity);
            }

            cheapest.Fill(double.PositiveInfinity);
            _work += WorkOfAnOffer * (taken - entry.FirstOffer);
            for (; taken > entry.FirstOffer; taken--)
            {
                if (!ruledOut[taken - 1])
                {
                    ref double lowest = ref cheapest[links.ExitOf[taken - 1]];
                    lowest = double.MinNative(lowest, prices[taken - 1]);
                }
            }

            for (int exit = 0; exit < cheapest.Length; exit++)
            {
                if (double.IsFinite(cheapest[exit]))
                {
                    TakeExit(day, links.Exits[exit], cheapest[exit], levels);
                }
            }

            FillEntry(day, index, offCost, levels);
        }
    }

    private void TakeExit(int day, DayLinks.Exit exit, double price, int levels)
    {
        int step = exit.PaidMinutes / _unit;
        int count = Math.Min(levels, _levels - step);
        var states = Rhythms.States[day + 1];
        for (int state = 0; count > 0 && state < states.Length && states[state].IsWorking; state++)
        {
            Lower(Working(state, count), _cells.AsSpan(CellOf(day + 1, exit.Entry, state) + step, count), price);
            _work += WorkOfARow + (WorkOfACell * count);
        }
    }

    /// <summary>Only the first entry follows a day off.</summary>
    private void FillEntry(int day, int entry, double offCost, int levels)
    {
        var states = Rhythms.States[day];
        double weekendToll = _worker.Quotas[Worker.WeekendsQuota].Toll;
        for (int state = 0; state < states.Length && (entry == 0 || states[state].IsWorking); state++)
        {
            var row = _cells.AsSpan(CellOf(day, entry, state), levels);
            row.Fill(double.PositiveInfinity);
            if (Rhythms.AfterOff[day][state] is not Rhythms.Forbidden and var off)
            {
                Lower(row, _cells.AsSpan(CellOf(day + 1, 0, off), levels), offCost);
            }

            if (Rhythms.AfterWork[day][state] is not Rhythms.Forbidden and var working)
            {
                Lower(row, Working(working, levels), Rhythms.OpensWeekend[day][state] ? weekendToll : 0);
            }

            _work += 3 * (WorkOfARow + (WorkOfACell * levels));
        }
    }
}

/// <summary>The memory that one site's tables take turns in.</summary>
internal sealed class TableSpace
{
    private double[] _cells = [];

    public double[] AtLeast(int cells) => _cells.Length >= cells ? _cells : _cells = new double[cells];
}
