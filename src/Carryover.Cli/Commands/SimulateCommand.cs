using System.CommandLine;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Input.Shifts;
using Carryover.Input.Tables;
using Carryover.Output.Plans;
using Carryover.Planning.Rosters;
using Carryover.Planning.Sites;

namespace Carryover.Cli.Commands;

internal static class SimulateCommand
{
    /// <summary>A site of the file, and how to judge it.</summary>
    private sealed record Given(string Name, Func<SitePipeline, Task<SitePlan>> Judge);

    public static Command Create()
    {
        var file = new Argument<string>("SHIFTS")
        {
            Description = "A shifts.csv, any table of shifts, or a staffing.csv",
        };
        var forecast = Flags.Text("--forecast", "FILE", "Draw customers from this forecast.csv");
        var replay = new Option<string[]>("--replay")
        {
            HelpName = "LOG...",
            Description = "Replay the customers of these logs",
            AllowMultipleArgumentsPerToken = true,
        };
        var people = Flags.Text("--people", "FILE", "The people of a roster, for the pace of each");
        var command = new Command(
            "simulate",
            "Measure the service that some shifts give: writes service.csv, days.csv, summary.csv and a report"
        )
        {
            file,
            forecast,
            replay,
            people,
        };
        return command
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                {
                    var settings = parsed.Settings();
                    var staffing = InputFile.At(parsed.GetRequiredValue(file));
                    List<string> warnings = [];
                    var sites = (parsed.GetValue(forecast), parsed.GetValue(replay) ?? []) switch
                    {
                        ({ } path, []) => OnForecast(staffing, InputFile.At(path), settings, warnings),
                        (null, [_, ..] logs) => OnLogs(staffing, InputFile.Find(logs), settings, warnings),
                        _ => throw new InputException(
                            "simulate needs its customers from either --forecast FILE or --replay LOG"
                        ),
                    };
                    string? peoplePath = parsed.GetValue(people)
                        ?? settings.People.Paths.GetValueOrDefault(PeopleSettings.PeopleKey);
                    var teams = peoplePath is null
                        ? []
                        : PacedPeople.Read(
                            InputFile.At(peoplePath),
                            sites.Select(site => site.Name),
                            settings,
                            warnings
                        );
                    return Run(sites, teams, warnings, new Step(parsed, settings, cancellation));
                }
            );
    }

    private static async Task<ExitCode> Run(
        List<Given> sites,
        Dictionary<string, Person[]> teams,
        List<string> warnings,
        Step step
    )
    {
        using (step)
        {
            step.Summary.Warnings.AddRange(warnings);
            var report = new PlanReport("Simulated service", sites.Count);
            int unit = 0;
            await step.ForEachAsync(
                sites,
                site => site.Name,
                site => site.Judge(step.Pipeline(site.Name) with { People = teams.GetValueOrDefault(site.Name) ?? [] }),
                (_, plan) =>
                {
                    step.Tables.AddService(plan);
                    return report.Add(unit++, plan, step.Summary);
                }
            );
            await report.Write(step.Folder, step.Summary);
            return step.Close();
        }
    }

    private static List<Given> OnForecast(
        InputFile staffing,
        InputFile file,
        PlanSettings settings,
        List<string> warnings
    )
    {
        var forecasts = ForecastFile.Read(file, settings).ToDictionary();
        if (ShiftList.IsIn(staffing, settings))
        {
            return
            [
                .. ShiftsIn(staffing, forecasts.Keys, settings, warnings)
                    .Select(site => Of(site.Key, Worked(site.Value))),
            ];
        }

        return StaffingFile.Read(staffing, settings).ConvertAll(rows => Of(rows.Site.Name, ByPeriod(rows)));

        Given Of(string site, Func<Duties, SitePipeline, Staffing> staff)
        {
            var forecast = forecasts.GetValueOrDefault(site)
                ?? throw new InputException(
                    file.Name,
                    $"has no rows for {InputException.Quote(site)}, which the staffing has"
                );
            return new(site, pipeline =>
                GivenPlan.OnForecast(site, forecast, staff(pipeline.DutiesOn(forecast), pipeline), pipeline)
            );
        }
    }

    private static List<Given> OnLogs(
        InputFile staffing,
        List<InputFile> logs,
        PlanSettings settings,
        List<string> warnings
    )
    {
        var reader = new HistoryReader(settings) { KeepCustomers = true };
        var histories = reader.Read(logs).ToDictionary();
        warnings.AddRange(reader.Warnings);
        if (ShiftList.IsIn(staffing, settings))
        {
            var sites = ShiftsIn(staffing, histories.Keys, settings, warnings);
            return
            [
                .. sites.Select(site =>
                    Of(site.Key, own => GivenPlan.WhileWorked(site.Value, own), Worked(site.Value))
                ),
            ];
        }

        return StaffingFile
            .Read(staffing, settings)
            .ConvertAll(rows =>
                Of(rows.Site.Name, own => new Duties(rows.Site.Timeline, rows.Site.Open, own), ByPeriod(rows))
            );

        Given Of(string site, Func<SiteSettings, Duties> dutiesOf, Func<Duties, SitePipeline, Staffing> staff) =>
            new(site, pipeline =>
            {
                var history = histories.GetValueOrDefault(site)
                    ?? throw new PlanningException("the log has no rows for this site");
                if (history.Customers is null)
                {
                    throw new InputException(logs[0].Name, "has counts; a replay needs one row a customer");
                }

                var duties = dutiesOf(pipeline.Settings);
                return Task.FromResult(GivenPlan.OnLog(site, history, duties, staff(duties, pipeline), pipeline));
            });
    }

    private static Func<Duties, SitePipeline, Staffing> Worked(GivenShift[] shifts) =>
        (duties, pipeline) => new GivenSchedule(duties, pipeline.Settings).Of(shifts, pipeline.People);

    private static Func<Duties, SitePipeline, Staffing> ByPeriod(StaffingFile rows) =>
        (duties, pipeline) => rows.On(duties, pipeline.Settings);

    private static Dictionary<string, GivenShift[]> ShiftsIn(
        InputFile file,
        IReadOnlyCollection<string> sites,
        PlanSettings settings,
        List<string> warnings
    )
    {
        var list = new ShiftList(file, settings);
        var bySite = list.For(sites);
        warnings.AddRange(list.Warnings);
        return bySite;
    }
}
