using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Output.Calendars;
using Carryover.Output.Reports;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>The tables of one site's part of the report.</summary>
internal static class SiteTables
{
    private const int MostStretches = 5;

    public static SummaryTable Days(List<DayVerdict> days, SpecialDay[] special)
    {
        bool turnsAway = days.Exists(day => day.Service.TurnedAway > 0);
        string[] names =
        [
            "Day",
            "Status",
            "Customers",
            "Hours",
            "Cost",
            "In time",
            "Worst\nperiod",
            "Chance on\nthe day",
        ];
        return new("", turnsAway ? [.. names, "Turned\naway"] : names, [.. days.Select(Row)], TextColumns: 2);

        string[] Row(DayVerdict day)
        {
            string[] cells = DayRow(day);
            cells[0] += SpecialDayWords.Mark(special.Where(one => one.Date == day.Date));
            return turnsAway ? [.. cells, Parts.Percent(day.Service.TurnedAway)] : cells;
        }
    }

    public static SummaryTable Methods(IEnumerable<List<Outcome>> methods) =>
        new("", ["Method", .. OutcomeSummary.FigureNames, "On target"], [.. methods.Select(MethodRow)]);

    /// <summary>The stretches in which today's schedule has the most hours too few, and too many.</summary>
    public static SummaryTable OverAndUnder(SitePlan plan, CurrentSchedule current)
    {
        var timeline = plan.Forecast.Timeline;
        int[] extra = [.. current.ForCustomers.Zip(plan.Labor!.ForCustomers, (theirs, ours) => theirs - ours)];
        return new(
            "",
            ["When", "Today's is", "By hours", "People,\nat most", "In time\ntoday", "In time,\nplanned"],
            [.. Largest(-1).Select(Row), .. Largest(+1).Select(Row)],
            TextColumns: 2
        );

        IEnumerable<(int From, int To)> Largest(int sign) =>
            Runs.Where(extra.Length, period => Math.Sign(extra[period]) == sign)
                .OrderByDescending(run => sign * extra[run.From..run.To].Sum())
                .Take(MostStretches)
                .Order();

        string[] Row((int From, int To) run)
        {
            int[] people = extra[run.From..run.To];
            return
            [
                $"{timeline.StartOf(run.From):ddd d MMM HH:mm}-{timeline.StartOf(run.To):HH:mm}",
                people[0] < 0 ? "under" : "over",
                $"{Math.Abs(people.Sum()) * timeline.PeriodHours:N1}",
                $"{people.Max(Math.Abs):N0}",
                InTime(run, period => current.ServiceLevels[period]),
                InTime(run, period => plan.Service.Periods[period].ServiceLevel.Value),
            ];
        }

        string InTime((int From, int To) run, Func<int, double> level)
        {
            double[] arrivals = plan.Forecast.Arrivals;
            return Parts.Percent(
                Enumerable.Range(run.From, run.To - run.From).Sum(period => arrivals[period] * level(period))
                    / arrivals[run.From..run.To].Sum()
            );
        }
    }

    private static string[] DayRow(DayVerdict day) =>
        [
            $"{day.Date:ddd d MMM}",
            day.Status == Status.Ok ? "Met" : $"▲ {Labels.InWords(day.Status)}",
            $"{day.Service.Arrivals:N0}",
            $"{day.PaidHours:N1}",
            $"{day.Cost:N0}",
            Parts.Percent(day.Service.ServiceLevel.Value),
            day.WorstPeriod is { } worst ? $"{worst.ServiceLevel * 100:0}% {worst.Start:HH:mm}" : "-",
            day.Chance is { } chance ? $"{chance * 100:0}%" : "-",
        ];

    private static string[] MethodRow(List<Outcome> outcomes)
    {
        int met = outcomes.Count(outcome => outcome.Status() == Status.Ok);
        string one = met == 1 ? "yes" : "no";
        return [.. OutcomeSummary.Figures(outcomes), outcomes.Count == 1 ? one : $"{met:N0} of {outcomes.Count:N0}"];
    }
}
