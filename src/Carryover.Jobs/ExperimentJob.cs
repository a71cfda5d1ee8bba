using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Experiments;
using Carryover.Input.History;
using Carryover.Output;
using Carryover.Output.Experiments;
using Carryover.Planning.Experiments;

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
            [JobRequest.HistoryField, JobRequest.SettingsField, DesignField],
            Prepare,
            Payload.Unpack<ExperimentJob>
        );

    private Stages Stages =>
        _study is null ? new WhatIfWork(Design).Stages : new(new Stage(Design.Units(), UnitGrainType.Cell));

    Stages IJobWork.Stages => Stages;

    public async Task<byte[]> WorkOut(IUnit unit) =>
        _study is null ? await new WhatIfWork(Design).WorkOut(unit) : Payload.Pack(await OnCurves(unit));

    public double[] RunReplicate(int unit, int replicate, CancellationToken cancellation) =>
        [.. _study!.Compare(unit, replicate, cancellation).SelectMany(run => run.Figures())];

    public Task Write(IStageResults results, OutputFolder folder, Summary summary) =>
        ExperimentOutput.Write(Design, results.Of<Run[]>(Stages.Count - 1), folder, summary);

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
        var job = new ExperimentJob(SiteTasks.Warnings(sites, reader), design);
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

        var job = new ExperimentJob([], StudyReader.Read(file, request.Flags));
        return new(file is null ? "the 1993 study" : PreparedJob.LabelOf([file]), Payload.Pack(job), []);
    }

    /// <summary>The runs, method by method.</summary>
    private async Task<Run[]> OnCurves(IUnit unit)
    {
        double[][] replicates = await unit.RunReplicates(Design.Replicates);
        int count = Design.CellsPerUnit();
        var methods = Enumerable.Range(0, count);
        return [.. methods.SelectMany(method => replicates.Select(figures => Run.From(figures, method, count)))];
    }
}
