using System.CommandLine;
using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Input.Tables;
using Carryover.Output.Plans;
using Carryover.Planning.Sites;

namespace Carryover.Cli.Commands;

internal static class SimulateCommand
{
    private sealed record Simulated(
        Timeline Timeline,
        bool[] Open,
        int[] Staff,
        ServiceReport Report,
        string Model,
        string[] Warnings
    );

    public static Command Create()
    {
        var file = new Argument<string>("STAFFING") { Description = "A staffing.csv" };
        var forecast = Flags.Text("--forecast", "FILE", "Draw customers from this forecast.csv");
        var replay = new Option<string[]>("--replay")
        {
            HelpName = "LOG...",
            Description = "Replay the customers of these logs",
            AllowMultipleArgumentsPerToken = true,
        };
        var command = new Command(
            "simulate",
            "Measure the service that a staffing gives: writes service.csv and summary.csv"
        )
        {
            file,
            forecast,
            replay,
        };
        return command
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                {
                    var settings = parsed.Settings();
                    var staffing = InputFile.At(parsed.GetRequiredValue(file));
                    var reader = new HistoryReader(settings) { KeepCustomers = true };
                    var simulate = (parsed.GetValue(forecast), parsed.GetValue(replay) ?? []) switch
                    {
                        ({ } path, []) => OnForecast(InputFile.At(path), staffing.Name, settings),
                        (null, [_, ..] logs) => OnLogs(InputFile.Find(logs), reader),
                        _ => throw new InputException(
                            "simulate needs its customers from either --forecast FILE or --replay LOG"
                        ),
                    };
                    var sites = StepInputs.Staffing(staffing, settings);
                    using var step = new Step(parsed, settings, cancellation);
                    step.Summary.Warnings.AddRange(reader.Warnings);
                    List<(string, Outcome[])> outcomes = [];
                    step.ForEach(
                        sites,
                        entry => entry.Site.Name,
                        entry => simulate(entry.Site, entry.Staff),
                        (entry, run) =>
                        {
                            string name = entry.Site.Name;
                            var site = settings.For(name);
                            double hours =
                                entry.Staff.Sum(staff => staff * run.Timeline.PeriodHours) / (1 - site.Rules.Shrinkage);
                            var outcome = step.Pipeline(name)
                                .Assess(null, new(hours, hours * site.Wage), run.Report.Total, run.Model);
                            step.Tables.AddService(name, run.Timeline, run.Open, run.Staff, run.Report, [outcome]);
                            step.Warn(name, [.. run.Warnings, .. PlanWarnings.For(outcome)]);
                            outcomes.Add((name, [outcome]));
                        }
                    );
                    OutcomeSummary.AddTo(step.Summary, "Simulated service", outcomes);
                    return step.Close();
                }
            );
    }

    private static Func<SitePeriods, int[], Simulated> OnForecast(
        InputFile file,
        string staffingFile,
        PlanSettings settings
    )
    {
        var forecasts = StepInputs.Forecasts(file, settings).ToDictionary();
        return (site, given) =>
        {
            var forecast = forecasts.GetValueOrDefault(site.Name)
                ?? throw new InputException(
                    file.Name,
                    $"has no rows for {InputException.Quote(site.Name)}, which the staffing has"
                );
            int[] staff = StepInputs.StaffFor(forecast, site, given, staffingFile);
            var own = settings.For(site.Name);
            var report = QueueSimulator.Simulate(
                forecast,
                staff,
                own.Rules.Target.WaitSeconds,
                SitePipeline.For(site.Name, own, settings.Seed, default).Customers,
                own.Replicates
            );
            return new(forecast.Timeline, forecast.Open, staff, report, forecast.Customers.Describe(), []);
        };
    }

    private static Func<SitePeriods, int[], Simulated> OnLogs(List<InputFile> files, HistoryReader reader)
    {
        var (histories, settings) = (reader.Read(files).ToDictionary(), reader.Settings);
        return (site, staff) =>
        {
            var history = histories.GetValueOrDefault(site.Name)
                ?? throw new PlanningException("the log has no rows for this site");
            var log = history.Customers
                ?? throw new InputException(files[0].Name, "has counts; a replay needs one row a customer");
            var own = settings.For(site.Name);

            // Without a zone the log was taken as written, and so is read by the staffing's own clock.
            log = own.Forecast.TimeZone is null
                ? Array.ConvertAll(log, customer => customer with { Utc = site.Timeline.Clock.ToUtc(customer.Utc) })
                : log;
            var customers = own.Forecast.Customers.Over(CustomerOptions.Observed(history.Days));
            var replay = new Replay(
                log,
                site.Timeline,
                site.Open,
                own.Forecast.HandleSeconds,
                customers.PatienceSeconds,
                SitePipeline.For(site.Name, own, settings.Seed, default).Customers
            );
            var (report, whileClosed) = (replay.Against(staff, own.Rules.Target.WaitSeconds), replay.WhileClosed);
            return report.Total.Arrivals == 0
                ? throw new PlanningException(
                    $"nobody in the log ({history.From:yyyy-MM-dd} to {history.To:yyyy-MM-dd}) "
                        + $"came in the staffing's periods (from {site.Timeline.FirstDay:yyyy-MM-dd})"
                )
                : new(
                    site.Timeline,
                    site.Open,
                    staff,
                    report,
                    $"the logged customers; {customers.DescribePatience()}",
                    whileClosed > 0
                        ? [$"{whileClosed:N0} logged customers came outside the staffing's periods and are left out"]
                        : []
                );
        };
    }
}
