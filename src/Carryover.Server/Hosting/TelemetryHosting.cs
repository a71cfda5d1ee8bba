using Carryover.Core;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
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
                metrics.AddOtlpExporter();
            }
        });
        if (Exports("TRACES"))
        {
            telemetry.WithTracing(traces => traces.AddSource(Telemetry.Name).AddOtlpExporter());
        }

        if (Exports("LOGS"))
        {
            telemetry.WithLogging(logs => logs.AddOtlpExporter());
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

    private static bool Exports(string signal) =>
        Variable($"OTEL_{signal}_EXPORTER") != "none"
        && (Variable("OTEL_EXPORTER_OTLP_ENDPOINT") ?? Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT")) is not null;

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
