using Carryover.Core.Text;
using Carryover.Output.Reports;
using Carryover.Planning.Control;
using Carryover.Planning.Judging;

namespace Carryover.Output.Control;

/// <summary>What is kept of an adjusted site once its rows are written.</summary>
internal sealed record AdjustedSite(
    int Unit,
    SiteAdvice Advice,
    DayFigures Figures,
    Outcome[] Outcomes,
    double Cost,
    string? Section
);

/// <summary>The report and the closing table of an adjusted day.</summary>
internal sealed class DayReport(DayHeading heading, int siteCount)
{
    // Past these numbers of sites, sections start folded, and then are only for those that need attention.
    private const int MostUnfolded = 12;
    private const int MostSections = 1000;
    private const int MostSitesTold = 20;

    private readonly List<AdjustedSite> _sites = [];
    private int _sections;

    public async Task Add(int unit, AdjustedDay day)
    {
        var advice = SiteAdvice.Of(day);
        string? section = null;
        if ((siteCount <= MostSections || advice.Urgency != Urgency.OnCourse) && _sections++ < MostSections)
        {
            section = await Html.Render(DayView.Section(day, advice, unit, isOpen: siteCount <= MostUnfolded));
        }

        _sites.Add(new(unit, advice, day.Figures, day.Plan.Outcomes, day.Actions.Sum(action => action.Cost), section));
    }

    public async Task Write(OutputFolder folder, Summary summary)
    {
        // Among sites alike, those where most customers wait too long come first.
        List<AdjustedSite> sites = [.. _sites.OrderBy(site => site.Advice.Urgency).ThenByDescending(Shortfall)];
        string lead = Lead(sites);
        await Html.WriteReport(folder, heading.Moment, DayView.Report(lead, sites, heading.Notes, summary));

        summary.Warnings.AddRange(
            _sites.SelectMany(site => site.Advice.Warnings.Select(warning => $"{site.Advice.Name}: {warning}"))
        );
        if (sites.Count == 0)
        {
            return;
        }

        List<string[]> rows = [.. sites.Take(MostSitesTold).SelectMany(site => RowsOf(site.Advice))];
        summary.Headline.Add($"{heading.Moment}: {lead}");
        summary.Tables.Add(new($"{heading.Moment}: {lead}", ["Site", "What to do"], rows, TextColumns: 2));
        if (sites.Count > MostSitesTold)
        {
            summary.Notes.Add($"The first {MostSitesTold} sites are listed; the report and actions.csv have them all.");
        }

        summary.Notes.AddRange(heading.Notes);
    }

    private static double Shortfall(AdjustedSite site)
    {
        var unchanged = site.Outcomes[1];
        return unchanged.Service.Arrivals * (unchanged.Target.Share - unchanged.Service.ServiceLevel.Value);
    }

    private static IEnumerable<string[]> RowsOf(SiteAdvice advice) =>
        [
            [advice.Name, advice.Situation],
            .. advice.Actions.Select((action, index) => (string[])["", $"{index + 1}. {action}"]),
            ["", advice.Outlook],
        ];

    private static string Lead(List<AdjustedSite> sites)
    {
        var counts = sites.CountBy(site => site.Advice.Urgency).ToDictionary();
        int act = counts.GetValueOrDefault(Urgency.Act);
        int stuck = counts.GetValueOrDefault(Urgency.Stuck);
        int unsure = counts.GetValueOrDefault(Urgency.Unsure);
        List<string> sentences = [];
        if (act > 0)
        {
            sentences.Add($"{Some(act)} {(act == 1 ? "needs" : "need")} action.");
        }

        if (stuck > 0)
        {
            sentences.Add($"{Some(stuck)} {(stuck == 1 ? "falls" : "fall")} short, with no action worth taking.");
        }

        if (unsure > 0)
        {
            sentences.Add($"{Some(unsure)} {(unsure == 1 ? "lacks" : "lack")} some of the day's figures.");
        }

        return sentences.Count > 0 ? string.Join(' ', sentences) : "No site needs action.";

        string Some(int count) => sites.Count == 1 ? sites[0].Advice.Name : $"{count:N0} of {sites.Count:N0} sites";
    }
}
