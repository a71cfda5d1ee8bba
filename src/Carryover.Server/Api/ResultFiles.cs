using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Output;
using Carryover.Output.Reports;
using Carryover.Server.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace Carryover.Server.Api;

/// <summary>
/// The files of the jobs last asked for, written once into a temporary folder. Any gateway can write them again from
/// the store.
/// </summary>
internal sealed class ResultFiles(IJobService jobs) : IDisposable
{
    private const int JobsKept = 32;

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("carryover-files-");
    private readonly OrderedDictionary<string, (Job AsOf, Task<(JobFiles Listing, string Folder)> Files)> _written = [];

    public async Task<(JobFiles Listing, string Folder)> Of(string id, CancellationToken cancellation)
    {
        var job = await jobs.Get(id, cancellation);
        Task<(JobFiles, string)> files;
        lock (_written)
        {
            // A job that was resumed since has changed in the store, and so gets new files.
            if (!_written.TryGetValue(id, out var entry) || entry.AsOf != job || entry.Files.IsFaulted)
            {
                Forget(id);
                if (_written.Count >= JobsKept)
                {
                    Forget(_written.GetAt(0).Key);
                }

                _written[id] = entry = (job, Task.Run(() => Write(id), CancellationToken.None));
            }

            files = entry.Files;
        }

        return await files.WaitAsync(cancellation);
    }

    public async Task<IResult> Download(string id, string name, CancellationToken cancellation)
    {
        var (listing, folder) = await Of(id, cancellation);
        return listing.Files.Contains(name)
            ? Results.File(
                File.OpenRead(Path.Combine(folder, name)),
                ContentTypes.TryGetContentType(name, out string? type) ? type : null,
                name == Html.ReportName ? null : name
            )
            : throw new JobException(
                $"job {id} has no file {InputException.Quote(name)}; it has {string.Join(", ", listing.Files)}",
                isMissing: true
            );
    }

    public void Forget(string id)
    {
        lock (_written)
        {
            if (_written.Remove(id, out var entry))
            {
                _ = entry.Files.ContinueWith(
                    files => Directory.Delete(files.Result.Folder, recursive: true),
                    TaskContinuationOptions.OnlyOnRanToCompletion
                );
            }
        }
    }

    public void Dispose() => _root.Delete(recursive: true);

    private async Task<(JobFiles, string)> Write(string id)
    {
        string path = Path.Combine(_root.FullName, Guid.NewGuid().ToString("N"));
        try
        {
            using var folder = new OutputFolder(path);
            var summary = await jobs.Fetch(id, folder, CancellationToken.None);
            folder.Commit();
            return (new([.. folder.Names], summary), path);
        }
        catch (Exception error) when (error is JobException or PlanningException)
        {
            Directory.Delete(path, recursive: true);
            throw;
        }
    }
}
