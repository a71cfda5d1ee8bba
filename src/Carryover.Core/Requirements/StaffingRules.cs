using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;

namespace Carryover.Core.Requirements;

/// <summary>What each open period's staff must satisfy.</summary>
public sealed record StaffingRules
{
    /// <summary>The service to deliver. Default: 80% within 20 seconds, the call centre's convention.</summary>
    public ServiceTarget Target { get; init; } = new(0.8, 20);

    /// <summary>The mean patience that requirements allow for, by Erlang A. Default: none, which is Erlang C.</summary>
    public double? PatienceSeconds { get; init; }

    /// <summary>The most who can wait, up to 10,000; more are turned away. Default: no limit.</summary>
    public int? WaitingRoom
    {
        get;
        init => field = value is { } room ? Require.InRange(room, 0, Limits.WaitingRoom) : null;
    }

    /// <summary>
    /// The share of scheduled staff who are not serving, for absence, training and the like: 0 (the default) to 0.95.
    /// </summary>
    public double Shrinkage
    {
        get;
        init => field = Require.InRange(value, 0, 0.95);
    }

    /// <summary>The most of their time that staff may spend serving: 0.05 to 1 (the default, no cap).</summary>
    public double MaxOccupancy
    {
        get;
        init => field = Require.InRange(value, 0.05, 1);
    } = 1;

    /// <summary>The least staff serving while open: 0 (the default) to 20,000.</summary>
    public int MinStaff
    {
        get;
        init => field = Require.InRange(value, 0, Limits.Staff);
    }

    /// <summary>One period as a steady queue, at its pace.</summary>
    internal SteadyState QueueIn(Forecast forecast, int period, double arrivals) =>
        Queue(arrivals / forecast.Timeline.PeriodSeconds, forecast.PacedHandleSeconds(period));

    internal SteadyState Queue(double arrivalsPerSecond, double handleSeconds) =>
        new(arrivalsPerSecond, handleSeconds) { PatienceSeconds = PatienceSeconds, WaitingRoom = WaitingRoom };
}
