using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Npgsql;
using StackExchange.Redis;

namespace Carryover.Tests.Deploy;

[Collection(Cluster.Collection)]
[Acceptance]
public sealed class ChartRunTests : IDisposable
{
    private const string Token = "chart-test-token";

    private readonly Sandbox _box = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    public void Dispose()
    {
        _http.Dispose();
        _box.Dispose();
    }

    [Fact]
    public async Task The_production_pods_run_the_chart_test_and_feed_the_dashboard()
    {
        var chart = await _box.Render(Tools.Production);
        using var servers = await Servers.Start(_box);
        var kubelet = new Kubelet(_box)
        {
            Secrets =
            {
                ["carryover-credentials/token"] = Token,
                ["carryover-credentials/database"] = servers.Database,
                ["carryover-credentials/redis"] = servers.Redis,
            },
        };
        WriteTlsSecret();

        var (silo, gateway) = (Start("silo"), Start("gateway"));
        await Task.WhenAll(silo.Probed, gateway.Probed);
        await kubelet.RunToEnd(chart.One("Pod", "test").Pod(), ($"http://{Address(chart, "gateway")}", gateway.Url));
        Assert.Equal(4, _box.Csv("tmp/out/summary.csv").DistinctBy(row => row["site"]).Count());

        _http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        string page = await _http.GetStringAsync(
            silo.Url + chart.One("ServiceMonitor", "metrics").Text("spec/endpoints/0/path")
        );
        string[] metrics =
        [
            .. Regex
                .Matches(File.ReadAllText(Repository.At("deploy/grafana-dashboard.json")), @"carryover_\w+")
                .Select(match => match.Value)
                .Distinct(),
        ];
        Assert.NotEmpty(metrics);
        Assert.Empty(metrics.Except(page.Split('\n').Select(line => line.Split('{', ' ')[0])));

        foreach (var member in new[] { gateway.Process, silo.Process })
        {
            member.Signal("TERM");
            Assert.Equal(0, (await member.Ended).Code);
        }

        (Running Process, string Url, Task Probed) Start(string component)
        {
            var container = chart.One("Deployment", component).Pod().At("containers/0");
            var ports = container
                .Items("ports")
                .ToDictionary(port => port.Text("name"), port => port.Text("containerPort"));
            string url = $"http://127.0.0.1:{Ports.Free()}";
            Assert.Contains("--tls-ca=/etc/carryover/tls/ca.crt", container.Texts("args"));
            var process = kubelet.Start(
                container,
                [($"http://0.0.0.0:{ports["http"]}", url), .. ports.Values.Select(port => (port, $"{Ports.Free()}"))]
            );
            return (process, url, PassProbes(process, container, url));
        }
    }

    [Fact]
    public async Task Members_are_given_the_addresses_and_passwords_of_the_bundled_servers()
    {
        var chart = await _box.Render();
        var kubelet = new Kubelet(_box);
        foreach (var secret in chart.Where(manifest => manifest.Text("kind") == "Secret"))
        {
            var (key, value) = Assert.Single(secret["data"].AsObject());
            kubelet.Secrets[$"{secret.At("metadata/name")}/{key}"] = Encoding.UTF8.GetString(
                Convert.FromBase64String($"{value}")
            );
        }

        Assert.Equal(3, kubelet.Secrets.Values.Distinct().Count(secret => secret.Length >= 32));
        var postgres = kubelet.EnvironmentOf(chart.One("StatefulSet", "postgresql").Pod().At("containers/0"));
        string[] redisCommand = kubelet.ArgumentsOf(chart.One("Deployment", "redis").Pod().At("containers/0"));
        Assert.All(["silo", "gateway"], component =>
        {
            var member = kubelet.EnvironmentOf(chart.One("Deployment", component).Pod().At("containers/0"));
            var (database, redis) = (
                new NpgsqlConnectionStringBuilder(member["CARRYOVER_DATABASE"]),
                ConfigurationOptions.Parse(member["CARRYOVER_REDIS"])
            );
            Assert.Equal(Address(chart, "postgresql"), $"{database.Host}:{database.Port}");
            Assert.Equal(
                (postgres["POSTGRES_DB"], postgres["POSTGRES_USER"], postgres["POSTGRES_PASSWORD"]),
                (database.Database, database.Username, database.Password)
            );
            Assert.Equal(Address(chart, "redis"), EndPointCollection.ToString(Assert.Single(redis.EndPoints)));
            Assert.Equal(["--requirepass", redis.Password], redisCommand[^2..]);
            Assert.Equal(
                kubelet.EnvironmentOf(chart.One("Pod", "test").Pod().At("containers/0"))["CARRYOVER_TOKEN"],
                member["CARRYOVER_TOKEN"]
            );
        });
    }

    private static string Address(List<JsonNode> chart, string component) =>
        $"{chart.One("Service", component).At("metadata/name")}:"
        + $"{chart.One("Service", component).At("spec/ports/0/port")}";

    private async Task PassProbes(Running process, JsonNode container, string url)
    {
        foreach (string probe in new[] { "startupProbe", "livenessProbe", "readinessProbe" })
        {
            await Wait.Until(
                async () =>
                {
                    Assert.False(process.Ended.IsCompleted, process.Error);
                    try
                    {
                        using var response = await _http.GetAsync(url + container.Text($"{probe}/httpGet/path"));
                        return response.IsSuccessStatusCode;
                    }
                    catch (HttpRequestException)
                    {
                        return false;
                    }
                },
                $"the {probe} of the {container["name"]} passes"
            );
        }
    }

    private void WriteTlsSecret()
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256),
            memberKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=authority", authorityKey, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { X509BasicConstraintsExtension.CreateForCertificateAuthority() },
        };
        using var authority = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        using var member = new CertificateRequest("CN=member", memberKey, HashAlgorithmName.SHA256).Create(
            authority,
            authority.NotBefore,
            authority.NotAfter,
            [1]
        );
        _box.Write("tls/ca.crt", authority.ExportCertificatePem());
        _box.Write("tls/tls.crt", member.ExportCertificatePem());
        _box.Write("tls/tls.key", memberKey.ExportPkcs8PrivateKeyPem());
    }
}
