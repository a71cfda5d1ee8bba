using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Output.Calendars;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>Turns one site's periods into the values of its charts.</summary>
internal sealed class SiteCharts
{
    private const int MostLabels = 7;

    private readonly Forecast _forecast;
    private readonly Timeline _timeline;
    private readonly int _periodsInAPoint;
    private readonly int _fromHour;
    private readonly int _toHour;

    public SiteCharts(SitePlan plan, int mostPoints)
    {
        _forecast = plan.Forecast;
        _timeline = _forecast.Timeline;
        _periodsInAPoint = (_timeline.Count + mostPoints - 1) / mostPoints;
        (_fromHour, _toHour) = HoursShown();
        BusiestDay = Enumerable.Range(0, _timeline.Days).MaxBy(day => plan.Service.Days[day].Arrivals);
    }

    public int BusiestDay { get; }

    public string[] DayLabels => HourLabels(_fromHour, _toHour);

    public string[] HorizonLabels
    {
        get
        {
            int count = Math.Min(_timeline.Days, MostLabels);
            return _timeline.Days == 1 ? DayLabels : [.. Enumerable.Range(0, count).Select(Label)];

            DateOnly StartOf(int label) => _timeline.FirstDay.AddDays(label * _timeline.Days / count);

            string Label(int label)
            {
                var special = _forecast.SpecialDays.Where(day =>
                    day.Date >= StartOf(label) && day.Date < StartOf(label + 1)
                );
                return StartOf(label).ToString(_timeline.Days <= MostLabels ? "ddd" : "d MMM")
                    + SpecialDayWords.Mark(special);
            }
        }
    }

    public static string[] HourLabels(int from, int to) =>
        [.. Enumerable.Range(0, 4).Select(quarter => $"{(from + (quarter * (to - from) / 4) + 24) % 24:00}:00")];

    /// <summary>The mean of each point's open periods; NaN where it has none.</summary>
    public double[] OverHorizon(Func<int, double> value)
    {
        var points = Enumerable.Range(0, _timeline.Count).Where(IsShown).Chunk(_periodsInAPoint);
        return
        [
            .. points.Select(periods =>
                periods.Where(period => _forecast.Open[period]).Select(value).DefaultIfEmpty(double.NaN).Average()
            ),
        ];
    }

    public double[] OnBusiestDay(double[] values)
    {
        var (from, to) = _timeline.PeriodsOf(BusiestDay);
        return
        [
            .. Enumerable
                .Range(from, to - from)
                .Where(IsShown)
                .Select(period => _forecast.Open[period] ? values[period] : double.NaN),
        ];
    }

    public double[] Level(double value) => Array.ConvertAll(OverHorizon(_ => 0), _ => value);

    private bool IsShown(int period) =>
        _timeline.StartOf(period).Hour is var hour && hour >= _fromHour && hour < _toHour;

    /// <summary>The opening hours and a little more, in hours that divide into four.</summary>
    private (int From, int To) HoursShown()
    {
        if (_timeline.PeriodMinutes > 60)
        {
            return (0, 24);
        }

        var open = Enumerable.Range(0, _timeline.Count).Where(period => _forecast.Open[period]);
        List<double> starts =
        [
            .. open.Select(period => _timeline.StartOf(period).TimeOfDay.TotalHours).DefaultIfEmpty(),
        ];
        int from = Math.Max(0, (int)starts.Min() - 1);
        int length = Math.Min(24, (int)Math.Ceiling((starts.Max() + _timeline.PeriodHours - from) / 4) * 4);
        return (Math.Min(from, 24 - length), Math.Min(from + length, 24));
    }
}
