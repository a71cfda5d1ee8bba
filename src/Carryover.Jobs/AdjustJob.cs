using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Output;
using Carryover.Output.Control;
using Carryover.Planning.Control;

namespace Carryover.Jobs;

/// <summary>Adjusts one day of a plan to what has come: each site that has actuals or absences is a unit.</summary>
/// <param name="Sites">The name of each of those, in the order of the inputs.</param>
/// <param name="Warnings">About the files and settings as a whole.</param>
/// <param name="Heading">What the report says before it comes to the sites.</param>
/// <param name="Standing">The packed day of every open site, since those that are left out are carried on.</param>
/// <param name="Kept">The settings and the people's files.</param>
internal sealed record AdjustJob(
    string[] Sites,
    string[] Warnings,
    DayHeading Heading,
    byte[][] Standing,
    KeptFile[] Kept
) : IJob
{
    public const string PlanField = "plan";
    public const string ActualsField = "actuals";
    public const string NowKey = "now";

    /// <summary>Its value has a line for each.</summary>
    public const string AbsentKey = "absent";

    public static JobKind Kind { get; } =
        new(
            "adjust",
            [PlanField, ActualsField, JobRequest.SettingsField, .. PeopleSettings.FileKeys],
            request => new AdjustRequest(request).Prepare(),
            Payload.Unpack<AdjustJob>
        );

    Stages IJobWork.Stages => new(new Stage(Sites.Length));

    public async Task<byte[]> WorkOut(IUnit unit)
    {
        var task = await unit.Input<AdjustTask>(unit.Index);
        return await unit.Compute(() => Payload.Pack(DayAdjuster.Adjust(task, unit.Cancellation)));
    }

    public async Task Write(IStageResults results, OutputFolder folder, Summary summary)
    {
        var standing = Standing.Select(Payload.Unpack<StandingDay>);
        await DayOutput.Write(Heading, Sites, results.Of<AdjustedDay>(stage: 0), standing, folder, summary);
        Array.ForEach(Kept, file => file.WriteTo(folder));
    }
}
