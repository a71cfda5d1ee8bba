using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Planning.Sites;

namespace Carryover.Input.Tables;

/// <summary>Reads a forecast.csv, as written by a step or edited by a user.</summary>
internal static class ForecastFile
{
    // Where nobody comes, any handle time gives the same plan.
    private const double AnyHandleSeconds = 60;

    // A run of busy days has to begin somewhere.
    private const double MostCorrelation = 0.999;

    private static readonly PeriodColumn Arrivals = new("arrivals", Limits.ArrivalsPerPeriod);
    private static readonly PeriodColumn Handle = new("handle_seconds", Limits.HandleSeconds, IsRequired: false);
    private static readonly PeriodColumn DayCv = new("day_cv", 2, IsRequired: false);
    private static readonly PeriodColumn PeriodCv = new("period_cv", 2, IsRequired: false);
    private static readonly PeriodColumn HandleCv = new("handle_cv", 1000, IsRequired: false);
    private static readonly PeriodColumn Patience = new("patience_seconds", Limits.HandleSeconds, IsRequired: false);
    private static readonly PeriodColumn HandleDayCv = new("handle_day_cv", 2, IsRequired: false);
    private static readonly PeriodColumn MorningWeight = new("morning_weight", 2, IsRequired: false);
    private static readonly PeriodColumn RestCv = new("rest_cv", 2, IsRequired: false);
    private static readonly PeriodColumn DayCorrelation = new("day_correlation", 1, IsRequired: false);
    private static readonly PeriodColumn[] Columns =
    [
        Arrivals,
        Handle,
        DayCv,
        PeriodCv,
        HandleCv,
        Patience,
        HandleDayCv,
        MorningWeight,
        RestCv,
        DayCorrelation,
    ];

    public static List<(string Name, Forecast Forecast)> Read(InputFile file, PlanSettings settings) =>
        PeriodFile
            .Read(file, settings, Columns)
            .ConvertAll(site => (site.Name, Of(site, settings.For(site.Name), file)));

    private static Forecast Of(SitePeriods site, SiteSettings settings, InputFile file)
    {
        var options = settings.Forecast;
        double[] arrivals = ZeroIfBlank(site.Values(Arrivals));
        double[] given = site.Values(Handle);
        var known = arrivals
            .Zip(given, (customers, seconds) => (Customers: customers, Seconds: seconds))
            .Where(period => period.Seconds > 0)
            .ToList();
        double weight = known.Sum(period => period.Customers);
        double? usual =
            weight > 0 ? known.Sum(period => period.Customers * period.Seconds) / weight : options.HandleSeconds;
        if (usual is null && arrivals.Sum() > 0)
        {
            throw new InputException(
                file.Name,
                $"{InputException.Quote(site.Name)} has no handle_seconds; fill that column, or give --handle-time 3m"
            );
        }

        double whereBlank = Math.Min(usual ?? AnyHandleSeconds, Limits.HandleSeconds);
        var handle = given
            .Select(seconds => seconds > 0 ? seconds : whereBlank)
            .Zip(site.Open, (seconds, isOpen) => isOpen ? seconds : 0);
        return new(site.Timeline, site.Open, arrivals, [.. handle])
        {
            Customers = options.Customers.Over(CustomersShown(site)).Under(settings, people: [], site.Timeline),
        };
    }

    /// <summary>
    /// A file cannot hold a log's service times, so a lognormal of the same variation stands in for them.
    /// </summary>
    private static CustomerModel CustomersShown(SitePeriods site)
    {
        double usual = First(DayCv) ?? 0;
        double[] byDay = [.. Enumerable.Range(0, site.Timeline.Days).Select(day => FirstOn(day, DayCv) ?? usual)];
        return new()
        {
            DayVariation = usual,
            DayVariations = byDay.AsSpan().ContainsAnyExcept(usual) ? byDay : null,
            DayCorrelation = Math.Min(First(DayCorrelation) ?? 0, MostCorrelation),
            HandleDayVariation = First(HandleDayCv) ?? 0,
            PeriodVariation = ZeroIfBlank(site.Values(PeriodCv)),
            MorningWeights = First(MorningWeight) is null ? null : ZeroIfBlank(site.Values(MorningWeight)),
            RestVariation = First(RestCv) is null ? null : ZeroIfBlank(site.Values(RestCv)),
            ServiceTimes = First(HandleCv) is null ? ServiceTimeShape.Exponential : ServiceTimeShape.Lognormal,
            HandleVariation = First(HandleCv) ?? 1,
            PatienceSeconds = First(Patience) is >= 0.001 and var patience ? patience : null,
        };

        double? First(PeriodColumn column) => FirstOf(site.Values(column));

        double? FirstOn(int day, PeriodColumn column)
        {
            var (from, to) = site.Timeline.PeriodsOf(day);
            return FirstOf(site.Values(column)[from..to]);
        }
    }

    private static double? FirstOf(double[] values) => values.Where(double.IsFinite).Cast<double?>().FirstOrDefault();

    private static double[] Values(this SitePeriods site, PeriodColumn column) =>
        site.Columns[Array.IndexOf(Columns, column)];

    private static double[] ZeroIfBlank(double[] values) =>
        Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);
}
