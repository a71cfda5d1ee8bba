using Carryover.Files;
using Carryover.Files.History;
using Carryover.Server.Api;
using Carryover.Server.Jobs;
using Microsoft.AspNetCore.Http;

namespace Carryover.Server.Pages;

/// <summary>Turns the page's form into a request. A field left blank leaves its setting alone.</summary>
internal static class PlanForm
{
    public const string SampleField = "sample";

    /// <summary>A field each, named as in the setting <c>open</c>.</summary>
    public static readonly (string Days, string Label)[] OpeningFields = [("mon-fri", "Monday to Friday"), ("sat", "Saturday"), ("sun", "Sunday")];

    public static async Task<JobRequest> Read(Upload upload, HttpRequest request)
    {
        await upload.Receive(request);
        var fields = upload.Fields;
        fields.Where(field => string.IsNullOrWhiteSpace(field.Value)).ToList().ForEach(field => fields.Remove(field.Key));
        if (OpeningFields.Any(field => fields.ContainsKey(field.Days)))
        {
            fields["open"] = $"{{{string.Join(", ", OpeningFields.Select(field => $"{field.Days}: {HistoryColumns.Quoted(fields.Remove(field.Days, out string? hours) ? hours : "from-history")}"))}}}";
        }

        if (fields.Remove(SampleField))
        {
            upload.UseSample();
        }

        return upload.ToRequest() is { History.Count: > 0 } job ? job : throw new InputException("Choose a history file first, or tick the sample.");
    }
}
