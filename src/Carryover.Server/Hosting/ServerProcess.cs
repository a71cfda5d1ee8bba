using Carryover.Jobs;
using Carryover.Server.Api;
using Carryover.Server.Pages;
using Carryover.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Carryover.Server.Hosting;

/// <summary>
/// A long-running process: a cluster member with health and metrics and, on a gateway, the API and the web page.
/// </summary>
internal static class ServerProcess
{
    /// <summary>Returns when <paramref name="stop"/> is cancelled and the member has left.</summary>
    public static async Task Run(
        Database database,
        JobKinds kinds,
        HttpSettings http,
        bool servesApi,
        Func<ILoggerFactory, Membership> member,
        Action<string> listening,
        CancellationToken stop
    )
    {
        await new JobStore(database).Migrate(stop);

        // The empty builder reads no settings file or variable that could widen where it listens.
        var builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = "carryover" });
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(http.Listen.GetLeftPart(UriPartial.Authority))
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = http.MaxUploadBytes;
            });
        builder
            .Logging.SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Carryover", LogLevel.Information)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
            .AddFilter("Orleans.Messaging.GatewayManager", LogLevel.Error)
            .AddJsonConsole(json => (json.UseUtcTimestamp, json.TimestampFormat) = (true, "O"))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.AddTelemetry(servesMetrics: true);
        builder
            .Services.AddSingleton(database)
            .AddSingleton(http)
            .AddRouting()
            .AddProblemDetails()
            .AddCallerRateLimit(http);
        builder
            .Services.AddSingleton(services => member(services.GetRequiredService<ILoggerFactory>()))
            .AddHostedService(services => services.GetRequiredService<Membership>());
        builder.Services.Configure<HostOptions>(host =>
            (host.ShutdownTimeout, host.ServicesStopConcurrently) = (TimeSpan.FromSeconds(20), true)
        );
        if (servesApi)
        {
            builder.Services.AddSingleton(kinds).AddJobsApi().AddSingleton<Headlines>();
        }

        await using var app = builder.Build();
        app.UseProblems().UseRateLimiter().UseMiddleware<Access>();
        app.MapGet($"{Access.HealthPath}/live", () => "ok").ExcludeFromDescription();
        app.MapGet($"{Access.HealthPath}/ready", Readiness).ExcludeFromDescription();
        app.MapGet(Access.HealthPath, Readiness).ExcludeFromDescription();
        app.MapPrometheusScrapingEndpoint();
        if (servesApi)
        {
            app.MapJobsApi();
            app.MapPages();
        }

        await app.StartAsync(stop);
        listening(app.Urls.First());
        await app.WaitForShutdownAsync(stop);

        // Requests are cut off after the host's timeout, but a drain may take longer.
        await (app.Services.GetRequiredService<Membership>().ExecuteTask ?? Task.CompletedTask);
    }

    private static async Task<IResult> Readiness(Membership member, Database database)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        if (!member.IsReady)
        {
            return Results.Text("not in the cluster", statusCode: StatusCodes.Status503ServiceUnavailable);
        }

        return await database.WhyUnusable(patience.Token) is { } cause
            ? Results.Text($"the store cannot be used: {cause}", statusCode: StatusCodes.Status503ServiceUnavailable)
            : Results.Text("ok");
    }
}
