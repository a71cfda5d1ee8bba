using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.History;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Input.Sources;
using Carryover.Input.Tables;
using Carryover.Planning.Sites;

namespace Carryover.Input.Control;

/// <summary>What has come on one day.</summary>
/// <param name="Day">That day.</param>
/// <param name="BySite">The sites that the actuals name; null for one with rows of other days only.</param>
/// <param name="Ends">The latest of these is now.</param>
/// <param name="IsNowGuessed">They are only where the figures end.</param>
internal sealed record DayActuals(
    DateOnly Day,
    Dictionary<string, HistoryDay?> BySite,
    WrittenTime[] Ends,
    bool IsNowGuessed
)
{
    /// <summary>On the timeline of the day alone.</summary>
    public int NowOn(Timeline day) => Math.Clamp(Ends.Max(end => end.MinuteOn(day, 0)), 0, day.MinuteOf(1, 0));
}

/// <summary>
/// Reads actuals as a history is read, and finds the day, the moment and the sites that they are for.
/// </summary>
internal sealed class ActualsReader(WrittenPlan plan, PlanSettings settings, List<string> warnings)
{
    private const int MostSitesNamed = 20;
    private const string Unnamed = SiteIndex<Team>.DefaultSite;

    /// <param name="files">There may be none if now is given.</param>
    /// <param name="now">Null for where the figures end.</param>
    /// <param name="mayBeEmpty">There is something to adjust even if nothing has come.</param>
    public DayActuals Read(List<InputFile> files, Moment? now, bool mayBeEmpty)
    {
        if (files.Count == 0 && (now is null || !mayBeEmpty))
        {
            throw new InputException(
                "no actuals were given; name what has come so far with --actuals, "
                    + "or give --now with its date to allow for absences alone"
            );
        }

        Sheet.CheckSize(files);
        var reader = new HistoryReader(settings) { Planned = OptionsOf };
        List<HistorySheet> sheets = [.. files.SelectMany(reader.SheetsIn)];
        string place = files.FirstOrDefault()?.Name ?? "--now";
        var actuals = now is null ? ToTheirEnd(reader, sheets, place) : Before(now, reader, sheets, place, mayBeEmpty);
        warnings.AddRange(reader.Warnings);
        return actuals;
    }

    private DayActuals ToTheirEnd(HistoryReader reader, List<HistorySheet> sheets, string place)
    {
        var sites = Known(reader.Read(sheets, place), place).FindAll(site => site.History.Days.Length > 0);
        if (sites.Count == 0)
        {
            throw new InputException(place, "has no figures for any site of the plan");
        }

        var day = sites.Max(site => site.History.Days[^1].Date);
        plan.Require(day, place, "the actuals end on");
        var ends = sites.Select(site =>
        {
            var clock = site.Team.Timeline.Clock;
            var end = site.History.IsLog ? LastBinOf(site.History) : reader.CountsEnd[site.Written];
            return new WrittenTime(end, clock.Offsets.Length > 0 ? clock.OffsetMinutesAt(clock.ToUtc(end)) : null);
        });
        return new(day, On(day, sites, place), [.. ends.Distinct()], IsNowGuessed: true);
    }

    private DayActuals Before(Moment now, HistoryReader reader, List<HistorySheet> all, string place, bool mayBeEmpty)
    {
        var timed = all.ConvertAll(sheet => new TimedSheet(sheet, settings, name => Like(name).Timeline.Clock));
        var last = timed.Max(sheet => sheet.LastDay);
        if ((now.Date ?? last ?? plan.OnlyDay) is not { } day)
        {
            // A table in which no times were found is refused in the reader's words.
            _ = all.Count > 0 ? reader.Read(all, place) : null;
            throw new InputException("--now", "no actuals show the day; give it too, as 2027-01-04T11:00");
        }

        plan.Require(day, now.Date is null ? place : "--now", now.Date is null ? "the actuals end on" : "this is");
        var moment = now.On(day);
        List<HistorySheet> sheets = [.. timed.Select(sheet => sheet.Before(moment)).OfType<HistorySheet>()];
        var bySite = On(day, sheets.Count > 0 ? Known(reader.Read(sheets, place), place) : [], place);
        if (!mayBeEmpty && bySite.Values.All(figures => figures is null))
        {
            string others = last is { } other && other != day ? $"; its rows end on {other:ddd yyyy-MM-dd}" : "";
            throw new InputException(place, $"has nothing on {day:ddd yyyy-MM-dd} before {moment.Time:HH:mm}{others}");
        }

        return new(day, bySite, [moment], IsNowGuessed: false);
    }

    /// <summary>The start of the period of a log's last arrival.</summary>
    private static DateTime LastBinOf(SiteHistory log)
    {
        var day = log.Days[^1];
        int bin = Math.Max(0, Array.FindLastIndex(day.Arrivals, count => count > 0));
        return day.Date.ToDateTime(TimeOnly.MinValue).AddMinutes(bin * log.BinMinutes);
    }

    private Dictionary<string, HistoryDay?> On(DateOnly day, List<KnownSite> sites, string place)
    {
        List<DateOnly> others =
        [
            .. sites.SelectMany(site => site.History.Days).Select(figures => figures.Date).Except([day]).Order(),
        ];
        if (others.Count > 0)
        {
            warnings.Add(
                $"{place}: left out the rows of {Words.Count(others.Count, "other day")}, from "
                    + $"{others[0]:yyyy-MM-dd} on; the day to adjust is {day:yyyy-MM-dd}"
            );
        }

        return sites.ToDictionary(
            site => site.Team.Site,
            site => Array.Find(site.History.Days, figures => figures.Date == day)
        );
    }

    /// <summary>Where there is one site, neither side need name it.</summary>
    private List<KnownSite> Known(List<(string Name, SiteHistory History)> read, string place)
    {
        if (read is [var (name, history)] && plan.Teams is [var only] && (name == Unnamed || only.Site == Unnamed))
        {
            return [new(name, only, history)];
        }

        var bySite = read.ToLookup(site => plan.TeamOf(site.Name) is not null);
        List<string> problems = [.. bySite[false].Take(MostSitesNamed).Select(site => Unknown(site.Name))];
        if (!bySite[true].Any())
        {
            throw new InputException(place, problems[0]);
        }

        warnings.AddRange(problems.Select(problem => $"{place}: {problem}"));
        return [.. bySite[true].Select(site => new KnownSite(site.Name, plan.TeamOf(site.Name)!, site.History))];
    }

    private string Unknown(string site) =>
        site == Unnamed
            ? $"names no site, but the plan has {plan.Teams.Count:N0}; add a column 'site'"
            : plan.NoSuchSite(site);

    /// <summary>A name that the plan lacks is its only site's, or else its rows will be left out.</summary>
    private Team Like(string site) => plan.TeamOf(UnicodeText.Composed(site)) ?? plan.Teams[0];

    private ForecastOptions OptionsOf(string site)
    {
        var team = Like(site);
        return team.Settings.Forecast with { PeriodMinutes = team.Timeline.PeriodMinutes };
    }

    private sealed record KnownSite(string Written, Team Team, SiteHistory History);
}
