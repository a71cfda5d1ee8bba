using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Server.Hosting;
using Carryover.Server.Jobs;
using Carryover.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Carryover.Server.Api;

/// <summary>Every refusal is a problem-details document whose detail is fit to show a user.</summary>
internal static class Problems
{
    /// <summary>
    /// A member of the document, there when asking again will not help until somebody mends the cause.
    /// </summary>
    public const string NeedsMending = "needs_mending";

    public static Task Write(HttpContext context, int status, string detail) =>
        Results.Problem(detail, statusCode: status).ExecuteAsync(context);

    public static (int Status, string Detail) Describe(Exception error, HttpSettings settings) =>
        error switch
        {
            InputException or PlanningException => (StatusCodes.Status400BadRequest, error.Message),
            JobException { IsMissing: true } => (StatusCodes.Status404NotFound, error.Message),
            JobException => (StatusCodes.Status409Conflict, error.Message),
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => (
                StatusCodes.Status413PayloadTooLarge,
                $"the upload is over this server's limit of {settings.MaxUploadBytes >> 20:N0} MB"
            ),
            BadHttpRequestException request => (request.StatusCode, error.Message),
            StoreException store => (
                StatusCodes.Status503ServiceUnavailable,
                $"the store cannot be used: {store.Reason}"
            ),
            IOException or UnauthorizedAccessException => (
                StatusCodes.Status500InternalServerError,
                $"the server cannot use its temporary folder: {error.Message}"
            ),
            _ => (StatusCodes.Status500InternalServerError, "the server failed; its log has the cause"),
        };

    public static Task Report(HttpContext context, Exception error)
    {
        var services = context.RequestServices;
        var (status, detail) = Describe(error, services.GetRequiredService<HttpSettings>());
        if (status >= StatusCodes.Status500InternalServerError)
        {
            services.GetRequiredService<ILogger<Access>>().RequestFailed(error);
        }

        Dictionary<string, object?> more = error is StoreException { NeedsMending: true }
            ? new() { [NeedsMending] = true }
            : [];
        return Results.Problem(detail, statusCode: status, extensions: more).ExecuteAsync(context);
    }

    public static IApplicationBuilder UseProblems(this WebApplication app) =>
        app.UseStatusCodePages().Use(ReportErrors);

    private static async Task ReportErrors(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            await Report(context, error);
        }
    }
}
