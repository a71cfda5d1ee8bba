using Carryover.Contracts;
using Carryover.Files;
using Carryover.Files.Experiments;
using Carryover.Files.History;
using Carryover.Files.Settings;
using Carryover.Planning;
using Carryover.Planning.Sites;
using Carryover.Storage;

namespace Carryover.Server.Jobs;

/// <summary>Reads and checks all of a request, so that bad input is refused before any work starts.</summary>
internal static class JobBuilder
{
    public static NewJob Build(JobRequest request) =>
        request switch
        {
            { Kind: JobKind.Plan } => Plan(request),
            { Kind: JobKind.Backtest } => Backtest(request),
            { Design: { } design } when DesignFile.PlanNamedBy(design) is not null => WhatIf(request, design),
            _ => Study(request),
        };

    private static NewJob Plan(JobRequest request)
    {
        var reader = new HistoryReader(new PlanSettings(request.Settings, request.Flags));
        var sites = SiteTasks.Read(request.History, reader);
        return new(JobKind.Plan, Label(request.History), sites.Count, Payload.Pack(Spec(sites, reader)), Packed(sites));
    }

    private static NewJob Backtest(JobRequest request)
    {
        var flags = request.Flags.ToDictionary();
        var given = PlanSettings.Flag("weeks", flags.Remove("weeks", out string? count) ? count : "4");
        if (flags.Keys.FirstOrDefault(key => key is "start" or "days") is { } misplaced)
        {
            throw new InputException($"--{misplaced}", "does not apply to a backtest, which plans the last --weeks whole weeks of the history");
        }

        int weeks = given.Whole(1, 520);
        var reader = new HistoryReader(new PlanSettings(request.Settings, flags)) { KeepCustomers = true };
        var sites = SiteTasks.Read(request.History, reader);
        var (from, to) = (sites[0].History.From, sites[0].History.To);
        var start = to.AddDays(1 - (7 * weeks));
        return start.DayNumber - from.DayNumber < 7
            ? throw given.Error(
                $"{weeks} weeks and at least one to learn from need {7 * (weeks + 1)} days, but the history has {to.DayNumber - from.DayNumber + 1}; ask for fewer"
            )
            : new(
                JobKind.Backtest,
                Label(request.History),
                sites.Count * weeks,
                Payload.Pack(Spec(sites, reader) with { Weeks = weeks }),
                Packed(sites.ConvertAll(site => site with { Start = start, Days = 7 }))
            );
    }

    private static NewJob WhatIf(JobRequest request, InputFile file)
    {
        var (design, sites, variants, reader) = WhatIfReader.Read(file, request.Settings, request.History, request.Flags);
        return new(
            JobKind.Experiment,
            Label([file]),
            design.Units(),
            Payload.Pack(Spec(sites, reader) with { Design = design }),
            [.. Packed(sites), .. Packed(variants)]
        );
    }

    private static NewJob Study(JobRequest request)
    {
        if (request.Settings is { } settings)
        {
            throw new InputException(
                settings.Name,
                "a study on made-up curves takes no plan settings; to vary your own sites, name the file under 'plan' in a design"
            );
        }

        var design = StudyReader.Read(request.Design, request.Flags);
        return new(
            JobKind.Experiment,
            request.Design is { } file ? Label([file]) : "the 1993 study",
            design.Units(),
            Payload.Pack(new JobSpec([], []) { Design = design }),
            []
        );
    }

    private static JobSpec Spec(List<SiteTask> sites, HistoryReader reader)
    {
        string[] names = [.. sites.Select(site => site.Name)];
        return new(names, [.. reader.Warnings, .. reader.Settings.UnusedSites(names)]);
    }

    private static byte[][] Packed<T>(List<T> inputs) => [.. inputs.AsParallel().AsOrdered().Select(Payload.Pack)];

    private static string Label(IReadOnlyList<InputFile> files) =>
        InputException.Printable(Path.GetFileName(files[0].Name)) + (files.Count > 1 ? $" and {files.Count - 1} more" : "");
}
