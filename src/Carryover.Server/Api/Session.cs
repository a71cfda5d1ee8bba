using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Carryover.Server.Api;

/// <summary>
/// A browser's proof that it has shown the token: an expiry, signed with the token. Any gateway can check it, and a new
/// token ends them all.
/// </summary>
internal static class Session
{
    private const string Cookie = "carryover";

    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    /// <summary>Hashes first, so that not even the length shows in the time taken.</summary>
    public static bool IsToken(string given, string token) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(token))
        );

    public static void Begin(HttpContext context, string token) =>
        context.Response.Cookies.Append(
            Cookie,
            Signed((DateTimeOffset.UtcNow + Lifetime).ToUnixTimeSeconds(), token),
            new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = context.Request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
            }
        );

    public static bool IsValid(HttpRequest request, string token) =>
        request.Cookies[Cookie] is { } value
        && long.TryParse(value.Split('.')[0], out long expiry)
        && expiry > DateTimeOffset.UtcNow.ToUnixTimeSeconds()
        && IsToken(value, Signed(expiry, token));

    private static string Signed(long expiry, string token)
    {
        byte[] signature = HMACSHA256.HashData(
            Encoding.UTF8.GetBytes(token),
            Encoding.UTF8.GetBytes($"session until {expiry}")
        );
        return $"{expiry}.{Convert.ToHexString(signature)}";
    }
}
