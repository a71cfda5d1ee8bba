using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Text;
using Carryover.Input.Settings;

namespace Carryover.Input.Tables;

/// <summary>Reads what one step wrote, or a user edited, for the next step.</summary>
internal static class StepInputs
{
    private const int MostScheduled = Limits.Staff * 20;

    private static readonly PeriodColumn[] ForecastColumns =
    [
        new("arrivals", Limits.ArrivalsPerPeriod),
        new("handle_seconds", Limits.HandleSeconds, IsRequired: false),
        new("day_cv", 2, IsRequired: false),
        new("period_cv", 2, IsRequired: false),
        new("handle_cv", 1000, IsRequired: false),
        new("patience_seconds", Limits.HandleSeconds, IsRequired: false),
        new("handle_day_cv", 2, IsRequired: false),
    ];

    public static List<(string Name, Forecast Forecast)> Forecasts(InputFile file, PlanSettings settings) =>
        PeriodFile
            .Read(file, settings, ForecastColumns)
            .ConvertAll(site =>
            {
                double[] arrivals = Array.ConvertAll(site.Columns[0], value => double.IsNaN(value) ? 0 : value),
                    given = site.Columns[1];
                var known = arrivals.Zip(given).Where(period => period.Second > 0).ToList();
                double weight = known.Sum(period => period.First);
                double usual =
                    weight > 0
                        ? known.Sum(period => period.First * period.Second) / weight
                        : settings.For(site.Name).Forecast.HandleSeconds
                            ?? (
                                arrivals.Sum() == 0
                                    ? 60
                                    : throw new InputException(
                                        file.Name,
                                        $"{InputException.Quote(site.Name)} has no handle_seconds; fill that column, or give --handle-time 3m"
                                    )
                            );
                double[] handle = [.. site.Open.Zip(given, (open, seconds) => !open ? 0
                        : seconds > 0 ? seconds
                        : Math.Min(usual, Limits.HandleSeconds))];
                return (
                    site.Name,
                    new Forecast(site.Timeline, site.Open, arrivals, handle)
                    {
                        Customers = settings.For(site.Name).Forecast.Customers.Over(CustomersShown(site)),
                    }
                );
            });

    /// <summary>The people to schedule in each period, and the shrinkage that turns them back into people serving.</summary>
    public static List<(SitePeriods Site, int[] ToSchedule, double Shrinkage)> Requirements(
        InputFile file,
        PlanSettings settings
    ) =>
        PeriodFile
            .Read(
                file,
                settings,
                new PeriodColumn("required", Limits.Staff, IsWhole: true),
                new("required_with_shrinkage", MostScheduled, IsRequired: false, IsWhole: true)
            )
            .ConvertAll(site =>
            {
                int[] required = People(site.Columns[0]),
                    grossed = People(site.Columns[1]);
                double shrinkage = settings.For(site.Name).Rules.Shrinkage is > 0 and var set
                    ? set
                    : ShrinkageShown(required, grossed);
                return (
                    site,
                    required
                        .Zip(grossed, (serving, scheduled) =>
                            Math.Max(scheduled, Shrinkage.Scheduled(serving, shrinkage))
                        )
                        .ToArray(),
                    shrinkage
                );
            });

    public static List<(SitePeriods Site, int[] Staff)> Staffing(InputFile file, PlanSettings settings) =>
        PeriodFile
            .Read(file, settings, new PeriodColumn("staff", Limits.Staff, IsWhole: true))
            .ConvertAll(site => (site, People(site.Columns[0])));

    /// <summary>A staffing's figures for the open periods of a forecast, which it must all have.</summary>
    public static int[] StaffFor(Forecast forecast, SitePeriods site, int[] staff, string staffingFile)
    {
        int minutes = forecast.Timeline.PeriodMinutes;
        if (site.Timeline.PeriodMinutes != minutes)
        {
            throw new InputException(
                staffingFile,
                $"{InputException.Quote(site.Name)} has periods of {site.Timeline.PeriodMinutes}m, but its forecast of {minutes}m; expected the same"
            );
        }

        int shift =
            site.Timeline.MinuteOf(forecast.Timeline.FirstDay.DayNumber - site.Timeline.FirstDay.DayNumber, 0)
            / minutes;
        return
        [
            .. forecast.Open.Select(
                (open, period) =>
                    !open ? 0
                    : site.Open.ElementAtOrDefault(period + shift) ? staff[period + shift]
                    : throw new InputException(
                        staffingFile,
                        $"no row for {InputException.Quote(site.Name)} at {forecast.Timeline.StartOf(period):yyyy-MM-dd HH:mm}, which the forecast has; add it, with 0 if nobody works"
                    )
            ),
        ];
    }

    /// <summary>A file cannot hold a log's service times, so a lognormal of the same variation stands in for them.</summary>
    private static CustomerModel CustomersShown(SitePeriods site)
    {
        return new()
        {
            DayVariation = First(2) ?? 0,
            HandleDayVariation = First(6) ?? 0,
            PeriodVariation = Array.ConvertAll(site.Columns[3], variation => double.IsNaN(variation) ? 0 : variation),
            ServiceTimes = First(4) is null ? ServiceTimeShape.Exponential : ServiceTimeShape.Lognormal,
            HandleVariation = First(4) ?? 1,
            PatienceSeconds = First(5) is >= 0.001 and var patience ? patience : null,
        };

        double? First(int column) => site.Columns[column].Where(double.IsFinite).Cast<double?>().FirstOrDefault();
    }

    private static int[] People(double[] values) =>
        Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : (int)value);

    /// <summary>The most shrinkage that every row allows for.</summary>
    private static double ShrinkageShown(int[] required, int[] grossed) =>
        Math.Min(
            0.95,
            required
                .Zip(grossed)
                .Where(row => row.First > 0 && row.Second >= row.First)
                .Select(row => 1 - ((double)row.First / row.Second))
                .DefaultIfEmpty()
                .Min()
        );
}
