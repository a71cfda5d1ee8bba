namespace Carryover.Tests;

public sealed class BuildTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("", "false")]
    [InlineData("true", "true")]
    public async Task A_package_advisory_is_looked_for_in_CI_only_and_stops_no_build(string ci, string audits)
    {
        _box.Environment["CI"] = ci;
        var asked = await _box.StartProgram(
            "dotnet",
            "msbuild",
            Repository.At("src/Carryover.Cli"),
            "-nodeReuse:false",
            "-getProperty:NuGetAudit,WarningsNotAsErrors"
        ).Ended;
        var properties = System.Text.Json.Nodes.JsonNode.Parse(asked.Output)["Properties"];
        Assert.Equal(audits, (string)properties["NuGetAudit"]);
        Assert.Contains("NU1901;NU1902;NU1903;NU1904", (string)properties["WarningsNotAsErrors"]);
    }
}
