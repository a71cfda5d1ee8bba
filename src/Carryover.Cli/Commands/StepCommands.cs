using System.CommandLine;
using Carryover.Core.Requirements;
using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.Tables;
using Carryover.Output.Plans;
using Carryover.Planning.Sites;

namespace Carryover.Cli.Commands;

/// <summary>The steps of a plan, one at a time. Each one's output is the next one's input.</summary>
internal static class StepCommands
{
    public static Command Forecast()
    {
        var history = Flags.Files("HISTORY", "Past arrivals: one row a customer, or counts by interval");
        return new Command("forecast", "Forecast arrivals and handle times: writes forecast.csv") { history }
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                {
                    var settings = parsed.Settings();
                    var reader = new HistoryReader(settings);
                    var tasks = SiteTasks.Read(parsed.History(history, settings), reader);
                    using var step = new Step(parsed, settings, cancellation);
                    step.Summary.Warnings.AddRange(reader.Warnings);
                    List<string[]> rows = [];
                    step.ForEach(
                        tasks,
                        task => task.Name,
                        task => task.Predict(),
                        (task, result) =>
                        {
                            var (forecast, warnings) = result;
                            step.Tables.AddForecast(task.Name, forecast);
                            step.Warn(task.Name, warnings);
                            rows.Add([
                                task.Name,
                                $"{forecast.Open.Count(open => open) * forecast.Timeline.PeriodHours:N1}",
                                $"{forecast.Arrivals.Sum():N0}",
                            ]);
                        }
                    );
                    return step.Close(
                        new(
                            $"Forecast for {settings.Days} days from {tasks[0].Start:ddd yyyy-MM-dd}",
                            ["Site", "Open hours", "Arrivals"],
                            rows
                        )
                    );
                }
            );
    }

    public static Command Requirements()
    {
        var file = new Argument<string>("FORECAST") { Description = "A forecast.csv" };
        return new Command("requirements", "Turn a forecast into staff per period: writes requirements.csv") { file }
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                {
                    var settings = parsed.Settings();
                    var sites = StepInputs.Forecasts(InputFile.At(parsed.GetRequiredValue(file)), settings);
                    using var step = new Step(parsed, settings, cancellation);
                    List<string[]> rows = [];
                    step.ForEach(
                        sites,
                        site => site.Name,
                        site =>
                            step.Pipeline(site.Name)
                                .Requirements(
                                    site.Forecast,
                                    settings.For(site.Name).Method ?? StaffingMethod.Effective
                                ),
                        (site, needs) =>
                        {
                            step.Tables.AddRequirements(site.Name, site.Forecast, needs);
                            rows.Add([
                                site.Name,
                                $"{needs.WithShrinkage.Sum(staff => staff * site.Forecast.Timeline.PeriodHours):N1}",
                                $"{needs.WithShrinkage.Max():N0}",
                                $"{needs.HoursAfterClosing:N1}",
                            ]);
                        }
                    );
                    return step.Close(
                        new(
                            "Requirements, with shrinkage",
                            ["Site", "Staff hours", "Peak staff", "Hours of work after closing"],
                            rows
                        )
                    );
                }
            );
    }

    public static Command Schedule()
    {
        var file = new Argument<string>("REQUIREMENTS") { Description = "A requirements.csv" };
        return new Command("schedule", "Cover requirements with least-cost shifts: writes shifts.csv and staffing.csv")
        {
            file,
        }
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                {
                    var settings = parsed.Settings();
                    var sites = StepInputs.Requirements(InputFile.At(parsed.GetRequiredValue(file)), settings);
                    using var step = new Step(parsed, settings, cancellation);
                    List<string[]> rows = [];
                    step.ForEach(
                        sites,
                        needs => needs.Site.Name,
                        needs =>
                            step.Pipeline(needs.Site.Name)
                                .Cover(needs.Site.Timeline, needs.Site.Open, needs.ToSchedule),
                        (needs, schedule) =>
                        {
                            var (name, timeline, open, _) = needs.Site;
                            step.Tables.AddSchedule(
                                name,
                                timeline,
                                open,
                                needs.ToSchedule,
                                schedule,
                                Array.ConvertAll(schedule.OnDuty, staff => Shrinkage.Serving(staff, needs.Shrinkage))
                            );
                            step.Warn(name, PlanWarnings.For(schedule, timeline));
                            if (needs.Shrinkage != settings.For(name).Rules.Shrinkage)
                            {
                                step.Warn(
                                    name,
                                    [
                                        "required and required_with_shrinkage differ by a shrinkage of "
                                            + $"{needs.Shrinkage * 100:0.#}%, which is used; if you edited one, "
                                            + "edit both",
                                    ]
                                );
                            }

                            rows.Add([
                                name,
                                $"{schedule.Shifts.Sum(shift => shift.Count):N0}",
                                $"{schedule.PaidHours:N1}",
                                $"{schedule.Cost:N2}",
                                schedule.Gap == 0 ? "proven optimal" : $"gap {OutcomeSummary.Gap(schedule.Gap)}",
                                $"{schedule.Uncovered.Length:N0}",
                            ]);
                        }
                    );
                    return step.Close(
                        new("Schedule", ["Site", "Shifts", "Paid hours", "Cost", "Solver", "Uncovered periods"], rows)
                    );
                }
            );
    }
}
