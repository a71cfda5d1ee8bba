using Carryover.Core;
using Carryover.Core.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Carryover.Server.Hosting;

/// <summary>A signal is exported only if the standard variables name an endpoint for it.</summary>
internal static class TelemetryHosting
{
    public static bool IsConfigured => Exports("TRACES") || Exports("METRICS") || Exports("LOGS");

    public static void AddTelemetry(this IHostApplicationBuilder builder, bool servesMetrics)
    {
        var telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource
                    .AddService("carryover", serviceInstanceId: $"{Environment.MachineName}-{Environment.ProcessId}")
                    .AddEnvironmentVariableDetector()
            );
        telemetry.WithMetrics(metrics =>
        {
            metrics.AddMeter(Telemetry.Name, "System.Runtime");
            if (servesMetrics)
            {
                metrics.AddPrometheusExporter();
            }

            if (Exports("METRICS"))
            {
                metrics.AddOtlpExporter("metrics", options => ApplyOwnVariables(options, "METRICS"));
            }
        });
        if (Exports("TRACES"))
        {
            telemetry.WithTracing(traces =>
                traces
                    .AddSource(Telemetry.Name)
                    .AddOtlpExporter("traces", options => ApplyOwnVariables(options, "TRACES"))
            );
        }

        if (Exports("LOGS"))
        {
            telemetry.WithLogging(logs => logs.AddOtlpExporter("logs", options => ApplyOwnVariables(options, "LOGS")));
        }

        // The exporters read their settings from the configuration, which an empty host does not fill.
        builder.Configuration.AddInMemoryCollection(
            Environment
                .GetEnvironmentVariables()
                .Keys.Cast<string>()
                .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
                .Select(name => KeyValuePair.Create(name, Environment.GetEnvironmentVariable(name)))
        );
    }

    /// <summary>An exporter that is added for one signal reads only the variables that all signals share.</summary>
    private static void ApplyOwnVariables(OtlpExporterOptions options, string signal)
    {
        string prefix = $"OTEL_EXPORTER_OTLP_{signal}";
        if (Variable($"{prefix}_PROTOCOL") is { } protocol)
        {
            options.Protocol = protocol switch
            {
                "grpc" => OtlpExportProtocol.Grpc,
                "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
                _ => throw InputException.Expected($"{prefix}_PROTOCOL", protocol, "grpc or http/protobuf"),
            };
        }

        if (Variable($"{prefix}_ENDPOINT") is { } endpoint)
        {
            options.Endpoint =
                Uri.TryCreate(endpoint, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
                    ? url
                    : throw new InputException($"{prefix}_ENDPOINT", "is not an http or https URL");
        }

        options.Headers = Variable($"{prefix}_HEADERS") ?? options.Headers;
        if (int.TryParse(Variable($"{prefix}_TIMEOUT"), out int milliseconds))
        {
            options.TimeoutMilliseconds = milliseconds;
        }

        if (Enum.TryParse(Variable($"{prefix}_COMPRESSION"), ignoreCase: true, out OtlpExportCompression compression))
        {
            options.Compression = compression;
        }
    }

    private static bool Exports(string signal) =>
        Variable($"OTEL_{signal}_EXPORTER") != "none"
        && (Variable("OTEL_EXPORTER_OTLP_ENDPOINT") ?? Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT")) is not null;

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
