using System.CommandLine;
using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input.Settings;

namespace Carryover.Cli.Commands;

internal static class JobsCommand
{
    private static readonly TimeSpan SilenceOfADeadRun = TimeSpan.FromSeconds(5);

    public static Command Create() =>
        new("jobs", "List, resume and delete jobs, or fetch their files again")
        {
            List(),
            OnJob("show", "Show how far a job has come", async (session, id, _, cancellation) =>
                Show([await session.Jobs.Get(id, cancellation)])
            ),
            OnJob(
                "fetch",
                "Write the files of a finished job",
                async (session, id, parsed, cancellation) =>
                    await session.Fetch(await session.Jobs.Get(id, cancellation), parsed, cancellation),
                Flags.Out,
                Flags.Quiet
            ),
            OnJob("cancel", "Stop a job, keeping what is finished", async (session, id, _, cancellation) =>
                Show([await session.Jobs.Cancel(id, cancellation)])
            ),
            OnJob(
                "resume",
                "Finish what a job is missing, and write its files",
                async (session, id, parsed, cancellation) =>
                    await session.Follow(await session.Jobs.Resume(id, cancellation), parsed, cancellation),
                Flags.Out,
                Flags.Quiet,
                Flags.Detach
            ),
            OnJob("delete", "Remove a job with its inputs and results", async (session, id, _, cancellation) =>
            {
                await session.Jobs.Delete(id, cancellation);
                Console.WriteLine($"Deleted {id}");
                return ExitCode.Done;
            }),
        };

    private static Command List()
    {
        var limit = Flags.Text("--limit", "N", "How many to show [default: 50]");
        var before = Flags.Text("--before", "ID", "Show jobs older than this one");
        return new Command("list", "List jobs, the newest first") { limit, before, Flags.Server }.Does(
            async (parsed, cancellation) =>
            {
                await using var session = await JobSession.Open(parsed, runsJobs: false, cancellation);
                return Show(
                    await session.Jobs.List(
                        parsed.Given(limit)?.Whole(1, 1000) ?? 50,
                        parsed.GetValue(before),
                        cancellation
                    )
                );
            }
        );
    }

    private static Command OnJob(
        string name,
        string description,
        Func<JobSession, string, ParseResult, CancellationToken, Task<ExitCode>> action,
        params Option[] options
    )
    {
        var id = new Argument<string>("ID") { Description = "As 'jobs list' shows it" };
        return new Command(name, description) { id, Flags.Server }
            .With(options)
            .Does(
                async (parsed, cancellation) =>
                {
                    await using var session = await JobSession.Open(parsed, runsJobs: name == "resume", cancellation);
                    return await action(session, parsed.GetRequiredValue(id), parsed, cancellation);
                }
            );
    }

    private static ExitCode Show(List<Job> jobs)
    {
        Terminal.Show(
            new SummaryTable(
                jobs.Count == 0 ? "No jobs" : "Jobs",
                ["Id", "Kind", "State", "Made from", "Finished", "Failed"],
                jobs.ConvertAll(job =>
                    (string[])
                        [job.Id, job.Kind, StateOf(job), job.Label, $"{job.Finished}/{job.Units}", $"{job.Failed}"]
                ),
                TextColumns: 4
            )
        );
        foreach (var job in jobs.Where(job => job.Stalled is not null))
        {
            Console.WriteLine(InputException.Printable($"{job.Id} stands still: {job.Stalled}"));
        }
        return ExitCode.Done;
    }

    private static string StateOf(Job job)
    {
        if (job.Stalled is not null)
        {
            return "stalled";
        }

        bool isSilent = DateTimeOffset.UtcNow - (job.Attended ?? job.Created) > SilenceOfADeadRun;
        return job.State == JobState.Running && isSilent ? "interrupted" : $"{job.State}".ToLowerInvariant();
    }
}
