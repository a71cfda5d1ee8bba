using System.Text.Json;
using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.Serialization;

namespace Carryover.Tests.Deploy;

/// <summary>YAML documents as JSON, which is how Kubernetes sees them.</summary>
internal static class Manifests
{
    public static List<JsonNode> Parse(string yaml)
    {
        var reader = new DeserializerBuilder()
            .WithAttemptingUnquotedStringTypeDeserialization()
            .WithDuplicateKeyChecking()
            .Build();
        var parser = new Parser(new StringReader(yaml));
        parser.Consume<StreamStart>();
        List<JsonNode> documents = [];
        while (parser.Accept<DocumentStart>(out _))
        {
            documents.Add(JsonNode.Parse(JsonSerializer.Serialize(reader.Deserialize(parser))));
        }

        return [.. documents.OfType<JsonNode>()];
    }

    public static JsonNode Read(string path) => Assert.Single(Parse(File.ReadAllText(Repository.At(path))));

    /// <summary>Follows a path such as spec/containers/0; null where it leads nowhere.</summary>
    public static JsonNode At(this JsonNode node, string path) =>
        path.Split('/').Aggregate(node, (at, step) => at is JsonArray ? at[int.Parse(step)] : at?[step]);

    public static string Text(this JsonNode node, string path) => node.At(path)?.ToString();

    public static JsonNode[] Items(this JsonNode node, string path) => [.. node.At(path)?.AsArray() ?? []];

    public static string[] Texts(this JsonNode node, string path) =>
        Array.ConvertAll(node.Items(path), item => item.ToString());

    public static string Component(this JsonNode labels) => labels?["app.kubernetes.io/component"]?.ToString();

    public static JsonNode One(this List<JsonNode> manifests, string kind, string component) =>
        Assert.Single(manifests, manifest =>
            manifest.Text("kind") == kind && manifest.At("metadata/labels").Component() == component
        );

    /// <summary>The pod's spec, if the manifest is a pod or makes them.</summary>
    public static JsonNode Pod(this JsonNode manifest) =>
        manifest.Text("kind") == "Pod" ? manifest["spec"] : manifest.At("spec/template/spec");

    public static JsonNode[] Containers(this JsonNode pod) =>
        [.. pod.Items("initContainers"), .. pod.Items("containers")];

    public static void AssertConfined(JsonNode pod)
    {
        Assert.Equal(
            ("true", "false", "false"),
            (
                pod.Text("securityContext/runAsNonRoot"),
                pod.Text("enableServiceLinks"),
                pod.Text("automountServiceAccountToken")
            )
        );
        Assert.True((int)pod.At("securityContext/runAsUser") > 0);
        Assert.All(pod.Containers(), container =>
        {
            var security = container["securityContext"];
            Assert.Equal(
                ("true", "false", "ALL"),
                (
                    security.Text("readOnlyRootFilesystem"),
                    security.Text("allowPrivilegeEscalation"),
                    security.Text("capabilities/drop/0")
                )
            );
            Assert.NotNull(container.At("resources/requests/cpu"));
            Assert.NotNull(container.At("resources/limits/memory"));
            Assert.True(
                !container.Text("image").StartsWith("carryover:", StringComparison.Ordinal)
                    || container.Items("volumeMounts").Any(mount => mount.Text("mountPath") == "/tmp")
            );
        });
    }
}
