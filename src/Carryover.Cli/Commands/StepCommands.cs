using System.CommandLine;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Calendars;
using Carryover.Input.History;
using Carryover.Input.Tables;
using Carryover.Output.Calendars;
using Carryover.Planning.Sites;

namespace Carryover.Cli.Commands;

/// <summary>The steps of a plan, one at a time. Each one's output is the next one's input.</summary>
internal static class StepCommands
{
    public static Command Forecast()
    {
        var history = Flags.History();
        var command = new Command("forecast", "Forecast arrivals and handle times: writes forecast.csv")
        {
            history,
            Flags.Events,
        };
        return command.WithCommonFlags().Does((parsed, cancellation) => Forecast(parsed, history, cancellation));
    }

    public static Command Requirements()
    {
        var file = new Argument<string>("FORECAST") { Description = "A forecast.csv" };
        var command = new Command("requirements", "Turn a forecast into staff per period: writes requirements.csv")
        {
            file,
        };
        return command
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                    Requirements(parsed, InputFile.At(parsed.GetRequiredValue(file)), cancellation)
            );
    }

    private static async Task<ExitCode> Forecast(
        ParseResult parsed,
        Argument<string[]> history,
        CancellationToken cancellation
    )
    {
        var settings = parsed.Settings();
        var reader = new HistoryReader(settings);
        var sites = SiteTasks.Read(parsed.History(history, settings), reader);
        List<string> warnings = [.. SiteTasks.Warnings(sites, reader)];
        sites = Borrowing.Among(
            sites.WithEvents(parsed.EventsFile(settings), settings.Reading, warnings),
            cancellation
        );
        using var step = new Step(parsed, settings, cancellation);
        step.Summary.Warnings.AddRange(warnings);
        var specialDays = new SpecialDaysTable(step.Folder);
        var ofChain = new ChainSpecialDays();
        var table = new SummaryTable(
            $"Forecast for {settings.Days} days from {sites[0].Start:ddd yyyy-MM-dd}",
            ["Site", "Open hours", "Arrivals"],
            []
        );
        await step.ForEach(sites, site => site.Name, site => site.Predict(), Write);
        step.Summary.Notes.AddRange(ofChain.Notes());
        return step.Close(table);

        void Write(SiteTask site, (Forecast Forecast, List<string> Warnings) result)
        {
            var forecast = result.Forecast;
            step.Tables.AddForecast(site.Name, forecast);
            specialDays.Add(site.Name, forecast.SpecialDays);
            ofChain.Add(site.Name, forecast.SpecialDays);
            step.Warn(site.Name, result.Warnings);
            double openHours = forecast.Open.Count(open => open) * forecast.Timeline.PeriodHours;
            table.Rows.Add([site.Name, $"{openHours:N1}", $"{forecast.Arrivals.Sum():N0}"]);
        }
    }

    private static async Task<ExitCode> Requirements(ParseResult parsed, InputFile file, CancellationToken cancellation)
    {
        var settings = parsed.Settings();
        var sites = ForecastFile.Read(file, settings);
        using var step = new Step(parsed, settings, cancellation);
        var table = new SummaryTable(
            "Requirements, with shrinkage",
            ["Site", "Staff hours", "Peak staff", "Hours of work after closing"],
            []
        );
        await step.ForEach(
            sites,
            site => site.Name,
            site => step.Pipeline(site.Name).RequirementsAlone(site.Forecast),
            Write
        );
        return step.Close(table);

        void Write((string Name, Forecast Forecast) site, (StaffRequirements Needs, int[]? ByFormula) result)
        {
            var needs = result.Needs;
            step.Tables.AddRequirements(site.Name, site.Forecast, needs, result.ByFormula);
            double hours = needs.WithShrinkage.Sum(staff => staff * site.Forecast.Timeline.PeriodHours);
            table.Rows.Add([
                site.Name,
                $"{hours:N1}",
                $"{needs.WithShrinkage.Max():N0}",
                $"{needs.HoursAfterClosing:N1}",
            ]);
        }
    }
}
