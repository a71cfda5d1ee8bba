using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Carryover.Tests.Deploy;

/// <summary>
/// Starts a manifest's container as a process: fills in secrets, expands $(NAME), and moves mounts into the sandbox.
/// </summary>
internal sealed class Kubelet(Sandbox box)
{
    /// <summary>By name/key.</summary>
    public Dictionary<string, string> Secrets { get; } = [];

    public Dictionary<string, string> EnvironmentOf(JsonNode container)
    {
        Dictionary<string, string> environment = [];
        foreach (var variable in container.Items("env"))
        {
            environment[variable.Text("name")] =
                variable.At("valueFrom/secretKeyRef") is { } secret ? Secrets[$"{secret["name"]}/{secret["key"]}"]
                : variable.Text("valueFrom/fieldRef/fieldPath") == "status.podIP" ? "127.0.0.1"
                : Expand(variable.Text("value"), environment);
        }

        return environment;
    }

    public string[] ArgumentsOf(JsonNode container) =>
        Array.ConvertAll(container.Texts("args"), argument => Expand(argument, EnvironmentOf(container)));

    /// <summary>
    /// Each move replaces an address in the cluster by one on loopback. A volume is the sandbox's folder of its name.
    /// </summary>
    public Running Start(JsonNode container, params (string From, string To)[] moves)
    {
        var places = container
            .Items("volumeMounts")
            .Select(mount =>
                (From: mount.Text("mountPath"), To: Directory.CreateDirectory(box.At(mount.Text("name"))).FullName)
            )
            .Concat(moves)
            .ToDictionary(move => move.From, move => move.To);
        string[] arguments = Array.ConvertAll(ArgumentsOf(container), Move);

        // A changed manifest must not make a test listen beyond loopback.
        Assert.All(arguments, argument => Assert.DoesNotContain("0.0.0.0", argument));
        foreach (var (name, value) in EnvironmentOf(container))
        {
            box.Environment[name] = Move(value);
        }

        var running = box.Start(arguments);
        box.Environment.Clear();
        return running;

        string Move(string text) =>
            Regex.Replace(text, $"(?<=^|=)({string.Join('|', places.Keys.Select(Regex.Escape))})(?=$|/)", match =>
                places[match.Value]
            );
    }

    public async Task RunToEnd(JsonNode pod, params (string From, string To)[] moves)
    {
        foreach (var container in pod.Containers())
        {
            var ended = await Start(container, moves).Ended;
            Assert.True(ended.Code == 0, ended.Error);
        }
    }

    private static string Expand(string text, Dictionary<string, string> environment) =>
        Regex.Replace(text, @"\$\((\w+)\)", match => environment[match.Groups[1].Value]);
}
