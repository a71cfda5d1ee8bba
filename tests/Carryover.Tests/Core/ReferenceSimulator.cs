using Carryover.Core.Simulation;

namespace Carryover.Tests.Core;

internal sealed record Customer(long Arrival, int Service, int Patience = CustomerBatch.LongestTime);

/// <summary>The rules of the queue written out plainly, event by event, with no thought for speed.</summary>
/// <param name="open">By period.</param>
/// <param name="serving">The people serving in each period, by number.</param>
/// <param name="periodMs">A period's length.</param>
internal sealed class ReferenceSimulator(bool[] open, int[][] serving, int periodMs)
{
    private readonly List<Visit> _waiting = [];
    private readonly List<Visit> _inService = [];
    private readonly List<int> _idle = [];
    private HashSet<int> _onDuty = [];
    private long _now;

    public bool HangUp { get; init; }

    public int? Room { get; init; }

    public Func<int, int> PaceOfPeriod { get; init; } = _ => 100;

    public Func<int, int> PaceOfPerson { get; init; } = _ => 100;

    /// <summary>The number of whoever clears the queue after a last period without staff.</summary>
    public int Stranger { get; init; }

    public static int[][] Unnamed(IEnumerable<int> staff) =>
        [.. staff.Select(count => Enumerable.Range(0, count).ToArray())];

    public List<Visit> Run(IReadOnlyList<Customer> customers)
    {
        List<Visit> visits = [.. customers.Select(customer => new Visit(customer))];
        var coming = new Queue<Visit>(visits);
        ChangeOver();
        while (coming.Count + _waiting.Count + _inService.Count > 0)
        {
            _waiting.RemoveAll(visit => HangUp && _now - visit.Customer.Arrival > visit.Customer.Patience);
            StartWhoeverCan();
            while (coming.TryPeek(out var next) && next.Customer.Arrival == _now)
            {
                Arrive(coming.Dequeue());
            }

            MoveOn(until: coming.TryPeek(out var later) ? later.Customer.Arrival : long.MaxValue);
        }

        return visits;
    }

    public void Count(IReadOnlyList<Customer> customers, int waitLimitMs, LaneCounts counts, int lane)
    {
        List<(long Moment, int Change)> events =
        [
            .. Enumerable.Range(0, open.Length + 1).Select(period => ((long)period * periodMs, 0)),
        ];
        foreach (var visit in Run(customers))
        {
            var customer = visit.Customer;
            int cell = ((int)(customer.Arrival / periodMs) * counts.Width) + lane;
            counts.Arrived[cell]++;
            if (visit.Start is { } start)
            {
                counts.InTime[cell] += start - customer.Arrival <= waitLimitMs ? 1 : 0;
                counts.Wait[cell] += start - customer.Arrival;
                counts.Work[cell] += visit.End - start;
                events.Add((start, +1));
                events.Add((visit.End, -1));
            }
            else if (visit.IsTurnedAway)
            {
                counts.TurnedAway[cell]++;
            }
            else
            {
                counts.Abandoned[cell]++;
                counts.Wait[cell] += customer.Patience;
            }
        }

        events.Sort();
        long horizon = (long)open.Length * periodMs;
        int inService = 0;
        for (int index = 0; index + 1 < events.Count && events[index].Moment < horizon; index++)
        {
            inService += events[index].Change;
            long moment = events[index].Moment;
            long length = events[index + 1].Moment - moment;
            long cell = (moment / periodMs * counts.Width) + lane;
            counts.Busy[cell] += inService * length;
            counts.Overtime[cell] += Math.Max(0, inService - OnDutyAt(moment).Length) * length;
        }
    }

    private int LastOpenAt(long moment) =>
        Array.LastIndexOf(open, true, (int)Math.Min(moment / periodMs, open.Length - 1));

    private int[] OnDutyAt(long moment)
    {
        int last = LastOpenAt(moment);
        return last == moment / periodMs || (last >= 0 && serving[last].Length > 0) ? serving[last] : [Stranger];
    }

    private void Arrive(Visit visit)
    {
        // Those whose patience ends at this moment have had their chance, and have left their places.
        _waiting.RemoveAll(other => HangUp && _now - other.Customer.Arrival >= other.Customer.Patience);
        _waiting.Add(visit);
        StartWhoeverCan();
        if (_waiting.Count > Room)
        {
            _waiting.Remove(visit);
            visit.IsTurnedAway = true;
        }
    }

    private void StartWhoeverCan()
    {
        while (_waiting.Count > 0 && _inService.Count < OnDutyAt(_now).Length)
        {
            var visit = _waiting[0];
            _waiting.RemoveAt(0);
            visit.Start = visit.End = _now;

            // A service that takes no time takes nobody's turn.
            if (visit.WorkLeft > 0)
            {
                GiveToLongestIdle(visit);
                _inService.Add(visit);
            }
        }
    }

    private void GiveToLongestIdle(Visit visit)
    {
        visit.Person = _idle[0];
        visit.Pace = PaceOfPerson(visit.Person);
        _idle.RemoveAt(0);
    }

    private void MoveOn(long until)
    {
        int site = LastOpenAt(_now) is >= 0 and int period ? PaceOfPeriod(period) : 100;
        long next = Math.Min(until, ((_now / periodMs) + 1) * periodMs);
        foreach (var visit in _inService)
        {
            next = Math.Min(next, _now + (long)Math.Ceiling((double)visit.WorkLeft / (site * visit.Pace)));
        }

        foreach (var visit in _inService)
        {
            visit.WorkLeft -= (next - _now) * site * visit.Pace;
            visit.End = next;
        }

        var finished = _inService.FindAll(visit => visit.WorkLeft <= 0);
        finished.ForEach(visit => _inService.Remove(visit));
        _idle.AddRange(finished.Select(visit => visit.Person).Where(_onDuty.Contains).Order());
        _now = next;
        if (_now % periodMs == 0)
        {
            ChangeOver();
        }

        foreach (
            var visit in _inService.TakeWhile(_ => _idle.Count > 0).Where(visit => !_onDuty.Contains(visit.Person))
        )
        {
            GiveToLongestIdle(visit);
        }
    }

    private void ChangeOver()
    {
        _onDuty = [.. OnDutyAt(_now)];
        _idle.RemoveAll(person => !_onDuty.Contains(person));
        _idle.AddRange([.. _onDuty.Except(_idle).Except(_inService.Select(visit => visit.Person)).Order()]);
    }

    /// <summary>What became of a customer. One who has no start, and was not turned away, hung up.</summary>
    internal sealed class Visit(Customer customer)
    {
        public Customer Customer => customer;

        public long? Start { get; set; }

        public long End { get; set; }

        public bool IsTurnedAway { get; set; }

        public int Person { get; set; }

        public int Pace { get; set; }

        /// <summary>A millisecond does the site's pace times the person's of it.</summary>
        public long WorkLeft { get; set; } = customer.Service * 10_000L;
    }
}
