using Carryover.Core.Text;
using Carryover.Output.Budgets;
using Carryover.Output.Calendars;
using Carryover.Output.Reports;
using Carryover.Output.Rosters;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>What is kept of a site once its rows are written.</summary>
/// <param name="Unit">Its place among the sites.</param>
/// <param name="Name">The site.</param>
/// <param name="Outcomes">Its own, then those of the methods that it is compared with.</param>
/// <param name="Current">That of the schedule that it works today.</param>
/// <param name="Section">Its part of the report, if it has one.</param>
internal sealed record PlannedSite(int Unit, string Name, Outcome[] Outcomes, Outcome? Current, string? Section)
{
    public Outcome Own => Outcomes[0];
}

/// <summary>The report and the closing table of a plan, holding a few sites' periods at a time.</summary>
internal sealed class PlanReport(string subject, int siteCount)
{
    // Past these numbers of sites, sections start folded, then are coarser, then are only for those that need
    // attention.
    private const int MostUnfolded = 12;
    private const int MostInFullDetail = 200;
    private const int MostSections = 1000;

    private const string WithoutPeople =
        "At sites with people, the formulas that the plan is compared with are without people or contracts: "
        + "anybody can work their shifts, at the site's wage, and no hours are guaranteed.";

    private readonly List<PlannedSite> _sites = [];
    private readonly List<RosterFigures> _rosters = [];
    private readonly PageAllowance _allowance = new();
    private readonly ChainSpecialDays _specialDays = new();
    private bool _comparesARoster;
    private string? _days;
    private int _sections;

    public async Task Add(int unit, SitePlan plan, Summary summary) =>
        Add(unit, plan, await StartSection(unit, plan), summary);

    /// <summary>To be called in the sites' order. Their sections are then drawn side by side.</summary>
    public async Task<string?> StartSection(int unit, SitePlan plan)
    {
        bool isWanted = siteCount <= MostSections || plan.Warnings.Length > 0;
        if (!isWanted || _sections++ >= MostSections)
        {
            return null;
        }

        var weeks = plan.Roster is null ? [] : _allowance.Take(plan.Name, plan.Roster);
        bool isOpen = siteCount <= MostUnfolded;
        bool isInFull = siteCount <= MostInFullDetail;
        return await Task.Run(() => Html.Render(SiteView.Section(plan, unit, weeks, isOpen, isInFull)));
    }

    public void Add(int unit, SitePlan plan, string? section, Summary summary)
    {
        if (plan.Roster is { } roster)
        {
            _rosters.Add(RosterFigures.Of(plan.Name, roster));
            _comparesARoster |= plan.Outcomes.Length > 1;
        }

        _specialDays.Add(plan.Name, plan.Forecast.SpecialDays);
        _sites.Add(new(unit, plan.Name, plan.Outcomes, plan.Current?.Outcome, section));
        summary.Warnings.AddRange(plan.Warnings.Select(warning => $"{plan.Name}: {warning}"));
        var timeline = plan.Forecast.Timeline;
        _days =
            $" for {timeline.FirstDay:ddd yyyy-MM-dd} to {timeline.FirstDay.AddDays(timeline.Days - 1):ddd yyyy-MM-dd}";
    }

    public Task Write(OutputFolder folder, Summary summary, Frontier? frontier = null)
    {
        var budget = frontier?.Summary(_sites);
        if (budget is not null)
        {
            summary.Notes.AddRange([budget.Lead(), .. budget.Notes()]);
            summary.Warnings.AddRange(budget.Warnings());
        }

        OutcomeSummary.AddTo(summary, subject + _days, _sites);
        summary.Notes.AddRange(_specialDays.Notes());
        var specialDays = siteCount > 1 ? SpecialDaysView.OfChain(_specialDays) : null;
        if (_rosters.Count == 0)
        {
            return Html.WriteReport(
                folder,
                subject + _days,
                PlanView.Report(_sites, summary, people: null, budget, specialDays)
            );
        }

        string[] notes = _comparesARoster ? [WithoutPeople] : [];
        RosterSummary.AddTo(summary, "People", _rosters);
        summary.Notes.AddRange(notes);
        var people = RosterView.InAPlan(_rosters, notes, _allowance.IsExceeded);
        return Html.WriteReport(
            folder,
            subject + _days,
            PlanView.Report(_sites, summary, people, budget, specialDays),
            RosterView.Style
        );
    }
}
