using Carryover.Contracts;
using Carryover.Files;
using Carryover.Files.History;
using Carryover.Files.Settings;
using Carryover.Planning.Sites;
using Carryover.Storage;

namespace Carryover.Server.Jobs;

/// <summary>Reads and checks all of a request, so that bad input is refused before any work starts.</summary>
internal static class JobBuilder
{
    public static NewJob Build(JobRequest request)
    {
        var settings = new PlanSettings(request.Settings, request.Flags);
        var tasks = SiteTasks.Read(request.History, settings);
        string[] sites = [.. tasks.Select(task => task.Name)];
        var spec = new JobSpec(sites, [.. settings.UnusedSites(sites)]);
        return new(JobKind.Plan, Label(request.History), tasks.Count, Payload.Pack(spec), [.. tasks.AsParallel().AsOrdered().Select(Payload.Pack)]);
    }

    private static string Label(IReadOnlyList<InputFile> files) =>
        InputException.Printable(Path.GetFileName(files[0].Name)) + (files.Count > 1 ? $" and {files.Count - 1} more" : "");
}
