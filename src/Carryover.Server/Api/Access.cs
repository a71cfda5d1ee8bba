using Carryover.Server.Pages;
using Microsoft.AspNetCore.Http;

namespace Carryover.Server.Api;

/// <summary>Stands before every route but health. Programs show the token; a browser shows the cookie that it got for it.</summary>
internal sealed class Access(RequestDelegate next, HttpSettings settings)
{
    public const string HealthPath = "/health";

    private const string Scheme = "Bearer ";

    public Task InvokeAsync(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        (headers.XContentTypeOptions, headers.CacheControl) = ("nosniff", "no-store");
        headers.ContentSecurityPolicy =
            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'self'; connect-src 'self'; form-action 'self'; frame-ancestors 'none'";
        if (request.Path.StartsWithSegments(HealthPath))
        {
            return next(context);
        }

        bool isPage = context.GetEndpoint()?.Metadata.GetMetadata<PageRoutes.Marker>() is not null;
        if (settings.Token is { } token)
        {
            string header = request.Headers.Authorization.ToString();
            if (
                header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
                && Session.IsToken(header[Scheme.Length..], token)
            )
            {
                return next(context);
            }

            bool isSigningIn = isPage && request.Path == PageRoutes.SignInPath && IsFromOurOwnPage(request);
            if (!isSigningIn && !(isPage && Session.IsValid(request, token)))
            {
                headers.WWWAuthenticate = "Bearer";
                return isPage && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal)
                    ? PageRoutes.AskForToken(context, wasWrong: false)
                    : Problems.Write(
                        context,
                        StatusCodes.Status401Unauthorized,
                        "the token is missing or wrong; set CARRYOVER_TOKEN to the server's, or send it as 'Authorization: Bearer TOKEN'"
                    );
            }
        }
        else if (
            !(Uri.TryCreate($"http://{request.Host}", UriKind.Absolute, out var host) && host.IsLoopback)
            || (request.Headers.Origin.Count > 0 && !IsFromOurOwnPage(request))
        )
        {
            // Any web page can make a browser call a loopback address, directly or by rebinding its own name to one.
            return Problems.Write(
                context,
                StatusCodes.Status403Forbidden,
                "without a token, only requests from this machine are served; set CARRYOVER_TOKEN to allow others"
            );
        }

        return !isPage || HttpMethods.IsGet(request.Method) || IsFromOurOwnPage(request)
            ? next(context)
            : Problems.Write(
                context,
                StatusCodes.Status403Forbidden,
                "a form is taken only from this server's own page; programs use /api/v1/jobs"
            );
    }

    /// <summary>Browsers set both headers themselves, and no page can forge them. The first also holds behind a proxy that changes the host.</summary>
    private static bool IsFromOurOwnPage(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"] is [var site]
            ? site == "same-origin"
            : Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin)
                && string.Equals(origin.Authority, request.Host.Value, StringComparison.OrdinalIgnoreCase);
}
