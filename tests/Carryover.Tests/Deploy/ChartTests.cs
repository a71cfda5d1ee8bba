using System.Text.Json.Nodes;
using Carryover.Storage;

namespace Carryover.Tests.Deploy;

public sealed class ChartTests : IDisposable
{
    private const string Defaults = "--values=values.yaml";

    private const string Extras = """
        --set-json={
          "ingress": {"enabled": true, "host": "plans.example", "className": "edge",
        "tlsSecret": "web", "annotations": {"a": "b"}},
          "otlp": {"endpoint": "http://collector:4317"}, "extraEnv": [{"name": "OTEL_SERVICE_NAME", "value": "plans"}],
          "imagePullSecrets": [{"name": "pull"}], "serviceMonitor": {"enabled": true, "labels": {"team": "ops"}},
          "networkPolicy": {"gatewayFrom": [{"ipBlock": {"cidr": "10.0.0.0/8"}}]},
        "postgresql": {"bundled": {"storageClass": "fast"}},
          "silo": {"threads": 3, "nodeSelector": {"pool": "batch"},
        "tolerations": [{"operator": "Exists"}], "podAnnotations": {"a": "b"}},
          "gateway": {"rateLimit": 20000000, "autoscaling": {"enabled": true}}}
        """;

    private readonly Sandbox _box = new();

    public static TheoryData<string> Values => [Defaults, Tools.Production, Extras];

    public void Dispose() => _box.Dispose();

    [Theory]
    [MemberData(nameof(Values))]
    public async Task The_chart_lints_and_renders_valid_manifests(string values)
    {
        var lint = await _box.Helm(["lint", "--strict"], values);
        Assert.True(lint.Code == 0, lint.Output + lint.Error);

        // A ServiceMonitor is no part of Kubernetes, and has no schema there.
        var validation = await _box.Validate(
            (await _box.Render(values)).Where(manifest => manifest.Text("kind") != "ServiceMonitor")
        );
        Assert.True(validation.Code == 0, validation.Error);
    }

    [Fact]
    public async Task At_its_largest_and_in_a_rollout_production_fits_PostgreSQLs_default_connections()
    {
        const int DefaultLessReserved = 100 - 3;
        var manifests = await _box.Render(Tools.Production);
        int[] pods =
        [
            (int)manifests.One("HorizontalPodAutoscaler", "silo").At("spec/maxReplicas"),
            (int)manifests.One("Deployment", "gateway").At("spec/replicas"),
        ];
        Assert.Equal("25%", manifests.One("Deployment", "silo").Text("spec/strategy/rollingUpdate/maxSurge"));
        Assert.InRange(
            pods.Sum(count => Math.Ceiling(count * 1.25)) * PostgresDatabase.DefaultPoolSize,
            1,
            DefaultLessReserved
        );
    }

    [Fact]
    public async Task Validation_notices_a_wrong_type()
    {
        var silo = (await _box.Render()).One("Deployment", "silo");
        silo["spec"]["replicas"] = "two";
        var validation = await _box.Validate([silo]);
        Assert.Equal(1, validation.Code);
        Assert.Contains("replicas", validation.Error);
    }

    [Theory]
    [InlineData(Defaults, 5)]
    [InlineData(Tools.Production, 3)]
    public async Task Every_pod_is_confined_and_every_server_is_probed(string values, int count)
    {
        var pods = (await _box.Render(values)).Select(Manifests.Pod).OfType<JsonNode>().ToList();
        Assert.Equal(count, pods.Count);
        Assert.All(pods, Manifests.AssertConfined);
        Assert.All(pods.Where(pod => pod.Text("restartPolicy") != "Never"), pod =>
            Assert.All(["startup", "liveness", "readiness"], probe =>
                Assert.NotNull(pod.At($"containers/0/{probe}Probe"))
            )
        );
    }

    [Theory]
    [InlineData(Defaults, 25, "1", "2")]
    [InlineData(Tools.Production, 120, "4", null)]
    public async Task A_silo_has_time_to_drain_and_a_limit_to_count_threads_by(
        string values,
        int drain,
        string cores,
        string replicas
    )
    {
        var chart = await _box.Render(values);
        var silo = chart.One("Deployment", "silo");
        Assert.Contains($"--drain={drain}s", silo.Pod().Texts("containers/0/args"));
        Assert.True((int)silo.Pod()["terminationGracePeriodSeconds"] > drain + 10);
        Assert.Equal(cores, silo.Pod().Text("containers/0/resources/limits/cpu"));
        Assert.DoesNotContain("--threads", silo.Pod().Text("containers/0/args"));
        Assert.Equal("1", chart.One("PodDisruptionBudget", "silo").Text("spec/maxUnavailable"));

        // Were replicas set beside an autoscaler, every upgrade would undo its work.
        Assert.Equal(replicas, silo.Text("spec/replicas"));
        Assert.Equal(
            replicas is null,
            chart.Any(manifest => manifest.Text("spec/scaleTargetRef/name") == silo.Text("metadata/name"))
        );
    }

    [Fact]
    public async Task Selectors_pick_their_own_pods_and_no_others()
    {
        var chart = await _box.Render();
        var pods = chart
            .Where(manifest => manifest.Pod() is not null)
            .Select(manifest => manifest.At("spec/template/metadata/labels") ?? manifest.At("metadata/labels"))
            .ToList();
        Assert.All(chart.Where(manifest => manifest.Text("kind") is not ("Secret" or "Pod")), manifest =>
        {
            var selector = manifest.At("spec/podSelector/matchLabels")
                ?? manifest.At("spec/selector/matchLabels")
                ?? manifest.At("spec/selector");
            var picked = Assert.Single(pods, labels =>
                selector.AsObject().All(label => JsonNode.DeepEquals(label.Value, labels[label.Key]))
            );
            Assert.Equal(manifest.At("metadata/labels").Component(), picked.Component());
        });
    }

    [Theory]
    [InlineData(Defaults, "silo", "11111 silo; 30000 gateway")]
    [InlineData(Defaults, "postgresql", "5432 silo gateway")]
    [InlineData(Defaults, "redis", "6379 silo gateway")]
    [InlineData(Defaults, "gateway", "8080")]
    [InlineData(Tools.Production, "silo", "11111 silo; 30000 gateway; 8080 namespaceSelector")]
    [InlineData(Extras, "gateway", "8080 test ipBlock")]
    public async Task A_port_admits_only_those_who_need_it(string values, string component, string expected)
    {
        var rules = (await _box.Render(values)).One("NetworkPolicy", component).Items("spec/ingress");
        Assert.Equal(
            expected,
            string.Join(
                "; ",
                rules.Select(rule =>
                    string.Join(' ', rule.Items("from").Select(Peer).Prepend(rule.Text("ports/0/port")))
                )
            )
        );

        static string Peer(JsonNode peer) =>
            peer.At("podSelector/matchLabels").Component() ?? peer.AsObject().Single().Key;
    }

    [Fact]
    public async Task Integrations_are_off_until_asked_for()
    {
        var plain = await _box.Render();
        Assert.DoesNotContain(plain, manifest =>
            manifest.Text("kind") is "Ingress" or "ServiceMonitor" or "HorizontalPodAutoscaler"
            || manifest.ToString().Contains("OTEL_", StringComparison.Ordinal)
        );

        var chart = await _box.Render(Extras);
        var (silo, gateway) = (chart.One("Deployment", "silo").Pod(), chart.One("Deployment", "gateway").Pod());
        Assert.Equal(
            chart.One("Service", "gateway").Text("metadata/name"),
            chart.One("Ingress", "gateway").Text("spec/rules/0/http/paths/0/backend/service/name")
        );
        Assert.Equal(
            chart.One("Secret", "token").Text("metadata/name"),
            chart.One("ServiceMonitor", "metrics").Text("spec/endpoints/0/authorization/credentials/name")
        );
        Assert.Contains(silo.Items("containers/0/env"), variable =>
            (variable.Text("name"), variable.Text("value")) == ("OTEL_EXPORTER_OTLP_ENDPOINT", "http://collector:4317")
        );
        Assert.Contains("--threads=3", silo.Texts("containers/0/args"));
        Assert.Contains("--rate-limit=20000000", gateway.Texts("containers/0/args"));
        Assert.Equal(("batch", null), (silo.Text("nodeSelector/pool"), gateway.Text("nodeSelector/pool")));
    }

    [Fact]
    public async Task Production_brings_no_servers_or_secrets_of_its_own() =>
        Assert.DoesNotContain(await _box.Render(Tools.Production), manifest =>
            manifest.Text("kind") == "Secret" || manifest.At("metadata/labels").Component() is "postgresql" or "redis"
        );

    [Theory]
    [InlineData("silo.replicas=0", "replicas")]
    [InlineData("silo.replica=3", "replica")]
    [InlineData("silo.drainSeconds=25s", "drainSeconds")]
    [InlineData("gateway.maxUploadMb=5000", "maxUploadMb")]
    [InlineData("ingress.enabled=true", "host")]
    [InlineData("otlp.endpoint=collector:4317", "endpoint")]
    [InlineData("silo.autoscaling.enabled=true,silo.autoscaling.minReplicas=11", "minReplicas")]
    public async Task A_bad_value_is_refused_by_name(string setting, string name)
    {
        var ended = await _box.Helm(["template", "trial"], $"--set={setting}");
        Assert.Equal(1, ended.Code);
        Assert.Contains(name, ended.Error);
    }
}
