using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Shifts;
using MathNet.Numerics.Distributions;

namespace Carryover.Tests.Planning;

/// <summary>
/// Simulates a list of shifts plainly, with random numbers, a head count and a queue of its own. Of the product it uses
/// only the forecast, and the table of a log's service times.
/// </summary>
internal sealed class SeparateSimulator(Forecast forecast, ScheduledShift[] shifts, StaffingRules rules)
{
    private readonly Random _random = new(1);
    private readonly float[] _serviceTimes = ServiceTimeTable.For(forecast.Customers);
    private readonly double _length = forecast.Timeline.PeriodSeconds;
    private readonly long[] _came = new long[forecast.Open.Length];
    private readonly long[] _inTime = new long[forecast.Open.Length];
    private readonly List<int>[] _metTheTarget =
    [
        .. Enumerable.Range(0, forecast.Timeline.Days).Select(_ => new List<int>()),
    ];

    public double ServiceLevel(int from, int to) =>
        _came[from..to].Sum() is > 0 and var came ? (double)_inTime[from..to].Sum() / came : 1;

    /// <summary>The share of the simulated horizons in which a day met the target's share and mean wait.</summary>
    public double ChanceOn(int day) => _metTheTarget[day].Average();

    public void Run(int horizons)
    {
        int minutes = forecast.Timeline.PeriodMinutes;
        int[] onDuty =
        [
            .. Enumerable
                .Range(0, forecast.Open.Length)
                .Select(period => Enumerable.Range(period * minutes, minutes).Min(AtWork)),
        ];
        for (int horizon = 0; horizon < horizons; horizon++)
        {
            RunOne(Serving(onDuty));
        }
    }

    private int AtWork(int minute) =>
        shifts
            .Where(shift => shift.StartMinute <= minute && minute < shift.EndMinute)
            .Where(shift => !shift.Breaks.Any(rest => rest.StartMinute <= minute && minute < rest.EndMinute))
            .Sum(shift => shift.Count);

    /// <summary>After closing, and after the horizon, the last staff stay to clear the queue.</summary>
    private int[] Serving(int[] onDuty)
    {
        var serving = new int[onDuty.Length + 1];
        for (int period = 0; period < serving.Length; period++)
        {
            serving[period] = forecast.Open.ElementAtOrDefault(period)
                ? Enumerable.Range(0, onDuty[period]).Count(_ => _random.NextDouble() >= rules.Shrinkage)
                : Math.Max(1, serving.ElementAtOrDefault(period - 1));
        }

        return serving;
    }

    private double Factor(double variation) =>
        variation > 0 ? Gamma.Sample(_random, Math.Pow(variation, -2), Math.Pow(variation, -2)) : 1;

    private double Exponential() => -Math.Log(1 - _random.NextDouble());

    private void RunOne(int[] serving)
    {
        var customers = forecast.Customers;
        PriorityQueue<double, double> leaving = new();
        double now = 0;
        double howBusy = _random.NextDouble();
        for (int day = 0; day < forecast.Timeline.Days; day++)
        {
            howBusy = _random.NextDouble() < customers.DayCorrelation ? howBusy : _random.NextDouble();
            double shape = Math.Pow(customers.DayVariations?[day] ?? customers.DayVariation, -2);
            double volume = double.IsFinite(shape) ? Gamma.InvCDF(shape, shape, howBusy) : 1;
            double pace = Factor(customers.HandleDayVariation);
            var (from, to) = forecast.Timeline.PeriodsOf(day);
            var (cameBefore, inTimeBefore, waited) = (_came[from..to].Sum(), _inTime[from..to].Sum(), 0.0);
            for (int period = from; period < to; period++)
            {
                double gap =
                    _length / (forecast.Arrivals[period] * volume * Factor(customers.PeriodVariation?[period] ?? 0));
                for (
                    double arrival = (period * _length) + (gap * Exponential());
                    arrival < (period + 1) * _length;
                    arrival += gap * Exponential()
                )
                {
                    now = FirstFree(Math.Max(now, arrival), leaving, serving);
                    _came[period]++;
                    double patience = customers.PatienceSeconds * Exponential() ?? double.PositiveInfinity;
                    waited += Math.Min(now - arrival, patience);
                    if (now - arrival <= patience)
                    {
                        double unit = _serviceTimes?[_random.Next(_serviceTimes.Length)] ?? Exponential();
                        double end = now + (unit * pace * forecast.HandleSeconds[period]);
                        leaving.Enqueue(end, end);
                        _inTime[period] += now - arrival <= rules.Target.WaitSeconds ? 1 : 0;
                    }
                }
            }

            long came = _came[from..to].Sum() - cameBefore;
            bool isInTime = _inTime[from..to].Sum() - inTimeBefore >= (rules.Target.Share * came) - 1e-9;
            _metTheTarget[day].Add(isInTime && !(waited > rules.Target.MaxMeanWaitSeconds * came) ? 1 : 0);
        }
    }

    private double FirstFree(double moment, PriorityQueue<double, double> leaving, int[] serving)
    {
        while (true)
        {
            while (leaving.Count > 0 && leaving.Peek() <= moment)
            {
                leaving.Dequeue();
            }

            int period = Math.Min((int)(moment / _length), serving.Length - 1);
            if (leaving.Count < serving[period])
            {
                return moment;
            }

            double nextPeriod = period < serving.Length - 1 ? (period + 1) * _length : double.MaxValue;
            moment = Math.Min(nextPeriod, leaving.Count > 0 ? leaving.Peek() : double.MaxValue);
        }
    }
}
