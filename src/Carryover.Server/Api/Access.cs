using Carryover.Server.Pages;
using Microsoft.AspNetCore.Http;

namespace Carryover.Server.Api;

/// <summary>
/// Stands before every route but health. Programs show the token; a browser, the cookie it got for it.
/// </summary>
internal sealed class Access(RequestDelegate next, HttpSettings settings)
{
    public const string HealthPath = "/health";
    private const string Scheme = "Bearer ";
    private const string ContentPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'self'; "
        + "connect-src 'self'; form-action 'self'; frame-ancestors 'none'";

    public static bool ShowsToken(HttpRequest request, string token)
    {
        string header = request.Headers.Authorization.ToString();
        return header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            && Session.IsToken(header[Scheme.Length..], token);
    }

    public static bool IsBrowserOnAPage(HttpContext context) =>
        IsPage(context) && context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.ContentSecurityPolicy = ContentPolicy;
        if (
            request.Path.StartsWithSegments(HealthPath)
            || (settings.Token is not null && ShowsToken(request, settings.Token))
        )
        {
            return next(context);
        }

        if (settings.Token is { } token && !HasSessionOrSignsIn(context, token))
        {
            return AskForToken(context);
        }

        if (settings.Token is null && !IsFromThisMachine(request))
        {
            return Problems.Write(
                context,
                StatusCodes.Status403Forbidden,
                "without a token, only requests from this machine are served; set CARRYOVER_TOKEN to allow others"
            );
        }

        if (IsPage(context) && !HttpMethods.IsGet(request.Method) && !IsFromOurOwnPage(request))
        {
            return Problems.Write(
                context,
                StatusCodes.Status403Forbidden,
                "a form is taken only from this server's own page; programs use /api/v1/jobs"
            );
        }

        return next(context);
    }

    private static bool IsPage(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<PageRoutes.Marker>() is not null;

    private static bool HasSessionOrSignsIn(HttpContext context, string token)
    {
        bool isSigningIn = context.Request.Path == PageRoutes.SignInPath && IsFromOurOwnPage(context.Request);
        return IsPage(context) && (isSigningIn || Session.IsValid(context.Request, token));
    }

    private static Task AskForToken(HttpContext context)
    {
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return IsBrowserOnAPage(context)
            ? PageRoutes.AskForToken(context, wasWrong: false)
            : Problems.Write(
                context,
                StatusCodes.Status401Unauthorized,
                "the token is missing or wrong; set CARRYOVER_TOKEN to the server's, "
                    + "or send it as 'Authorization: Bearer TOKEN'"
            );
    }

    /// <summary>
    /// Any web page can make a browser call a loopback address, directly or by rebinding its own name.
    /// </summary>
    private static bool IsFromThisMachine(HttpRequest request)
    {
        bool namesLoopback = Uri.TryCreate($"http://{request.Host}", UriKind.Absolute, out var host) && host.IsLoopback;
        return namesLoopback && (request.Headers.Origin.Count == 0 || IsFromOurOwnPage(request));
    }

    /// <summary>No page can forge either header. The first also holds behind a proxy that changes the host.</summary>
    private static bool IsFromOurOwnPage(HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"] is [var site])
        {
            return site == "same-origin";
        }

        return Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin)
            && string.Equals(origin.Authority, request.Host.Value, StringComparison.OrdinalIgnoreCase);
    }
}
