using System.Text.Json.Serialization;
using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>One site's expected demand, with a value for every period of a timeline.</summary>
/// <param name="Timeline">The periods.</param>
/// <param name="Open">Whether each period is open.</param>
/// <param name="Arrivals">Expected customers: 0 where closed, and at most a million.</param>
/// <param name="HandleSeconds">Mean handle time: above 0 and at most a day where open.</param>
public sealed record Forecast(Timeline Timeline, bool[] Open, double[] Arrivals, double[] HandleSeconds)
{
    /// <summary>Whether each period is open.</summary>
    public bool[] Open { get; } = Checked(Timeline, Open, Arrivals, HandleSeconds);

    /// <summary>How days and customers vary around these means.</summary>
    [JsonInclude]
    internal CustomerModel Customers { get; init; } = CustomerModel.Textbook;

    /// <summary>The lower end of each period's 80% prediction interval, where there is one.</summary>
    [JsonInclude]
    internal double[]? Low { get; init; }

    /// <summary>Its upper end.</summary>
    [JsonInclude]
    internal double[]? High { get; init; }

    /// <summary>In order of date.</summary>
    [JsonInclude]
    internal SpecialDay[] SpecialDays { get; init; } = [];

    /// <summary>No work reaches the first period from before, even if the timeline has no closed period.</summary>
    internal bool StartsEmpty { get; init; }

    /// <summary>How fast work is done in a period, as a multiple of the speed that the handle times are for.</summary>
    internal double PaceIn(int period) =>
        (double)(Customers.SitePace?[period] ?? Pace.Usual) * Customers.TeamPace / Pace.UsualRate;

    /// <summary>What a service takes that lies wholly in a period.</summary>
    internal double PacedHandleSeconds(int period) => HandleSeconds[period] / PaceIn(period);

    private static bool[] Checked(Timeline timeline, bool[] open, double[] arrivals, double[] handleSeconds)
    {
        Require.Length(open, timeline.Count);
        Require.Length(arrivals, timeline.Count);
        Require.Length(handleSeconds, timeline.Count);
        for (int period = 0; period < open.Length; period++)
        {
            Require.InRange(arrivals[period], 0, open[period] ? Limits.ArrivalsPerPeriod : 0, nameof(arrivals));
            Require.InRange(
                handleSeconds[period],
                open[period] ? double.Epsilon : 0,
                Limits.HandleSeconds,
                nameof(handleSeconds)
            );
        }

        return open;
    }
}
