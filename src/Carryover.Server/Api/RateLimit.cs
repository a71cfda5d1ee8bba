using System.Threading.RateLimiting;
using Carryover.Server.Pages;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Carryover.Server.Api;

/// <summary>
/// Limits the requests of each address. Behind a proxy all callers have one address, so those who show the token are
/// counted apart from those who do not, and cannot be locked out by them.
/// </summary>
internal static class RateLimit
{
    public static IServiceCollection AddCallerRateLimit(this IServiceCollection services, HttpSettings settings) =>
        services.AddRateLimiter(options =>
        {
            options.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                PartitionOf(context, settings)
            );
            options.OnRejected = (rejected, _) => new(Refuse(rejected.HttpContext, settings));
        });

    private static RateLimitPartition<string> PartitionOf(HttpContext context, HttpSettings settings)
    {
        var request = context.Request;

        // Signing in is how a browser shows the token, so it has to stay possible too.
        if (request.Path.StartsWithSegments(Access.HealthPath) || request.Path == PageRoutes.SignInPath)
        {
            return RateLimitPartition.GetNoLimiter("unlimited");
        }

        string caller =
            $"{context.Connection.RemoteIpAddress} {(IsStranger(request, settings) ? "stranger" : "known")}";
        return RateLimitPartition.GetFixedWindowLimiter(caller, _ =>
            new() { PermitLimit = settings.RequestsPerMinute, Window = TimeSpan.FromMinutes(1) }
        );
    }

    private static bool IsStranger(HttpRequest request, HttpSettings settings) =>
        settings.Token is { } token && !Access.ShowsToken(request, token) && !Session.IsValid(request, token);

    private static Task Refuse(HttpContext context, HttpSettings settings)
    {
        if (IsStranger(context.Request, settings) && Access.IsBrowserOnAPage(context))
        {
            return PageRoutes.AskForToken(context, wasWrong: false);
        }

        context.Response.Headers.RetryAfter = "60";
        return Problems.Write(
            context,
            StatusCodes.Status429TooManyRequests,
            $"over this server's limit of {settings.RequestsPerMinute:N0} requests a minute"
        );
    }
}
