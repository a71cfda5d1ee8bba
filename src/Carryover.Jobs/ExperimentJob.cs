using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Experiments;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Output;
using Carryover.Output.Experiments;
using Carryover.Planning.Experiments;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>A factorial experiment: a unit is a cell on a real site, or an environment of a study.</summary>
/// <param name="Warnings">About the files and settings as a whole.</param>
/// <param name="Design">Its factors, and a study's made-up curves.</param>
internal sealed record ExperimentJob(string[] Warnings, Design Design) : IJob
{
    public const string DesignField = "design";

    // Shared by all the units on one silo, since neighbouring cells meet the same customers.
    private readonly Study? _study = Design.Study is { } study ? new(study, Design.Grid()) : null;

    public static JobKind Kind { get; } =
        new(
            "experiment",
            [JobRequest.HistoryField, JobRequest.SettingsField, DesignField, PlanSettings.EventsKey],
            Prepare,
            Payload.Unpack<ExperimentJob>
        );

    /// <summary>Whether real sites first pool what they know of holidays and events.</summary>
    public bool Borrows { get; init; }

    /// <summary>Where the country is a factor, that of each level: each has holidays of its own to pool.</summary>
    public string?[] Countries { get; init; } = [];

    Stages IJobWork.Stages => Work().Stages;

    public Task<byte[]> WorkOut(IUnit unit) => Work().WorkOut(unit);

    public double[] RunReplicate(int unit, int replicate, CancellationToken cancellation) =>
        [.. _study!.Compare(unit, replicate, cancellation).SelectMany(run => run.Figures())];

    public async Task Write(IStageResults results, OutputFolder folder, Summary summary)
    {
        results = Borrows ? await BorrowingWork.ResultsIn(results, summary) : results;
        await ExperimentOutput.Write(Design, results.Of<Run[]>(OnCells().Stages.Count - 1), folder, summary);
    }

    private IJobWork Work() =>
        Borrows ? new BorrowingWork(OnCells(), Design.Factors[0].Levels, RoundsOfBorrowing()) : OnCells();

    private IJobWork OnCells() =>
        _study is null ? new WhatIfWork(Design) : new OneStage(new(Design.Units(), UnitGrainType.Cell), OnCurves);

    private Rounds RoundsOfBorrowing()
    {
        if (Countries.Length == 0)
        {
            return Rounds.One;
        }

        return new(
            Countries.Length,
            (site, level) => site.With(site.Settings.Forecast with { Country = Countries[level] }),
            cell => Design.Grid().LevelOf(cell, CountryFactor(Design))
        );
    }

    private static int CountryFactor(Design design) =>
        Array.FindIndex(design.Factors, factor => factor.Name == CountrySetting.Key);

    /// <summary>A level holds for all sites, so the first site's cells show them all.</summary>
    private static string?[] CountriesOf(Design design, List<Variant> variants)
    {
        int factor = CountryFactor(design);
        if (factor < 0)
        {
            return [];
        }

        var grid = design.Grid();
        var cells = Enumerable.Range(0, grid.Cells).DistinctBy(cell => grid.LevelOf(cell, factor));
        return [.. cells.Select(cell => variants[cell].Settings.Forecast.Country)];
    }

    private static PreparedJob Prepare(JobRequest request)
    {
        var file = request.AtMostOne(DesignField);
        return file is not null && DesignFile.PlanNamedBy(file) is not null
            ? PrepareWhatIf(request, file)
            : PrepareStudy(request, file);
    }

    private static PreparedJob PrepareWhatIf(JobRequest request, InputFile file)
    {
        var (design, sites, variants, reader) = WhatIfReader.Read(
            file,
            request.SettingsFile,
            request.History,
            request.Flags
        );
        List<string> warnings = [.. SiteTasks.Warnings(sites, reader)];
        sites = request.AddEvents(sites, reader.Settings, warnings);
        string?[] countries = CountriesOf(design, variants);
        var job = new ExperimentJob([.. warnings], design)
        {
            Borrows = Borrowing.AppliesTo(sites) || (sites.Count > 1 && countries.Length > 0),
            Countries = countries,
        };
        return new(
            PreparedJob.LabelOf([file]),
            Payload.Pack(job),
            [.. PreparedJob.Packed(sites), .. PreparedJob.Packed(variants)]
        );
    }

    private static PreparedJob PrepareStudy(JobRequest request, InputFile? file)
    {
        if (request.SettingsFile is { } settings)
        {
            throw new InputException(
                settings.Name,
                "a study on made-up curves takes no plan settings; "
                    + "to vary your own sites, name the file under 'plan' in a design"
            );
        }

        if (request.AtMostOne(PlanSettings.EventsKey) is { } events)
        {
            throw new InputException(events.Name, "a study on made-up curves has no dates, so it takes no events");
        }

        var job = new ExperimentJob([], StudyReader.Read(file, request.Flags));
        return new(file is null ? "the 1993 study" : PreparedJob.LabelOf([file]), Payload.Pack(job), []);
    }

    /// <summary>The runs, method by method.</summary>
    private async Task<byte[]> OnCurves(IUnit unit)
    {
        double[][] replicates = await unit.RunReplicates(Design.Replicates);
        int count = Design.CellsPerUnit();
        var methods = Enumerable.Range(0, count);
        var runs = methods.SelectMany(method => replicates.Select(figures => Run.From(figures, method, count)));
        return Payload.Pack(runs.ToArray());
    }
}
