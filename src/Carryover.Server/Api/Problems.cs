using System.Threading.RateLimiting;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Server.Hosting;
using Carryover.Server.Jobs;
using Carryover.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Carryover.Server.Api;

/// <summary>Every refusal is a problem-details document whose detail is fit to show a user.</summary>
internal static class Problems
{
    public static Task Write(HttpContext context, int status, string detail) =>
        Results.Problem(detail, statusCode: status).ExecuteAsync(context);

    public static (int Status, string Detail) Describe(Exception error, HttpSettings settings) =>
        error switch
        {
            InputException or PlanningException => (StatusCodes.Status400BadRequest, error.Message),
            JobException job => (
                job.IsMissing ? StatusCodes.Status404NotFound : StatusCodes.Status409Conflict,
                error.Message
            ),
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => (
                StatusCodes.Status413PayloadTooLarge,
                $"the upload is over this server's limit of {settings.MaxUploadBytes >> 20:N0} MB"
            ),
            BadHttpRequestException request => (request.StatusCode, error.Message),
            StoreException => (StatusCodes.Status503ServiceUnavailable, "the store is out of reach; try again shortly"),
            _ => (StatusCodes.Status500InternalServerError, "the server failed; its log has the cause"),
        };

    public static IApplicationBuilder UseProblems(this WebApplication app) =>
        app.UseStatusCodePages()
            .Use(
                async (context, next) =>
                {
                    try
                    {
                        await next(context);
                    }
                    catch (Exception error)
                        when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
                    {
                        var (status, detail) = Describe(error, app.Services.GetRequiredService<HttpSettings>());
                        if (status >= StatusCodes.Status500InternalServerError)
                        {
                            app.Logger.RequestFailed(error);
                        }

                        await Write(context, status, detail);
                    }
                }
            );

    /// <summary>By address, and before the token is looked at, so that guessing is limited too.</summary>
    public static IServiceCollection AddCallerRateLimit(this IServiceCollection services, HttpSettings settings) =>
        services.AddRateLimiter(options =>
        {
            var window = new FixedWindowRateLimiterOptions
            {
                PermitLimit = settings.RequestsPerMinute,
                Window = TimeSpan.FromMinutes(1),
            };
            options.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                context.Request.Path.StartsWithSegments(Access.HealthPath)
                    ? RateLimitPartition.GetNoLimiter("health")
                    : RateLimitPartition.GetFixedWindowLimiter($"{context.Connection.RemoteIpAddress}", _ => window)
            );
            options.OnRejected = (rejected, _) =>
            {
                rejected.HttpContext.Response.Headers.RetryAfter = "60";
                return new(
                    Write(
                        rejected.HttpContext,
                        StatusCodes.Status429TooManyRequests,
                        $"over this server's limit of {settings.RequestsPerMinute:N0} requests a minute"
                    )
                );
            };
        });
}
