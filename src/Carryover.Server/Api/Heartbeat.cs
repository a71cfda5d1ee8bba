using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Carryover.Server.Api;

/// <summary>
/// The answer that a request would have had, sent in the body of a response that had to begin earlier.
/// </summary>
internal sealed record LateAnswer(int Status, string? Location, string Body);

/// <summary>
/// Keeps a proxy from giving up on a request that takes long to answer. A caller who sends the header gets, after a
/// moment, a 200 with that header, a line break now and then, and at last a <see cref="LateAnswer"/>.
/// </summary>
internal static class Heartbeat
{
    public const string Header = "Carryover-Heartbeat";

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    public static async Task<IResult> While(HttpContext context, Task<IResult> work)
    {
        if (!context.Request.Headers.ContainsKey(Header) || await EndsInTime(work))
        {
            return await work;
        }

        var response = context.Response;
        response.Headers[Header] = "true";
        response.ContentType = "application/json";
        do
        {
            await response.WriteAsync("\n");
            await response.Body.FlushAsync();
        } while (!await EndsInTime(work));

        await response.WriteAsync(JsonSerializer.Serialize(await AnswerOf(work, context), ApiJson.Options));
        return Results.Empty;
    }

    private static async Task<bool> EndsInTime(Task work)
    {
        await work.WaitAsync(Interval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return work.IsCompleted;
    }

    private static async Task<LateAnswer> AnswerOf(Task<IResult> work, HttpContext context)
    {
        using var body = new MemoryStream();
        var recorded = new DefaultHttpContext { RequestServices = context.RequestServices };
        recorded.Response.Body = body;
        try
        {
            await (await work).ExecuteAsync(recorded);
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            await Problems.Report(recorded, error);
        }

        await recorded.Response.CompleteAsync();
        return new(
            recorded.Response.StatusCode,
            recorded.Response.Headers.Location,
            Encoding.UTF8.GetString(body.ToArray())
        );
    }
}
