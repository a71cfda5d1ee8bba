using Carryover.Core;
using Carryover.Core.Requirements;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Planning.Sites;

namespace Carryover.Input.Tables;

/// <summary>One site's rows of a staffing.csv.</summary>
internal sealed class StaffingFile
{
    private const int Staff = 0;
    private const int OnDuty = 1;
    private const int PaidHours = 2;
    private const int Cost = 3;

    private static readonly PeriodColumn[] Columns =
    [
        new("staff", Limits.Staff, IsWhole: true),
        new("on_duty", Limits.OnDuty, IsRequired: false, IsWhole: true),
        new("paid_hours", 1e12, IsRequired: false),
        new("cost", 1e18, IsRequired: false),
    ];

    private readonly string _file;

    private StaffingFile(string file, SitePeriods site)
    {
        _file = file;
        Site = site;
    }

    public SitePeriods Site { get; }

    public static List<StaffingFile> Read(InputFile file, PlanSettings settings) =>
        PeriodFile.Read(file, settings, Columns).ConvertAll(site => new StaffingFile(file.Name, site));

    /// <summary>
    /// A plan's own rows say who is on duty and what is paid, so they are priced and simulated as the plan was. Staff
    /// alone are taken as all serving, and their hours are grossed up by the shrinkage.
    /// </summary>
    public Staffing On(Duties duties, SiteSettings settings)
    {
        double shrinkage = settings.Rules.Shrinkage;
        bool saysWhoIsOnDuty = Array.Exists(Site.Columns[OnDuty], double.IsFinite);
        var people = new int[duties.Open.Length];
        var paid = new Labor[people.Length];
        List<int> edited = [];
        foreach (var (period, row) in RowsFor(duties))
        {
            int staff = (int)Site.Columns[Staff][row];
            int listed = (int)Figure(OnDuty, row, otherwise: 0);
            if (!saysWhoIsOnDuty)
            {
                people[period] = staff;
                paid[period] = For(staff / (1 - shrinkage), period);
                continue;
            }

            bool isEdited = Shrinkage.Serving(listed, shrinkage) != staff;
            people[period] = isEdited ? Shrinkage.OnDutyFor(staff, shrinkage) : listed;
            double hours = Figure(PaidHours, row, For(listed, period).PaidHours);
            double cost = Figure(Cost, row, hours * duties.Wages[period]);
            paid[period] = new Labor(hours, cost) + For(people[period] - listed, period);
            if (isEdited)
            {
                edited.Add(period);
            }
        }

        var staffing = new GivenSchedule(duties, settings).Of(
            new PeriodLabor(people, paid),
            saysWhoIsOnDuty ? shrinkage : 0
        );
        if (edited is not [var first, ..])
        {
            return staffing;
        }

        string warning =
            $"staff and on_duty disagree in {Words.Count(edited.Count, "row")}, the first at "
            + $"{duties.Timeline.StartOf(first):yyyy-MM-dd HH:mm}, at a shrinkage of {shrinkage * 100:0.#}%; "
            + "staff is used, and the difference priced at the wage";
        return staffing with { Warnings = [.. staffing.Warnings, warning] };

        Labor For(double onDuty, int period) =>
            new(onDuty * duties.Timeline.PeriodHours, onDuty * duties.Timeline.PeriodHours * duties.Wages[period]);
    }

    private double Figure(int column, int row, double otherwise) =>
        double.IsNaN(Site.Columns[column][row]) ? otherwise : Site.Columns[column][row];

    /// <summary>The row of each open period, which it must have.</summary>
    private IEnumerable<(int Period, int Row)> RowsFor(Duties duties)
    {
        var timeline = duties.Timeline;
        string site = InputException.Quote(Site.Name);
        if (Site.Timeline.PeriodMinutes != timeline.PeriodMinutes)
        {
            throw new InputException(
                _file,
                $"{site} has periods of {Site.Timeline.PeriodMinutes}m, "
                    + $"but its forecast of {timeline.PeriodMinutes}m; expected the same"
            );
        }

        int offset =
            Site.Timeline.MinuteOf(timeline.FirstDay.DayNumber - Site.Timeline.FirstDay.DayNumber, 0)
            / timeline.PeriodMinutes;
        foreach (int period in Enumerable.Range(0, timeline.Count).Where(period => duties.Open[period]))
        {
            if (!Site.Open.ElementAtOrDefault(period + offset))
            {
                throw new InputException(
                    _file,
                    $"no row for {site} at {timeline.StartOf(period):yyyy-MM-dd HH:mm}, which the forecast has; "
                        + "add it, with 0 if nobody works"
                );
            }

            yield return (period, period + offset);
        }
    }
}
