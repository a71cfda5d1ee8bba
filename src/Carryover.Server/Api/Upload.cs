using System.Text;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Jobs;
using Carryover.Output;
using Carryover.Output.Samples;
using Carryover.Server.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Carryover.Server.Api;

/// <summary>
/// A multipart form, streamed to temporary files under names of our own. The sender's file names only label messages.
/// </summary>
internal sealed class Upload(JobKinds kinds) : IDisposable
{
    public const string KindField = "kind";
    public const string SampleLabel = "the sample chain";
    private const int MostParts = 25_000;
    private const int LongestValue = 4096;
    private const int LongestList = 1 << 16;
    private const int LongestName = 200;
    private const int LongestBoundary = 70;
    private const int BufferBytes = 1 << 16;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("carryover-upload-");
    private readonly List<RequestFile> _files = [];

    public Dictionary<string, string> Fields { get; } = [];

    public async Task Receive(HttpRequest request)
    {
        var reader = new MultipartReader(BoundaryOf(request), request.Body, BufferBytes);
        var cancellation = request.HttpContext.RequestAborted;
        for (int part = 0; await Reading(() => reader.ReadNextSectionAsync(cancellation)) is { } section; part++)
        {
            if (part == MostParts)
            {
                throw new InputException($"the form has more than the limit of {MostParts:N0} parts");
            }

            string field = HeaderUtilities.RemoveQuotes(section.GetContentDispositionHeader()?.Name ?? "").ToString();
            if (kinds.FileFields.Contains(field))
            {
                await Save(field, section, Path.Combine(_folder.FullName, $"{part}"), cancellation);
            }
            else
            {
                string value = await ValueOf(field, section, cancellation);
                bool addsToAList = field == AdjustJob.AbsentKey && Fields.ContainsKey(field);
                Fields[field] = addsToAList ? $"{Fields[field]}\n{value}" : value;
                if (Fields[field].Length > LongestList)
                {
                    throw new InputException($"the field {InputException.Quote(field)} is given too often");
                }
            }
        }
    }

    /// <summary>Puts the sample chain in place of any history, and its settings and people in place of none.</summary>
    public void UseSample(bool onlyItsHistory = false)
    {
        using var folder = new OutputFolder(_folder.FullName);
        SampleChain.Write(folder);
        folder.Commit();
        _files.RemoveAll(entry => entry.Field == JobRequest.HistoryField);
        Add(JobRequest.HistoryField, SampleLabel, SampleChain.HistoryName);
        if (!onlyItsHistory && !Has(JobRequest.SettingsField))
        {
            Add(JobRequest.SettingsField, SampleChain.SettingsName, SampleChain.SettingsName);

            // Its people need its contracts, and its time off and requests need its people.
            var ofPeople = Has(PeopleSettings.PeopleKey) ? [] : SampleChain.PeopleFiles;
            foreach (var (field, name) in ofPeople.Where(file => !Has(file.Key)))
            {
                Add(field, name, name);
            }
        }

        void Add(string field, string label, string name) =>
            _files.Add(new(field, new(label, Path.Combine(folder.Path, name))));
    }

    public bool Has(string field) => _files.Exists(entry => entry.Field == field);

    /// <summary>Adds a file as if it had been sent.</summary>
    public void Include(string field, string name, byte[] bytes)
    {
        string path = Path.Combine(_folder.FullName, $"included-{_files.Count}");
        File.WriteAllBytes(path, bytes);
        _files.Add(new(field, new(name, path)));
    }

    /// <summary>Makes this a request to adjust what a finished job wrote.</summary>
    public async Task AdjustJobOf(string id, ResultFiles results, CancellationToken cancellation)
    {
        var (listing, folder) = await results.Of(id, cancellation);
        if (!listing.CanBeAdjusted())
        {
            throw new JobException($"job {id} is neither a plan nor an adjusted day", isMissing: false);
        }

        Fields[KindField] = AdjustJob.Kind.Name;

        // A file that was sent stands in for the job's own of that name, so it comes after it.
        _files.InsertRange(
            0,
            listing.Files.Select(name => new RequestFile(AdjustJob.PlanField, new(name, Path.Combine(folder, name))))
        );
    }

    /// <summary>Every field but the kind is a setting, as on the command line.</summary>
    public JobRequest ToRequest()
    {
        var named = new Scalar(KindField, Fields.GetValueOrDefault(KindField) ?? kinds.All[0].Name);
        var kind = named.Choice(kinds.All.ToDictionary(known => known.Name));

        return new(kind, _files, Fields.Where(field => field.Key != KindField).ToDictionary());
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static string BoundaryOf(HttpRequest request)
    {
        if (
            MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            && HeaderUtilities.RemoveQuotes(type.Boundary).Value is { Length: > 0 and <= LongestBoundary } boundary
        )
        {
            return boundary;
        }

        throw new BadHttpRequestException("expected multipart/form-data", StatusCodes.Status415UnsupportedMediaType);
    }

    /// <summary>Tells a broken form, which is the sender's fault, from a failing disk.</summary>
    private static async Task<T> Reading<T>(Func<Task<T>> read)
    {
        try
        {
            return await read();
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new InputException($"the form is cut short or malformed: {error.Message}");
        }
    }

    private async Task<string> ValueOf(string field, MultipartSection section, CancellationToken cancellation)
    {
        var value = new byte[LongestValue + 1];
        int length = await Reading(() =>
            section.Body.ReadAtLeastAsync(value, value.Length, throwOnEndOfStream: false, cancellation).AsTask()
        );
        if (length > LongestValue)
        {
            throw new InputException(
                $"the field {InputException.Quote(field)} is too long; "
                    + $"files go in {string.Join(", ", kinds.FileFields)}"
            );
        }

        return Encoding.UTF8.GetString(value, 0, length);
    }

    private async Task Save(string field, MultipartSection section, string path, CancellationToken cancellation)
    {
        await using var target = File.Create(path);
        var buffer = new byte[BufferBytes];
        while (await Reading(() => section.Body.ReadAsync(buffer, cancellation).AsTask()) is > 0 and var length)
        {
            await target.WriteAsync(buffer.AsMemory(0, length), cancellation);
        }

        // A browser sends a file input that was left alone as an empty part with no name.
        string name = section.AsFileSection()?.FileName ?? field;
        if (target.Length > 0 || name != field)
        {
            string label = InputException.Printable(name[Math.Max(0, name.Length - LongestName)..]);
            _files.Add(new(field, new(label, path)));
        }
    }
}
