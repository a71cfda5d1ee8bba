using Carryover.Core.Forecasting;

namespace Carryover.Core.Simulation;

/// <summary>
/// Which person serves whom in one lane, each at their own pace. Whoever has been idle longest takes the next customer.
/// Somebody who goes off duty passes their customer on in the same way, and carries on until a colleague is free.
/// </summary>
internal sealed class NamedServers
{
    private readonly StaffLevels _levels;
    private readonly Lineup _lineup;
    private readonly PeriodPaces _paces;
    private readonly LaneCounts _counts;
    private readonly int _lane;
    private readonly PriorityQueue<int, long> _departures;
    private readonly Server[] _servers;
    private readonly Queue<int> _idle = [];

    // Off duty and still serving, with the earliest customer first.
    private readonly List<int> _stayingOn = [];
    private readonly List<int> _finished = [];
    private readonly List<int> _serving = [];
    private int _period;
    private long _begun;

    /// <summary>It keeps <paramref name="departures"/> up to date, with the person for each.</summary>
    public NamedServers(StaffLevels levels, LaneCounts counts, int lane, PriorityQueue<int, long> departures)
    {
        _levels = levels;
        _lineup = levels.Lineup!;
        _paces = levels.Paces!;
        _counts = counts;
        _lane = lane;
        _departures = departures;
        _servers = new Server[_lineup.Paces.Length + levels.MostServers];
        ChangeOver();
    }

    /// <summary>Somebody must be idle.</summary>
    public void Begin(int cell, int service, long now) =>
        Assign(_idle.Dequeue(), new(_begun++, cell, now, (long)service * Pace.UsualRate, Rate: 0), now);

    /// <summary>Takes effect at <see cref="MoveTo"/>, so that those who finish together do so in one order.</summary>
    public void Finish(int person) => _finished.Add(person);

    public void MoveTo(long now, int period)
    {
        if (_finished.Count > 0)
        {
            Release(now);
        }

        if (period != _period)
        {
            bool changesPace = _paces.OfSite(period) != _paces.OfSite(_period);
            _period = period;
            ChangeOver();
            if (changesPace)
            {
                GoOnAtTheNewPace(now);
            }
        }

        while (_stayingOn.Count > 0 && _idle.TryDequeue(out int colleague))
        {
            int leaver = _stayingOn[0];
            _stayingOn.RemoveAt(0);
            _departures.Remove(leaver, out _, out _);
            Assign(colleague, Stop(leaver, now), now);
        }
    }

    private void Assign(int person, Service service, long now)
    {
        int pace = person < _lineup.Paces.Length ? _lineup.Paces[person] : _paces.OfTeam;
        int rate = pace * _paces.OfSite(_period);
        _servers[person].Service = service with { Since = now, Rate = rate };
        _servers[person].IsBusy = true;
        _departures.Enqueue(person, now + Pace.TimeFor(service.WorkLeft, rate));
    }

    /// <summary>Counts the time so far, and returns what is left to do.</summary>
    private Service Stop(int person, long now)
    {
        var service = _servers[person].Service;
        _servers[person].IsBusy = false;
        _counts.Work[service.Cell] += now - service.Since;
        return service with { WorkLeft = service.WorkLeft - ((now - service.Since) * service.Rate) };
    }

    private void Release(long now)
    {
        _finished.Sort();
        foreach (int person in _finished)
        {
            Stop(person, now);
            if (_servers[person].IsOnDuty)
            {
                _idle.Enqueue(person);
            }
            else
            {
                _stayingOn.Remove(person);
            }
        }

        _finished.Clear();
    }

    private void GoOnAtTheNewPace(long now)
    {
        _departures.Clear();
        foreach (int person in _serving.Concat(_stayingOn).Where(person => _servers[person].IsBusy))
        {
            Assign(person, Stop(person, now), now);
        }
    }

    /// <summary>Those who stay keep their customers and their turn; those who come take theirs after them.</summary>
    private void ChangeOver()
    {
        bool isOpen = _levels.IsOpen(_period);
        if (!isOpen && _serving.Count > 0)
        {
            return;
        }

        foreach (int person in _serving)
        {
            _servers[person].IsOnDuty = false;
            if (_servers[person].IsBusy)
            {
                _stayingOn.Add(person);
            }
        }

        if (isOpen)
        {
            _lineup.Serving(_period, _lane, _levels.ServersIn(_period, _lane), _serving);
        }
        else
        {
            _serving.Add(_lineup.Paces.Length);
        }

        foreach (int person in _serving)
        {
            _servers[person].IsOnDuty = true;
        }

        RenewIdle();
        _stayingOn.RemoveAll(person => _servers[person].IsOnDuty);
        _stayingOn.Sort((one, other) => _servers[one].Service.Number.CompareTo(_servers[other].Service.Number));
    }

    private void RenewIdle()
    {
        for (int left = _idle.Count; left > 0; left--)
        {
            int person = _idle.Dequeue();
            if (_servers[person].IsOnDuty)
            {
                _servers[person].KeepsTurn = true;
                _idle.Enqueue(person);
            }
        }

        foreach (int person in _serving)
        {
            if (_servers[person] is { IsBusy: false, KeepsTurn: false })
            {
                _idle.Enqueue(person);
            }

            _servers[person].KeepsTurn = false;
        }
    }

    /// <param name="Number">In the order in which services began.</param>
    /// <param name="Cell">Where the customer is counted.</param>
    /// <param name="Since">When it went on at this rate.</param>
    /// <param name="WorkLeft">At that moment.</param>
    /// <param name="Rate">The work done in a millisecond.</param>
    private readonly record struct Service(long Number, int Cell, long Since, long WorkLeft, int Rate);

    private record struct Server(bool IsOnDuty, bool IsBusy, bool KeepsTurn, Service Service);
}
