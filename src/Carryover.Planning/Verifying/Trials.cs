using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;

namespace Carryover.Planning.Verifying;

/// <summary>
/// Simulated days that stay the same each time, so that differences between staffings are their own. A day is
/// simulated again only if its staff, or the queue that it begins with, is not as in one of its latest trials.
/// </summary>
internal sealed class Trials
{
    private const int Width = CustomerBatch.FullWidth;

    // Enough for a staffing, the four around it, and as many of a step that was taken back.
    private const int TrialsKeptOfADay = 12;

    private readonly Forecast _forecast;
    private readonly ServiceTarget _target;
    private readonly TrialBlock[] _blocks;
    private readonly List<TriedDay>[] _tried;
    private readonly LaneCounts _counts;
    private readonly LaneSums _lanes = new();
    private readonly CancellationToken _cancellation;

    public Trials(
        Forecast forecast,
        StaffingRules rules,
        int replicates,
        bool keepsCustomers,
        StreamKey key,
        CancellationToken cancellation
    )
    {
        _forecast = forecast;
        _target = rules.Target;
        _cancellation = cancellation;
        _counts = new LaneCounts(forecast.Timeline.Count, Width);
        _blocks = TrialBlock.All(forecast, rules.Shrinkage, replicates, keepsCustomers, key, cancellation);
        _tried = [.. Enumerable.Range(0, forecast.Timeline.Days).Select(_ => new List<TriedDay>())];
    }

    private Trials(Trials all, int blocks)
    {
        _forecast = all._forecast;
        _target = all._target;
        _cancellation = all._cancellation;
        _counts = all._counts;
        _blocks = all._blocks[..blocks];
        _tried = Array.ConvertAll(all._tried, _ => new List<TriedDay>());
        HeadroomOver = all.HeadroomOver;
    }

    /// <summary>If set, it is kept how far these periods of each day are from missing the target.</summary>
    public bool[]? HeadroomOver { get; init; }

    /// <summary>How many days had to be simulated so far, each in all replicates.</summary>
    public int DaysSimulated { get; private set; }

    /// <summary>The first of these replicates, where a rough answer will do.</summary>
    public Trials Rough()
    {
        int wanted = Math.Max(
            SearchParameters.FewestTrialReplicates / Width,
            (int)(_blocks.Length * SearchParameters.ShareOfARoughTrial)
        );
        return wanted >= _blocks.Length ? this : new(this, wanted);
    }

    /// <summary>
    /// Its total gives no error, since the days of one replicate do not follow each other as real ones do.
    /// </summary>
    public ServiceTally With(int[] onDuty, Lineup? lineup = null)
    {
        var asPlanned = StaffLevels.For(_forecast, onDuty, _target.WaitSeconds, absences: null, lineup);
        var levels = Array.ConvertAll(_blocks, block =>
            block.Absences is null
                ? asPlanned
                : StaffLevels.For(_forecast, onDuty, _target.WaitSeconds, block.Absences, lineup)
        );
        var days = DayByDay(asPlanned, levels) ?? OnHeaps(levels);
        var customers = days.Aggregate(default(PeriodTally), (sum, day) => sum + day.Customers);
        return ServiceTally.Of(days, customers, _forecast.Open, _blocks.Length * Width) with
        {
            DayCorrelation = _forecast.Customers.DayCorrelation,
            Headroom = HeadroomOver is null ? [] : Array.ConvertAll(days, day => day.Headroom.ToArray()),
        };
    }

    /// <summary>Null where the vectors cannot do it.</summary>
    private DayTally[]? DayByDay(StaffLevels asPlanned, StaffLevels[] levels)
    {
        if (_counts.Kernels is not { } kernels || !QueueKernel.Suit(kernels, asPlanned))
        {
            return null;
        }

        var days = new DayTally[_tried.Length];
        QueueState[] queues = [.. Enumerable.Repeat(QueueState.Empty, _blocks.Length * kernels.Length)];
        for (int day = 0; day < days.Length; day++)
        {
            var known = _tried[day];
            var tried = known.FindLast(other => other.HoldsFor(asPlanned.Servers, queues));
            tried ??= Simulate(day, queues, asPlanned, levels, kernels);
            if (tried is null)
            {
                return null;
            }

            known.Remove(tried);
            known.Add(tried);
            known.RemoveRange(0, Math.Max(0, known.Count - TrialsKeptOfADay));
            days[day] = tried.Tally;
            queues = tried.After;
        }

        return days;
    }

    private TriedDay? Simulate(
        int day,
        QueueState[] before,
        StaffLevels asPlanned,
        StaffLevels[] levels,
        IVectorKernel[] kernels
    )
    {
        var tally = new DayTally(_forecast.Timeline, day, _forecast.Open);
        var after = new QueueState[before.Length];
        int reach = 0;
        foreach (var (index, block) in _blocks.Index())
        {
            _cancellation.ThrowIfCancellationRequested();
            int first = index * kernels.Length;
            for (int part = 0; part < kernels.Length; part++)
            {
                kernels[part].Resume(levels[index], tally.FirstPeriod, before[first + part]);
            }

            if (!block.CustomersOn(day).All(batch => QueueKernel.TryRun(batch, kernels)))
            {
                return null;
            }

            for (int part = 0; part < kernels.Length; part++)
            {
                after[first + part] = kernels[part].State();
                reach = Math.Max(reach, kernels[part].Reach);
            }

            AddCounts(tally, day);
        }

        DaysSimulated++;
        QueueKernel.Count(tally.Customers.InTime.Whole);
        int from = Array.TrueForAll(before, queue => queue == QueueState.Empty)
            ? FirstOpenFrom(tally)
            : tally.FirstPeriod;
        return new(before, from, asPlanned.Servers[from..Math.Max(from, reach + 1)], tally, after);
    }

    /// <summary>Who stayed on the night before matters only if some customers did too.</summary>
    private int FirstOpenFrom(DayTally day) =>
        day.FirstPeriod + Math.Max(0, _forecast.Open.AsSpan(day.FirstPeriod, day.Periods.Length).IndexOf(true));

    private DayTally[] OnHeaps(StaffLevels[] levels)
    {
        var dayNumbers = Enumerable.Range(0, _tried.Length);
        DayTally[] days = [.. dayNumbers.Select(day => new DayTally(_forecast.Timeline, day, _forecast.Open))];
        foreach (var (block, ofBlock) in _blocks.Zip(levels))
        {
            _cancellation.ThrowIfCancellationRequested();
            QueueKernel.RunHeaps(dayNumbers.SelectMany(block.CustomersOn), ofBlock, _counts);
            foreach (var (day, tally) in days.Index())
            {
                AddCounts(tally, day);
            }
        }

        DaysSimulated += days.Length;
        QueueKernel.Count(days.Sum(day => day.Customers.InTime.Whole));
        return days;
    }

    private void AddCounts(DayTally tally, int day)
    {
        tally.Add(_counts, Width, target: null, _lanes);
        if (HeadroomOver is not null)
        {
            tally.Headroom.AddRange(
                DayHeadroom.Of(_counts, _forecast.Timeline.PeriodsOf(day), HeadroomOver, Width, _target)
            );
        }
    }

    /// <summary>
    /// A day's trial, with all that it depends on: the queues before it, and the staff of some periods.
    /// </summary>
    private sealed record TriedDay(QueueState[] Before, int From, int[] Servers, DayTally Tally, QueueState[] After)
    {
        public bool HoldsFor(int[] servers, QueueState[] queues) =>
            servers.AsSpan(From, Servers.Length).SequenceEqual(Servers)
            && (queues == Before || queues.Zip(Before).All(pair => pair.First.IsSameAs(pair.Second)));
    }
}
