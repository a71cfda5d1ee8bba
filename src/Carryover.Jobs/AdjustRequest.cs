using Carryover.Contracts;
using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Control;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Output.Control;
using Carryover.Planning.Control;

namespace Carryover.Jobs;

/// <summary>Joins a plan's folder, the actuals and the absences into what there is to adjust.</summary>
internal sealed class AdjustRequest
{
    private const int MostNamed = 10;

    private readonly List<string> _warnings = [];
    private readonly List<string> _notes = [];
    private readonly Moment? _now;
    private readonly string[] _absent;
    private readonly PlanFolder _folder;
    private readonly PlanSettings _settings;
    private readonly bool _bringsPeople;

    /// <summary>With the folder's files about people where it has none of its own.</summary>
    private readonly JobRequest _request;

    public AdjustRequest(JobRequest request)
    {
        var flags = request.Flags.ToDictionary();
        _now = flags.Remove(AdjustJob.NowKey, out string? now)
            ? Moment.Of(PlanSettings.Flag(AdjustJob.NowKey, now))
            : null;
        flags.Remove(AdjustJob.AbsentKey, out string? absent);
        _absent = absent?.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];
        _folder = new(request.All(AdjustJob.PlanField), "the plan");
        _request = request with { Flags = flags };
        var given = _request.Settings();
        _warnings.AddRange(given.Doubts);
        _settings = _folder.SettingsUnder(given);
        _bringsPeople = PeopleSettings.FileKeys.Any(key => request.AtMostOne(key) is not null);
        foreach (string key in PeopleSettings.FileKeys.Where(key => request.AtMostOne(key) is null))
        {
            _request = _request.With(key, _folder.Kept(key));
        }
    }

    public PreparedJob Prepare()
    {
        var plan = new WrittenPlan(_folder, _settings);
        var shifts = new FolderShifts(plan, ReadPeople(plan), _warnings);
        var files = _request.All(AdjustJob.ActualsField);
        var actuals = new ActualsReader(plan, _settings, _warnings).Read(files, _now, mayBeEmpty: _absent.Length > 0);
        var open = OpenSites(plan, shifts, actuals);
        var absent = new Absentees(open).Named(_absent);
        var hasNews = open.ToLookup(site =>
            actuals.BySite.ContainsKey(site.Day.Name) || absent.Contains(site.Day.Name)
        );
        List<AdjustTask> tasks = [.. hasNews[true].Select(site => TaskOf(site, actuals, absent[site.Day.Name]))];
        if (tasks.Count == 0)
        {
            throw new InputException($"the plan has the sites of the actuals closed on {actuals.Day:ddd yyyy-MM-dd}");
        }

        NoteLeftOut([.. hasNews[false].Select(site => site.Day.Name)]);
        var kept = KeptFile.Of(_request, _settings, plan.Teams[0].Timeline, _warnings, actuals.Day);
        var job = new AdjustJob(
            [.. tasks.Select(task => task.Name)],
            [.. _warnings],
            HeadingOf(actuals, tasks[0].Planned.Timeline),
            PreparedJob.Packed(open.Select(site => site.Day)),
            kept
        );
        string label = files.Count > 0 ? PreparedJob.LabelOf(files) : "absences";
        return new(label, Payload.Pack(job), PreparedJob.Packed(tasks));
    }

    private TeamIndex ReadPeople(WrittenPlan plan)
    {
        if (_folder.Settings is not { } own)
        {
            _warnings.Add(
                $"the plan has no {PlanFiles.Settings}, so its target, wages and people are not known; "
                    + "give the --config and flags that it was made with, or plan again"
            );
        }
        else if (!own.People.Paths.ContainsKey(PeopleSettings.PeopleKey) && _bringsPeople)
        {
            _warnings.Add($"the plan was made without people; {PlanFiles.Roster} is taken to say who works its shifts");
        }

        // What there is to say about the plan's own people was said when it was made.
        bool isNews = _bringsPeople || _folder.Settings is null;
        _warnings.AddRange(_request.Settings().UnusedSites(plan.Teams.ConvertAll(team => team.Site)));
        return _request.ReadPeople(_settings, plan.Teams, isNews ? _warnings : [], isForACheck: true);
    }

    private List<FolderSite> OpenSites(WrittenPlan plan, FolderShifts shifts, DayActuals actuals)
    {
        List<FolderSite> open = [];
        foreach (var team in plan.Teams)
        {
            if (shifts.On(actuals.Day, team) is { } site)
            {
                open.Add(site);
            }
            else if (actuals.BySite.GetValueOrDefault(team.Site)?.Total() > 0)
            {
                _warnings.Add($"{team.Site}: has actuals, but the plan has it closed that day, so it is left out");
            }
        }

        return open.Count > 0
            ? open
            : throw new InputException($"the plan has every site closed on {actuals.Day:ddd yyyy-MM-dd}");
    }

    private AdjustTask TaskOf(FolderSite site, DayActuals actuals, IEnumerable<Absentee> absent)
    {
        var day = site.Day;
        var timeline = day.Planned.Timeline;
        int now = actuals.NowOn(timeline);
        if (day.Changes.Select(change => change.DecidedAt).DefaultIfEmpty().Max() is var latest && latest > now)
        {
            throw new InputException(
                $"{InputException.Quote(day.Name)} was adjusted at {timeline.LocalAt(latest):HH:mm}, so it cannot be "
                    + $"{timeline.LocalAt(now):HH:mm} now; give a later --now, or start from the whole plan"
            );
        }

        var absences = new SiteAbsences(day, now);
        var fresh = absences.Of(absent);
        if (absences.Known.Count > 0)
        {
            _notes.Add($"{day.Name}: known to be absent or late already: {Words.List(absences.Known)}.");
        }

        var came = Actuals.Of(actuals.BySite.GetValueOrDefault(day.Name), day.Planned, now, actuals.IsNowGuessed);
        return new(day.Name, site.Settings, day.Planned, came, day.Shifts, _settings.Seed)
        {
            Absences = fresh,
            Earlier = day.Changes,
            Roster = site.People.Length > 0 ? new(day.Horizon, site.People, day.OtherDays) : null,
        };
    }

    private void NoteLeftOut(List<string> sites)
    {
        if (sites.Count > 0)
        {
            string[] more = sites.Count > MostNamed ? [$"{sites.Count - MostNamed:N0} more"] : [];
            _notes.Add(
                $"Left out, with no actuals and no absences: {Words.List([.. sites.Take(MostNamed), .. more])}."
            );
        }
    }

    private DayHeading HeadingOf(DayActuals actuals, Timeline timeline)
    {
        string now = $"{timeline.LocalAt(actuals.NowOn(timeline)):HH:mm}";
        string[] guessed = actuals.IsNowGuessed ? [$"It is taken to be {now}, where the actuals end."] : [];
        bool hasPeople = _request.AtMostOne(PeopleSettings.PeopleKey) is not null;
        return new($"{actuals.Day:ddd yyyy-MM-dd} at {now}", [.. guessed, .. _notes], hasPeople);
    }
}
