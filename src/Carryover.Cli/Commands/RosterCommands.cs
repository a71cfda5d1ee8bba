using System.CommandLine;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Jobs;
using Carryover.Output.Plans;
using Carryover.Output.Rosters;

namespace Carryover.Cli.Commands;

/// <summary>The commands that start from requirements, shifts or a roster, and take people.</summary>
internal static class RosterCommands
{
    public static Command Schedule()
    {
        var file = new Argument<string>("REQUIREMENTS") { Description = "A requirements.csv" };
        var command = new Command(
            "schedule",
            "Cover requirements with least-cost shifts: writes shifts.csv and staffing.csv, and with people a roster"
        )
        {
            file,
        };
        return command
            .WithPeopleFlags()
            .With(PeopleFlags.Export, Flags.Server, Flags.Detach)
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                    Schedule(
                        parsed.Request(ScheduleJob.Kind, ScheduleJob.RequirementsField, file),
                        parsed,
                        cancellation
                    )
            );
    }

    public static Command Roster()
    {
        var file = new Argument<string>("SHIFTS") { Description = "A shifts.csv, or any table of shifts" };
        var command = new Command("roster", "Give shifts to people, within their contracts: writes roster.csv")
        {
            file,
        };
        return command
            .WithPeopleFlags()
            .With(PeopleFlags.Export)
            .Submits(parsed => parsed.Request(RosterJob.Kind, RosterJob.ShiftListField, file));
    }

    public static Command Check()
    {
        var file = new Argument<string>("ROSTER") { Description = "A roster.csv, as edited" };
        var command = new Command("check", "List the rules that a roster breaks: writes breaches.csv and hours.csv")
        {
            file,
        };
        return command
            .WithPeopleFlags()
            .WithCommonFlags()
            .Does((parsed, _) => Check(parsed.Request(CheckJob.Kind, CheckJob.RosterField, file), parsed));
    }

    private static async Task<ExitCode> Schedule(JobRequest request, ParseResult parsed, CancellationToken cancellation)
    {
        bool isForAServer = parsed.GetValue(Flags.Server) is not null || parsed.GetValue(Flags.Detach);
        if (isForAServer || request.AtMostOne(PeopleSettings.PeopleKey) is not null)
        {
            return await JobCommands.Run(() => request, parsed, cancellation);
        }

        var (job, tasks) = ScheduleJob.Read(request);
        using var step = new Step(parsed, request.Settings(), cancellation);
        step.Summary.Warnings.AddRange(job.Warnings);
        var files = new ScheduleFiles(step.Folder, step.Summary, job.Exports);
        await step.ForEach(
            tasks,
            task => task.Requirements.Name,
            task => task.Solve(cancellation),
            (task, result) => files.Add(task.Requirements.Name, result)
        );
        await files.Finish();
        return step.Close();
    }

    private static ExitCode Check(JobRequest request, ParseResult parsed)
    {
        var (job, rosters) = CheckJob.Read(request);
        using var folder = parsed.OutFolder();
        var summary = new Summary { Warnings = [.. job.Warnings] };
        var files = new CheckFiles(folder, summary);
        foreach (var (site, roster) in job.Sites.Zip(rosters))
        {
            files.Add(site, roster.Check());
        }

        files.Finish();
        Terminal.Close(summary, folder, parsed.GetValue(Flags.Quiet), rosters.Count);
        return files.HasBreaches ? ExitCode.RuleBroken : ExitCode.Done;
    }
}
