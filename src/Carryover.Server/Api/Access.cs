using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Carryover.Server.Api;

/// <summary>Stands before every route but health.</summary>
internal sealed class Access(RequestDelegate next, HttpSettings settings)
{
    public const string HealthPath = "/health";

    private const string Scheme = "Bearer ";

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (request.Path.StartsWithSegments(HealthPath))
        {
            return next(context);
        }

        if (settings.Token is null)
        {
            // Any web page can make a browser call a loopback address, directly or by rebinding its own name to one.
            bool isLocal = Uri.TryCreate($"http://{request.Host}", UriKind.Absolute, out var host) && host.IsLoopback;
            return isLocal && IsSameOrigin(request) ? next(context)
                : Problems.Write(context, StatusCodes.Status403Forbidden, "without a token, only requests from this machine are served; set CARRYOVER_TOKEN to allow others");
        }

        string header = request.Headers.Authorization.ToString();
        if (header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) && IsToken(header[Scheme.Length..], settings.Token))
        {
            return next(context);
        }

        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Problems.Write(context, StatusCodes.Status401Unauthorized, "the token is missing or wrong; set CARRYOVER_TOKEN to the server's, or send it as 'Authorization: Bearer TOKEN'");
    }

    /// <summary>Hashes first, so that not even the length shows in the time taken.</summary>
    public static bool IsToken(string given, string token) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(given)), SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    private static bool IsSameOrigin(HttpRequest request) =>
        request.Headers.Origin.Count == 0 || string.Equals(request.Headers.Origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase);
}
