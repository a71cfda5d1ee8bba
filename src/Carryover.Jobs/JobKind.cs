using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Output;

namespace Carryover.Jobs;

/// <summary>A request that has been read and checked, in the form in which it is stored.</summary>
/// <param name="Label">For lists of jobs.</param>
/// <param name="Spec">What its units have in common.</param>
/// <param name="Inputs">What its units read by number, such as one for each site.</param>
internal sealed record PreparedJob(string Label, byte[] Spec, IReadOnlyList<byte[]> Inputs)
{
    /// <summary>The spec without what may differ between repeats of one request, such as the names of files.</summary>
    public byte[]? SpecToCompare { get; init; }

    public static string LabelOf(IReadOnlyList<InputFile> files)
    {
        string first = InputException.Printable(Path.GetFileName(files[0].Name));
        return files.Count > 1 ? $"{first} and {files.Count - 1} more" : first;
    }

    public static byte[][] Packed<T>(IEnumerable<T> inputs) => [.. inputs.SelectSideBySide(Payload.Pack)];
}

/// <summary>A stored job of some kind: its stages, how a unit is worked out, and how its files are written.</summary>
internal interface IJob : IJobWork
{
    /// <summary>About the files and settings as a whole, known since the job was submitted.</summary>
    string[] Warnings { get; }

    Task Write(IStageResults results, OutputFolder folder, Summary summary);
}

/// <summary>A kind of job.</summary>
/// <param name="Name">In lower case, as the API and the store have it.</param>
/// <param name="FileFields">The files that a request may bring, by their fields in the API's form.</param>
/// <param name="Prepare">Reads and checks all of a request, so that bad input is refused before any work.</param>
/// <param name="Open">Takes a spec that was prepared by this release or an earlier one.</param>
internal sealed record JobKind(
    string Name,
    string[] FileFields,
    Func<JobRequest, PreparedJob> Prepare,
    Func<byte[], IJob> Open
);
