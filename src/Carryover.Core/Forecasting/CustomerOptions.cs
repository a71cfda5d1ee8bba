namespace Carryover.Core.Forecasting;

internal enum PatienceSource
{
    /// <summary>From the history where it shows enough customers who hung up, else none.</summary>
    Auto,
    None,
    Given,
    FromHistory,
}

/// <summary>
/// What a user has said about customers. Whatever is left open is taken from the history, where it supports that.
/// </summary>
internal sealed record CustomerOptions
{
    public const int EnoughHangUps = 20;

    private const int EnoughHandleTimes = 200;

    public PatienceSource Patience { get; init; }

    public double PatienceSeconds { get; init; }

    public ServiceTimeShape? ServiceTimes { get; init; }

    public double? HandleVariation { get; init; }

    /// <summary>Whether simulated days vary by the forecast's uncertainty.</summary>
    public bool Uncertainty { get; init; } = true;

    /// <summary>
    /// What the days of a log show: the shape of service times, and patience as all waiting over the number who hung
    /// up.
    /// </summary>
    public static CustomerModel Observed(IReadOnlyCollection<HistoryDay> days)
    {
        float[] counts = HandleHistogram.Sum(days);
        double hungUp = days.Sum(day => day.HungUp);
        double waited = days.Sum(day => day.WaitSeconds);
        var model = new CustomerModel
        {
            PatienceSeconds =
                hungUp >= EnoughHangUps && waited > 0
                    ? Math.Clamp(Math.Round(waited / hungUp, 1), 0.1, Limits.HandleSeconds)
                    : null,
        };
        return counts.Sum() < EnoughHandleTimes
            ? model
            : model with
            {
                ServiceTimes = ServiceTimeShape.Resampled,
                HandleCounts = counts,
                HandleVariation = Math.Round(HandleHistogram.Variation(counts), 3),
            };
    }

    public CustomerModel Over(CustomerModel observed)
    {
        var shape = ServiceTimes ?? (HandleVariation is null ? observed.ServiceTimes : ServiceTimeShape.Lognormal);
        return new()
        {
            DayVariation = Uncertainty ? observed.DayVariation : 0,
            DayVariations = Uncertainty ? observed.DayVariations : null,
            DayCorrelation = Uncertainty ? observed.DayCorrelation : 0,
            HandleDayVariation = Uncertainty ? observed.HandleDayVariation : 0,
            PeriodVariation = Uncertainty ? observed.PeriodVariation : null,
            MorningWeights = observed.MorningWeights,
            RestVariation = observed.RestVariation,
            ServiceTimes = shape,
            HandleVariation = shape switch
            {
                ServiceTimeShape.Exponential => 1,
                ServiceTimeShape.Lognormal => HandleVariation ?? observed.HandleVariation,
                _ => observed.HandleVariation,
            },
            HandleCounts =
                shape != ServiceTimeShape.Resampled
                    ? null
                    : observed.HandleCounts
                        ?? throw new PlanningException(
                            $"resampled service times need a log with at least {EnoughHandleTimes} handle times; "
                                + "set service_time to lognormal or exponential"
                        ),
            PatienceSeconds = Patience switch
            {
                PatienceSource.None => null,
                PatienceSource.Given => PatienceSeconds,
                PatienceSource.Auto => observed.PatienceSeconds,
                _ => observed.PatienceSeconds
                    ?? throw new PlanningException(
                        $"patience from-history needs a log with wait_seconds and at least {EnoughHangUps} abandoned "
                            + "customers; give a duration, or none"
                    ),
            },
        };
    }
}
