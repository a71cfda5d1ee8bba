using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Experiments;

/// <summary>Runs the cells of a study. Neighbouring cells share their draws, so the latest few are kept.</summary>
internal sealed class Study(StudyDesign design, FactorGrid grid)
{
    // Far more than the study's covers need; it only keeps a user's hard design from running for ever.
    private const double SolverEffort = 60;

    private const int QuartersPerHour = 4;

    private readonly BoundedCache<(Curves, int), StudyDraw> _draws = new(capacity: 24);
    private readonly BoundedCache<Curves, Demand> _truths = new(capacity: 8);

    /// <summary>One replicate of one environment, under each method.</summary>
    public Run[] Compare(int unit, int replicate, CancellationToken cancellation = default) =>
        [
            .. Enumerable
                .Range(unit * design.Methods.Length, design.Methods.Length)
                .Select(cell => Run(cell, replicate, cancellation)),
        ];

    /// <summary>Plans a day from the replicate's past, and simulates it on the replicate's future.</summary>
    private Run Run(int cell, int replicate, CancellationToken cancellation)
    {
        var levels = design.Cell(grid, cell);
        var (curves, waitMinutes, historyDays, isFlexible, method, absence, control) = levels;
        var draw = _draws.Get((curves, replicate), () =>
            new StudyDraw(design, curves, _truths.Get(curves, () => StudyDraw.Truth(design, curves)), replicate)
        );
        var settings = levels.Settings with
        {
            Rules = levels.Settings.Rules with { Target = new(design.TargetShare, waitMinutes * 60) },
            Shifts = isFlexible ? [] : design.Shifts,
            SolverEffort = SolverEffort,
            Scope = design.Scope,
            PeriodFloor = design.PeriodFloor,
            Control = control ?? new(),
        };
        var forecast = SitePipeline.IsSearched(method)
            ? draw.CautiousForecastFrom(historyDays)
            : draw.ForecastFrom(historyDays);
        forecast = forecast.Under(settings, people: []);
        var pipeline = new SitePipeline(settings, draw.Key, cancellation);
        var staffing = levels.IsForLeastCost
            ? ForLeastCost(pipeline, forecast, method)
            : pipeline.Staff(forecast, method);

        using var span = Telemetry.Child("simulate");
        var conditions = design.Conditions with { Absence = absence, IsAdjusted = control is not null };
        if (conditions.IsAsPlanned())
        {
            var staff = StaffLevels.For(forecast, staffing.ForCustomers, waitMinutes * 60);
            return RunOf(staffing, pipeline, forecast, Simulate(draw, forecast, staff, cancellation));
        }

        var plan = new WorkedPlan(pipeline, forecast, staffing, conditions);
        var worked = draw
            .Future.Select((block, index) => plan.Run(block.Customers, index * CustomerBatch.FullWidth, block.Days))
            .Aggregate((sum, block) => sum + block);
        return RunOf(staffing, pipeline, forecast, worked.Tally).With(worked, QuartersPerHour);
    }

    private static Staffing ForLeastCost(SitePipeline pipeline, Forecast forecast, StaffingMethod rates)
    {
        using var span = Telemetry.Child("solve");
        var duties = pipeline.DutiesOn(forecast);
        return pipeline.Cover(duties, pipeline.LeastCostRequirements(forecast, rates, duties).WithShrinkage);
    }

    private static ServiceTally Simulate(
        StudyDraw draw,
        Forecast forecast,
        StaffLevels levels,
        CancellationToken cancellation
    )
    {
        var counts = LaneCounts.OfThisThread(forecast.Timeline.Count, count: 1)[0];
        var day = new DayTally(forecast.Timeline, day: 0, forecast.Open);
        var lanes = new LaneSums();
        foreach (var (customers, days) in draw.Future)
        {
            cancellation.ThrowIfCancellationRequested();
            day.Add(QueueKernel.Run(customers, levels, counts), days, target: null, lanes);
        }

        return ServiceTally.Of([day], day.Customers, forecast.Open, draw.Future.Sum(block => block.Days));
    }

    private Run RunOf(Staffing staffing, SitePipeline pipeline, Forecast forecast, ServiceTally tally)
    {
        var settings = pipeline.Settings;
        var total = tally.Total;
        double overtimeHours = total.OvertimeHours(design.Days);
        double overtimeCost =
            settings.Pay.Count > 0
                ? pipeline.DutiesOn(forecast).OvertimeCost(tally, 0, tally.Periods.Length)
                : overtimeHours;
        return new(
            100 * total.InTime.Share(),
            QuartersPerHour * (staffing.Schedule.PaidHours + overtimeHours),
            QuartersPerHour * (staffing.Schedule.Cost + overtimeCost),
            total.InTime.Whole / design.Days,
            settings.Shifts.Count > 0 ? staffing.Schedule.Gap : null
        )
        {
            Customers = CustomerFigures.Of(total, settings, scale: (double)QuartersPerHour / design.Days),
        };
    }
}
