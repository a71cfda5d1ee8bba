using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Google.Protobuf;

namespace Carryover.Tests.Clusters;

[Collection(Cluster.Collection)]
public sealed class TelemetryTests : IDisposable
{
    private readonly Sandbox _box = new();
    private readonly HttpListener _receiver = new();
    private readonly ConcurrentQueue<(string Path, ByteString Body)> _received = [];

    private sealed record Span(string Process, string Trace, string Id, string Parent, string Name);

    public TelemetryTests()
    {
        string url = $"http://127.0.0.1:{Ports.Free()}/";
        _receiver.Prefixes.Add(url);
        _receiver.Start();
        _ = Receive();
        _box.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = url;
        _box.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        _box.Environment["OTEL_METRIC_EXPORT_INTERVAL"] = _box.Environment["OTEL_BSP_SCHEDULE_DELAY"] = "300";
    }

    public void Dispose()
    {
        _box.Dispose();
        _receiver.Close();
    }

    [Fact]
    [Acceptance]
    public async Task One_bounded_trace_crosses_the_silos_and_metrics_name_no_site()
    {
        using var cluster = await Cluster.Start(_box, silos: 2);
        _box.Write(
            "history.csv",
            Made.Counts(
                Made.OfficeHours,
                days: 7,
                sites: [.. Enumerable.Range(0, 300).Select(site => $"Secret site {site}")]
            )
        );
        await _box.Ok(
            "plan",
            "history.csv",
            "--method",
            "traditional",
            "--days",
            "1",
            "--replicates",
            "160",
            "--server",
            cluster.Url
        );
        await Wait.Until(
            () => Spans().Count(span => span.Name is "site" or "job" or "submit") == 102,
            "the spans have arrived"
        );

        var spans = Spans();
        var names = spans.ToDictionary(span => span.Id, span => span.Name);
        Assert.Single(spans.DistinctBy(span => span.Trace));
        Assert.Equal(2, spans.Where(span => span.Name == "site").DistinctBy(span => span.Process).Count());
        Assert.Equal(
            [
                (">submit", 1),
                ("job>site", 100),
                ("replicate>simulate", 600),
                ("site>replicate", 600),
                ("site>solve", 100),
                ("submit>job", 1),
            ],
            spans
                .CountBy(span => $"{names.GetValueOrDefault(span.Parent)}>{span.Name}")
                .Select(link => (link.Key, link.Value))
                .OrderBy(link => link.Key, StringComparer.Ordinal)
        );

        string[] metrics =
        [
            "carryover.units.pending",
            "carryover.units.finished",
            "carryover.unit.retries",
            "carryover.solve.duration",
            "carryover.customers.simulated",
        ];
        await Wait.Until(
            () => metrics.All(Sent("/v1/metrics").Contains) && Sent("/v1/logs").Contains("is done"),
            "metrics and logs have arrived"
        );
        string[] pages = await Task.WhenAll(
            cluster.Silos.Select(silo => cluster.Http.GetStringAsync($"{silo.Url}/metrics"))
        );
        Assert.Equal(
            300,
            pages
                .SelectMany(page => page.Split('\n'))
                .Where(line => line.StartsWith("carryover_units_finished_total", StringComparison.Ordinal))
                .Sum(line => int.Parse(line.Split(' ')[1]))
        );
        Assert.DoesNotContain("Secret", Sent("/v1/metrics") + string.Concat(pages));
        Assert.All(cluster.Silos[0].Process.Error.TrimEnd().Split('\n'), line =>
            Assert.NotNull(JsonNode.Parse(line)["LogLevel"])
        );
    }

    [Fact]
    [Acceptance]
    public async Task People_give_the_same_bytes_on_a_cluster_and_reach_no_log_trace_or_metric()
    {
        string[] secrets = ["Quenby", "Zabriskie", "hidden.example", "17.4321"];
        _box.Write("history.csv", Made.Counts(Made.OfficeHours));
        _box.Write("plan.yaml", "{days: 2, people: people.csv, time_off: off.csv, export: [ics, deputy]}");
        _box.Write("off.csv", "person,start,end\nQuenby 1,2027-02-01,2027-02-01\n");

        // One of them has rules that cannot all hold, which a warning names them for.
        var people = Enumerable.Range(0, 7).Select(person => $"Quenby {person},17.4321,q{person}@hidden.example\n");
        _box.Write("people.csv", $"person,wage,email,hours\n{string.Concat(people)}Zabriskie,,,40-40\n");
        string[] commands = ["plan history.csv", "schedule plan/requirements.csv", "roster plan/shifts.csv"];
        foreach (string[] command in commands.Select(command => command.Split(' ')))
        {
            await _box.Ok([.. command, "--config", "plan.yaml", "--out", command[0]]);
        }

        using var cluster = await Cluster.Start(_box, silos: 2);
        foreach (string[] command in commands.Select(command => command.Split(' ')))
        {
            var run = await _box.Ok([
                .. command,
                "--config",
                "plan.yaml",
                "--out",
                $"{command[0]}-there",
                "--server",
                cluster.Url,
            ]);
            Assert.Contains("Zabriskie", run.Error);
            _box.AssertSameFiles(command[0], $"{command[0]}-there");
        }

        _box.Write("off.csv", "person,start,end\nQuenby 9,2027-02-01,2027-02-01\n");
        Assert.Contains(
            "Quenby 9",
            (await _box.Run("plan", "history.csv", "--config", "plan.yaml", "--server", cluster.Url)).Error
        );
        await Wait.Until(
            () => Spans().Count(span => span.Name == "job") == 6 && Sent("/v1/logs").Split("is done").Length > 6,
            "the traces and logs have arrived"
        );
        string[] pages = await Task.WhenAll(
            cluster.Silos.Select(silo => cluster.Http.GetStringAsync($"{silo.Url}/metrics"))
        );
        var servers = cluster.Silos.Select(silo => silo.Process).Append(cluster.Gateway);
        string told = string.Concat([
            Sent("/v1/traces"),
            Sent("/v1/logs"),
            Sent("/v1/metrics"),
            .. pages,
            .. servers.Select(server => server.Output + server.Error),
        ]);
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, told));
    }

    [Fact]
    public async Task An_embedded_run_sends_its_trace_before_it_ends()
    {
        _box.Write("design.yaml", $"factors: {{{Commands.ExperimentTests.OneEnvironment}}}");
        await _box.Ok("experiment", "design.yaml");
        Assert.Equal(
            ["cell", "job", "replicate", "simulate", "solve", "submit"],
            Spans().Select(span => span.Name).Distinct().Order()
        );
    }

    [Fact]
    public async Task A_signal_goes_to_its_own_endpoint_by_its_own_protocol()
    {
        string url = _box.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"];
        _box.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"{url}shared";
        foreach (string signal in (string[])["TRACES", "METRICS", "LOGS"])
        {
            _box.Environment[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"] = $"{url}own/{signal}";
            _box.Environment[$"OTEL_EXPORTER_OTLP_{signal}_PROTOCOL"] = "http/protobuf";
        }

        _box.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "grpc";
        _box.Write("design.yaml", $"factors: {{{Commands.ExperimentTests.OneEnvironment}}}");
        await _box.Ok("experiment", "design.yaml");
        Assert.Equal(
            ["/own/LOGS", "/own/METRICS", "/own/TRACES"],
            _received.Select(request => request.Path).Distinct().Order()
        );
    }

    /// <summary>The values of one length-delimited field of a protobuf message.</summary>
    private static IEnumerable<ByteString> Field(ByteString message, int number)
    {
        using var input = message.CreateCodedInput();
        while (input.ReadTag() is not 0 and var tag)
        {
            if (tag == WireFormat.MakeTag(number, WireFormat.WireType.LengthDelimited))
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private string Sent(string path) =>
        string.Concat(
            _received
                .Where(request => request.Path == path)
                .Select(request => Encoding.Latin1.GetString(request.Body.Span))
        );

    // The field numbers are those of OTLP's trace.proto.
    private List<Span> Spans() =>
        [
            .. from request in _received
            where request.Path == "/v1/traces"
            from resource in Field(request.Body, 1)
            from span in Field(resource, 2).SelectMany(scope => Field(scope, 2))
            let text = (Func<int, string>)(number => Field(span, number).FirstOrDefault()?.ToBase64() ?? "")
            select new Span(
                Field(resource, 1).Single().ToBase64(),
                text(1),
                text(2),
                text(4),
                Field(span, 5).Single().ToStringUtf8()
            ),
        ];

    private async Task Receive()
    {
        while (true)
        {
            var context = await _receiver.GetContextAsync();
            _received.Enqueue(
                (context.Request.Url.AbsolutePath, await ByteString.FromStreamAsync(context.Request.InputStream))
            );
            context.Response.Close();
        }
    }
}
