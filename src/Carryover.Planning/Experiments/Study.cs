using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Experiments;

/// <summary>Runs the cells of a study. Neighbouring cells share their draws, so the latest few are kept.</summary>
internal sealed class Study(StudyDesign design, FactorGrid grid)
{
    // Far more than the study's covers need; it only keeps a user's hard design from running for ever.
    private const double SolverEffort = 60;

    private readonly Recent<(Curves, int), StudyDraw> _draws = new(capacity: 64);

    /// <summary>Plans a day from the replicate's past, and simulates it on the replicate's future.</summary>
    public Run Run(int cell, int replicate, CancellationToken cancellation = default)
    {
        var (curves, waitMinutes, historyDays, isFlexible, method) = design.Cell(grid, cell);
        var draw = _draws.Get((curves, replicate), () => new StudyDraw(design, curves, replicate));
        var settings = new SiteSettings { Rules = new() { Target = new(design.TargetShare, waitMinutes * 60) }, Shifts = isFlexible ? [] : design.Shifts, SolverEffort = SolverEffort };
        var forecast = draw.ForecastFrom(historyDays);
        var staffing = Staffing.For(forecast, method, settings, cancellation);

        var roster = new Roster(design.PeriodMinutes, forecast.Open, staffing.Serving, waitMinutes * 60);
        var counts = new LaneCounts(forecast.Timeline.Count, CustomerBatch.FullWidth);
        PeriodTally total = default;
        foreach (var (customers, days) in draw.Future)
        {
            cancellation.ThrowIfCancellationRequested();
            total += ServiceTally.Of(QueueKernel.Run(customers, roster, counts), forecast.Open, days).Total;
        }

        double overtimeHours = total.Overtime / 3_600_000 / design.Days;
        return new(100 * total.InTime.Share(), 4 * (staffing.Schedule.PaidHours + overtimeHours), staffing.Schedule.Cost + overtimeHours,
            total.InTime.Whole / design.Days, settings.Shifts.Count > 0 ? staffing.Schedule.Gap : null);
    }
}
