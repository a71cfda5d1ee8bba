using System.Text.RegularExpressions;
using Npgsql;

namespace Carryover.Storage;

/// <summary>The message names what is wrong and quotes no value, since any may be a password.</summary>
internal sealed class ConnectionStringException(string message) : Exception(message);

/// <summary>Reads Npgsql's own connection strings, and the URLs of libpq that hosted databases hand out.</summary>
internal static partial class PostgresConnectionString
{
    // The most seconds that Npgsql lets a connection take.
    private const int LongestTimeout = 1024;

    private static readonly Dictionary<string, string> NpgsqlNames = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["passfile"] = "Passfile",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["fallback_application_name"] = "Application Name",
        ["client_encoding"] = "Client Encoding",
        ["sslmode"] = "SSL Mode",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "Gss Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["target_session_attrs"] = "Target Session Attributes",
        ["keepalives_idle"] = "Tcp Keepalive Time",
        ["keepalives_interval"] = "Tcp Keepalive Interval",
    };

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        var builder = Url().Match(text) is { Success: true } url ? FromUrl(url) : FromPairs(text);
        if (string.IsNullOrEmpty(builder.Host))
        {
            throw new ConnectionStringException("names no host");
        }

        if (builder.TargetSessionAttributes is "read-only" or "standby")
        {
            throw new ConnectionStringException(
                "target_session_attrs asks for a server that cannot store jobs; use read-write"
            );
        }

        return builder;
    }

    private static NpgsqlConnectionStringBuilder FromPairs(string text)
    {
        var pairs = new System.Data.Common.DbConnectionStringBuilder();
        try
        {
            pairs.ConnectionString = text;
        }
        catch (ArgumentException)
        {
            throw new ConnectionStringException("is not a valid connection string");
        }

        var builder = new NpgsqlConnectionStringBuilder();
        foreach (string name in pairs.Keys)
        {
            Set(builder, name, name, $"{pairs[name]}");
        }

        return builder;
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Match url)
    {
        string Part(string name) => Uri.UnescapeDataString(url.Groups[name].Value);

        var builder = new NpgsqlConnectionStringBuilder
        {
            Host = Part("hosts"),
            Database = Part("database"),
            Username = Part("user"),
        };
        if (url.Groups["password"].Success)
        {
            builder.Password = Part("password");
        }

        if (OneHost().Match(Part("hosts")) is { Success: true } host)
        {
            builder.Host = host.Groups["name"].Value;
            Set(
                builder,
                "port",
                "Port",
                host.Groups["port"].Success ? host.Groups["port"].Value : $"{NpgsqlConnection.DefaultPort}"
            );
        }

        foreach (string parameter in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = Array.ConvertAll(parameter.Split('=', 2), Uri.UnescapeDataString);
            var (name, value) = InNpgsqlTerms(pair[0], pair[^1]);
            Set(builder, pair[0], name, value);
        }

        return builder;
    }

    private static (string Name, string Value) InNpgsqlTerms(string parameter, string value) =>
        (parameter, value) switch
        {
            ("sslmode", _) => (NpgsqlNames[parameter], value.Replace("-", "", StringComparison.Ordinal)),
            ("sslrootcert", "system") => (NpgsqlNames["sslmode"], $"{SslMode.VerifyFull}"),
            ("connect_timeout", _) when int.TryParse(value, out int seconds) => (
                NpgsqlNames[parameter],
                $"{Math.Clamp(seconds, 0, LongestTimeout)}"
            ),
            ("keepalives", _) => ("Tcp Keepalive", $"{value != "0"}"),
            ("load_balance_hosts", _) => ("Load Balance Hosts", $"{value == "random"}"),
            _ => (NpgsqlNames.GetValueOrDefault(parameter, parameter), value),
        };

    private static void Set(NpgsqlConnectionStringBuilder builder, string asWritten, string name, string value)
    {
        // A password with a stray separator in it would pass for a name, so only what looks like one is shown.
        string shown = ParameterName().IsMatch(asWritten) ? $"the parameter '{asWritten}'" : "a parameter";
        if (!builder.ContainsKey(name))
        {
            throw new ConnectionStringException($"{shown} is not supported; remove it");
        }

        try
        {
            builder[name] = value;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            throw new ConnectionStringException($"{shown} has a value that is not accepted");
        }
    }

    // Uri cannot hold a list of hosts.
    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:@/]*)(:(?<password>[^/]*))?@)?"
            + @"(?<hosts>[^/?]*)(/(?<database>[^?]*))?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<name>[^\]]+)\]|(?<name>[^:,]*))(:(?<port>[^:,]+))?$")]
    private static partial Regex OneHost();

    [GeneratedRegex("^[a-zA-Z_ ]{1,40}$")]
    private static partial Regex ParameterName();
}
