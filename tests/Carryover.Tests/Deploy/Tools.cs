using System.Text.Json;
using System.Text.Json.Nodes;

namespace Carryover.Tests.Deploy;

/// <summary>Helm and kubernetes-models, which .ci/install puts on PATH and NODE_PATH.</summary>
internal static class Tools
{
    public const string Production = "--values=values-production.yaml";

    public static string Find(string program)
    {
        string found = Search("PATH", program);
        Repository.Needs(found is not null, program);
        return found;
    }

    /// <summary>Values files are named relative to the chart.</summary>
    public static Task<Ended> Helm(this Sandbox box, string[] command, params string[] flags)
    {
        string chart = Repository.At("helm/carryover");
        return box.StartProgram(
            Find("helm"),
            [
                .. command,
                chart,
                .. flags.Select(flag => flag.Replace("--values=", $"--values={chart}/", StringComparison.Ordinal)),
            ]
        ).Ended;
    }

    public static async Task<List<JsonNode>> Render(this Sandbox box, params string[] flags)
    {
        var ended = await box.Helm(["template", "trial"], flags);
        Assert.True(ended.Code == 0, ended.Error);
        return Manifests.Parse(ended.Output);
    }

    public static Task<Ended> Validate(this Sandbox box, IEnumerable<JsonNode> manifests)
    {
        Repository.Needs(
            Search("NODE_PATH", "kubernetes-models/package.json") is not null,
            "kubernetes-models on NODE_PATH"
        );
        return box.StartProgram(
            Find("node"),
            Repository.At("tests/Carryover.Tests/Deploy/validate.cjs"),
            box.Write("manifests.json", JsonSerializer.Serialize(manifests))
        ).Ended;
    }

    private static string Search(string variable, string file) =>
        Environment
            .GetEnvironmentVariable(variable)
            ?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, file))
            .FirstOrDefault(File.Exists);
}
