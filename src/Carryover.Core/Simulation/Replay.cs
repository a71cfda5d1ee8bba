using Carryover.Core.Forecasting;
using Carryover.Core.Statistics;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>A customer of a log.</summary>
/// <param name="Utc">The moment of arrival; as written where the site has no time zone.</param>
/// <param name="HandleMs">0 where it is not known, as for one who hung up.</param>
internal readonly record struct LoggedCustomer(DateTime Utc, int HandleMs);

/// <summary>The customers who really came, ready to be run through any staffing of one timeline.</summary>
internal sealed class Replay
{
    /// <summary>The most customers that counts are turned into, since all are held at once.</summary>
    public const int MostSpread = 20_000_000;

    private readonly Timeline _timeline;
    private readonly bool[] _open;
    private readonly StreamKey _key;
    private readonly CustomerModel _model;
    private readonly CustomerBatch _customers;

    /// <summary>
    /// A customer without a handle time gets that of another, picked by seed, or failing that an exponential one.
    /// With a mean patience, each gets a seeded patience too.
    /// </summary>
    public Replay(
        LoggedCustomer[] log,
        Timeline timeline,
        bool[] open,
        double? handleSeconds,
        CustomerModel model,
        StreamKey key
    )
    {
        double? patienceSeconds = model.PatienceSeconds;
        int[] known = [.. log.Select(customer => customer.HandleMs).Where(handle => handle > 0)];
        if (known.Length == 0 && handleSeconds is null && log.Length > 0)
        {
            throw new PlanningException(
                "the log has no handle times; give one with --handle-time 3m, or handle_time in the settings"
            );
        }

        _timeline = timeline;
        _open = open;
        _key = key;
        _model = model;
        _customers = new CustomerBatch(0, width: 1, patienceSeconds is not null, expectedRows: 1024);
        int next = Array.FindLastIndex(log, customer => customer.Utc < timeline.UtcAt(0)) + 1;
        for (int period = 0; period < timeline.Count; period++)
        {
            DateTime start = timeline.UtcAt(period * timeline.PeriodMinutes),
                end = start.AddMinutes(timeline.PeriodMinutes);
            var random = new RandomStream(key.Then(start.Ticks));
            for (int nth = 0; next < log.Length && log[next].Utc < end; next++)
            {
                if (!open[period])
                {
                    WhileClosed++;
                    continue;
                }

                double service =
                    log[next].HandleMs > 0 ? log[next].HandleMs
                    : known.Length > 0 ? known[(int)(random.NextUniform() * known.Length)]
                    : random.NextExponential() * handleSeconds!.Value * 1000;
                _customers.Set(
                    0,
                    nth++,
                    (int)(log[next].Utc - start).TotalMilliseconds,
                    CustomerBatch.Milliseconds(service),
                    CustomerBatch.Milliseconds(random.NextExponential() * (patienceSeconds ?? 0) * 1000)
                );
            }

            _customers.EndOfPeriod();
        }
    }

    /// <summary>Customers on the timeline who came outside its open periods, and are left out.</summary>
    public int WhileClosed { get; }

    /// <summary>
    /// Real counts as a log: each bin's customers at random moments in it, with service times around its own mean.
    /// </summary>
    public static LoggedCustomer[] SpreadCounts(SiteHistory history, Forecast forecast, StreamKey key)
    {
        var timeline = forecast.Timeline;
        double usual = forecast.HandleSeconds.Where(seconds => seconds > 0).DefaultIfEmpty(1).Average();
        float[]? table = ServiceTimeTable.For(forecast.Customers);
        List<LoggedCustomer> log = [];
        foreach (
            var day in history.Days.Where(day =>
                (uint)(day.Date.DayNumber - timeline.FirstDay.DayNumber) < timeline.Days
            )
        )
        {
            var random = new RandomStream(key.Then(day.Date.DayNumber));
            for (int bin = 0; bin < history.Bins; bin++)
            {
                var start = timeline.Clock.ToUtc(
                    day.Date.ToDateTime(TimeOnly.MinValue).AddMinutes(bin * history.BinMinutes)
                );
                double handleMs = 1000 * (day.Handled[bin] > 0 ? day.HandleSeconds[bin] / day.Handled[bin] : usual);
                for (double left = day.Arrivals[bin] - random.NextUniform(); left > 0; left--)
                {
                    log.Add(
                        new(
                            start.AddMinutes(random.NextUniform() * history.BinMinutes),
                            Math.Max(1, CustomerBatch.Milliseconds(random.NextService(table) * handleMs))
                        )
                    );
                }
            }
        }

        return [.. log.OrderBy(customer => customer.Utc)];
    }

    public ServiceTally Against(int[] onDuty, double waitLimitSeconds, double shrinkage = 0, Lineup? lineup = null)
    {
        var absences = Absences.For(shrinkage, _timeline, _key, firstReplicate: 0);
        var levels = new StaffLevels(
            _timeline.PeriodMinutes,
            _open,
            onDuty,
            waitLimitSeconds,
            absences,
            _model,
            lineup
        );
        var counts = QueueKernel.Run([_customers], levels, new LaneCounts(_timeline.Count, LaneSums.AtOnce));
        return ServiceTally.Of(counts, _timeline, _open, replicates: 1);
    }
}
