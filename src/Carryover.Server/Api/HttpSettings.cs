using Carryover.Core.Text;

namespace Carryover.Server.Api;

/// <summary>
/// Where a process listens and whom it lets in. A class, not a record, so that printing it shows no token.
/// </summary>
internal sealed class HttpSettings
{
    public HttpSettings(string listen, string? token)
    {
        Listen =
            Uri.TryCreate(listen, UriKind.Absolute, out var url)
            && url is { Scheme: "http", PathAndQuery: "/" }
            && (url.HostNameType != UriHostNameType.Dns || (url.IsLoopback && url.Port > 0))
                ? url
                : throw InputException.Expected(
                    "--listen",
                    listen,
                    "an http URL with an IP address, such as http://127.0.0.1:8080; put a proxy in front for https"
                );
        Token =
            token is { Length: > 0 } || url.IsLoopback
                ? token
                : throw new InputException(
                    "--listen",
                    $"{url.Host} can be reached from other machines, so a token is needed; set CARRYOVER_TOKEN, "
                        + "or listen on 127.0.0.1"
                );
    }

    public Uri Listen { get; }

    public string? Token { get; }

    public long MaxUploadBytes { get; init; } = 1 << 16;

    public int RequestsPerMinute { get; init; } = 6000;
}
