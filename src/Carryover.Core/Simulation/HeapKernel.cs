namespace Carryover.Core.Simulation;

/// <summary>
/// The same queue for one lane, with a heap and 64-bit times. It takes what the vectors are no good for:
/// a single replay, thousands of staff, backlogs of days, and people who differ in pace.
/// </summary>
internal sealed class HeapKernel(StaffLevels levels, LaneCounts counts, int lane)
{
    private readonly PriorityQueue<int, long> _inService = new();

    // When each customer in a waiting room will leave it.
    private readonly PriorityQueue<byte, long> _waiting = new();
    private NamedServers? _people;

    // Everything before this moment has been counted, and no later customer can start before it.
    private long _now;
    private int _period;

    public void Run(CustomerBatch batch)
    {
        if (lane >= batch.Width)
        {
            return;
        }

        _people ??= levels.Lineup is null ? null : new(levels, counts, lane, _inService);
        for (int period = batch.FirstPeriod; period < batch.EndPeriod; period++)
        {
            var (from, to) = batch.RowsOf(period);
            for (
                int slot = (from * batch.Width) + lane;
                slot < to * batch.Width && batch.Arrival[slot] != CustomerBatch.Nobody;
                slot += batch.Width
            )
            {
                Serve(
                    (period * counts.Width) + lane,
                    ((long)period * levels.PeriodMs) + batch.Arrival[slot],
                    batch.Service[slot],
                    batch.Patience?[slot] ?? long.MaxValue
                );
            }
        }
    }

    public void Finish()
    {
        AdvanceTo((long)levels.Periods * levels.PeriodMs);

        // What a named person's service takes is known only when it ends.
        while (_people is not null && _inService.Count > 0)
        {
            Step(long.MaxValue);
        }
    }

    private void Serve(int cell, long arrival, int service, long patience)
    {
        AdvanceTo(arrival);
        while (_inService.Count >= levels.ServersIn(_period, lane))
        {
            Step(long.MaxValue);
        }

        long wait = _now - arrival;
        counts.Arrived[cell]++;
        if (wait > 0 && levels.WaitingRoom is { } room && !TryEnter(room, arrival, Math.Min(wait, patience)))
        {
            counts.TurnedAway[cell]++;
            return;
        }

        counts.Wait[cell] += Math.Min(wait, patience);
        if (wait > patience)
        {
            counts.Abandoned[cell]++;
            return;
        }

        counts.InTime[cell] += wait <= levels.WaitLimitMs ? 1 : 0;
        if (service == 0)
        {
            return;
        }

        if (_people is not null)
        {
            _people.Begin(cell, service, _now);
            return;
        }

        long time = levels.Paces?.TimeFor(service, _period, _now - ((long)_period * levels.PeriodMs)) ?? service;
        counts.Work[cell] += time;
        _inService.Enqueue(0, _now + time);
    }

    private bool TryEnter(int room, long arrival, long stay)
    {
        while (_waiting.TryPeek(out _, out long exit) && exit <= arrival)
        {
            _waiting.Dequeue();
        }

        if (_waiting.Count >= room)
        {
            return false;
        }

        _waiting.Enqueue(0, arrival + stay);
        return true;
    }

    private void AdvanceTo(long moment)
    {
        while (_now < moment)
        {
            Step(moment);
        }
    }

    /// <summary>Moves to the next departure, the period's end or the limit, whichever is first.</summary>
    private void Step(long limit)
    {
        long periodEnd = _period < levels.Periods ? (_period + 1L) * levels.PeriodMs : long.MaxValue;
        long next = Math.Min(
            Math.Min(limit, periodEnd),
            _inService.TryPeek(out _, out long departure) ? departure : long.MaxValue
        );
        if (_period < levels.Periods)
        {
            int cell = (_period * counts.Width) + lane;
            counts.Busy[cell] += _inService.Count * (next - _now);
            counts.Overtime[cell] += Math.Max(0, _inService.Count - levels.ServersIn(_period, lane)) * (next - _now);
        }

        _now = next;
        _period += next == periodEnd ? 1 : 0;
        while (_inService.TryPeek(out _, out departure) && departure <= next)
        {
            int person = _inService.Dequeue();
            _people?.Finish(person);
        }

        _people?.MoveTo(_now, _period);
    }
}
