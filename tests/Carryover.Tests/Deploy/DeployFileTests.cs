using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Carryover.Tests.Deploy;

[Collection(Cluster.Collection)]
public sealed class DeployFileTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task The_batch_job_is_valid_and_its_command_writes_a_plan()
    {
        var job = Manifests.Read("deploy/job.yaml");
        var validation = await _box.Validate([job]);
        Assert.True(validation.Code == 0, validation.Error);
        Manifests.AssertConfined(job.Pod());

        await _box.Ok("init", "data");
        await new Kubelet(_box).RunToEnd(job.Pod());
        Assert.Equal(4, _box.Csv("data/out/summary.csv").DistinctBy(row => row["site"]).Count());
        Assert.True(File.Exists(_box.At("tmp/carryover/carryover.db")));
    }

    [Fact]
    public void The_compose_file_publishes_on_loopback_and_sends_telemetry_where_the_collector_listens()
    {
        var compose = Manifests.Read("deploy/compose.yaml");
        string[] published = [.. compose["services"].AsObject().SelectMany(service => service.Value.Texts("ports"))];
        Assert.NotEmpty(published);
        Assert.All(published, port => Assert.StartsWith("127.0.0.1:", port));

        var endpoint = new Uri(compose.Text("x-member/environment/OTEL_EXPORTER_OTLP_ENDPOINT"));
        Assert.StartsWith("./collector.yaml:", compose.Text($"services/{endpoint.Host}/volumes/0"));
        Assert.EndsWith(
            $":{endpoint.Port}",
            Manifests.Read("deploy/collector.yaml").Text("receivers/otlp/protocols/grpc/endpoint")
        );
    }

    [Fact]
    public void Every_panel_of_the_dashboard_shows_one_of_our_metrics()
    {
        var panels = JsonNode.Parse(File.ReadAllText(Repository.At("deploy/grafana-dashboard.json"))).Items("panels");
        Assert.NotEmpty(panels);
        Assert.All(panels, panel => Assert.Contains("carryover_", panel.Text("targets/0/expr")));
    }

    [Fact]
    [Acceptance]
    public async Task The_local_cluster_runs_a_job_and_leaves_nothing_behind()
    {
        Repository.Needs(Directory.Exists("/usr/lib/postgresql"), "Debian's postgresql");
        Array.ForEach(["redis-server", "curl"], tool => Tools.Find(tool));

        // The sandbox is the temp folder, and under root PostgreSQL runs as another user.
        await _box.StartProgram("chmod", "o+x", ".").Ended;
        _box.Environment["CARRYOVER_PROGRAM"] = Sandbox.Program;
        _box.Environment["CARRYOVER_PORT"] = $"{Ports.Free()}";
        var script = _box.StartProgram(Repository.At("deploy/local-cluster.sh"), "2");
        await Wait.Until(() => script.Output.Length > 0 || script.Ended.IsCompleted, "the cluster is ready");
        Assert.False(script.Ended.IsCompleted, script.Error);
        foreach (Match variable in Regex.Matches(script.Output, @"(\w+)=(\S+)"))
        {
            _box.Environment[variable.Groups[1].Value] = variable.Groups[2].Value;
        }

        await _box.Ok("init");
        await _box.Ok("plan", "--config", "plan.yaml", "--server", _box.Environment["CARRYOVER_SERVER"]);
        Assert.Equal(4, _box.Csv("out/summary.csv").DistinctBy(row => row["site"]).Count());

        script.Signal("TERM");
        var ended = await script.Ended;
        var started = Regex.Matches(ended.Error, @"process (\d+), log (.+)/");
        Assert.Equal((0, 5), (ended.Code, started.Count));
        Assert.All(started, process =>
            Assert.False(
                Directory.Exists($"/proc/{process.Groups[1]}") || Directory.Exists(process.Groups[2].Value),
                process.Value
            )
        );
    }
}
