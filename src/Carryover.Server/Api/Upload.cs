using Carryover.Contracts;
using Carryover.Files;
using Carryover.Files.Output;
using Carryover.Files.Samples;
using Carryover.Files.Settings;
using Carryover.Server.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Carryover.Server.Api;

/// <summary>A multipart form, streamed to temporary files under names of our own. The sender's file names only label messages.</summary>
internal sealed class Upload : IDisposable
{
    public const string KindField = "kind",
        HistoryField = "history",
        SettingsField = "settings",
        DesignField = "design";

    private const int MostParts = 25_000,
        LongestValue = 4096,
        LongestName = 200;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("carryover-upload-");
    private readonly List<(string Field, InputFile File)> _files = [];

    public Dictionary<string, string> Fields { get; } = [];

    public async Task Receive(HttpRequest request)
    {
        string? boundary = MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            ? HeaderUtilities.RemoveQuotes(type.Boundary).Value
            : null;
        var reader = new MultipartReader(
            boundary is { Length: > 0 and <= 70 }
                ? boundary
                : throw new BadHttpRequestException("expected multipart/form-data", StatusCodes.Status415UnsupportedMediaType),
            request.Body,
            1 << 16
        );
        var cancellation = request.HttpContext.RequestAborted;
        for (int part = 0; await Reading(() => reader.ReadNextSectionAsync(cancellation)) is { } section; part++)
        {
            var disposition =
                part < MostParts
                    ? section.GetContentDispositionHeader()
                    : throw new InputException($"the form has more than the limit of {MostParts:N0} parts");
            string field = HeaderUtilities.RemoveQuotes(disposition?.Name ?? "").ToString();
            if (field is HistoryField or SettingsField or DesignField)
            {
                string name = section.AsFileSection()?.FileName ?? field;
                await Save(
                    field,
                    new(InputException.Printable(name[Math.Max(0, name.Length - LongestName)..]), Path.Combine(_folder.FullName, $"{part}")),
                    section.Body,
                    cancellation
                );
            }
            else
            {
                var value = new byte[LongestValue + 1];
                int length = await Reading(() =>
                    section.Body.ReadAtLeastAsync(value, value.Length, throwOnEndOfStream: false, cancellation).AsTask()
                );
                Fields[field] =
                    length <= LongestValue
                        ? System.Text.Encoding.UTF8.GetString(value, 0, length)
                        : throw new InputException(
                            $"the field {InputException.Quote(field)} is too long; files go in {HistoryField}, {SettingsField} or {DesignField}"
                        );
            }
        }
    }

    /// <summary>Puts the sample chain in place of any history, and its settings in place of none.</summary>
    public void UseSample()
    {
        using var folder = new OutputFolder(_folder.FullName);
        SampleChain.Write(folder);
        folder.Commit();
        _files.RemoveAll(entry => entry.Field == HistoryField);
        _files.Add((HistoryField, new("the sample chain", Path.Combine(folder.Path, SampleChain.HistoryName))));
        _files.AddRange(
            AtMostOne(SettingsField) is null
                ? [(SettingsField, new(SampleChain.SettingsName, Path.Combine(folder.Path, SampleChain.SettingsName)))]
                : []
        );
    }

    /// <summary>Every field but the kind is a setting, as on the command line.</summary>
    public JobRequest ToRequest() =>
        new(
            new Scalar(KindField, Fields.GetValueOrDefault(KindField) ?? "plan").Choice(
                Enum.GetValues<JobKind>().ToDictionary(kind => $"{kind}".ToLowerInvariant())
            ),
            Files(HistoryField),
            AtMostOne(SettingsField),
            Fields.Where(field => field.Key != KindField).ToDictionary(),
            AtMostOne(DesignField)
        );

    public void Dispose() => _folder.Delete(recursive: true);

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

    private async Task Save(string field, InputFile file, Stream body, CancellationToken cancellation)
    {
        await using var target = File.Create(file.Path);
        var buffer = new byte[1 << 16];
        while (await Reading(() => body.ReadAsync(buffer, cancellation).AsTask()) is > 0 and var length)
        {
            await target.WriteAsync(buffer.AsMemory(0, length), cancellation);
        }

        // A browser sends a file input that was left alone as an empty part with no name.
        if (target.Length > 0 || file.Name != field)
        {
            _files.Add((field, file));
        }
    }

    private List<InputFile> Files(string field) => [.. _files.Where(entry => entry.Field == field).Select(entry => entry.File)];

    private InputFile? AtMostOne(string field) =>
        Files(field) is { Count: <= 1 } files
            ? files.FirstOrDefault()
            : throw new InputException(field, "was sent more than once; expected one file");
}
