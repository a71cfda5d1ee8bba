using System.Reflection;

namespace Carryover.Tests;

public class ArchitectureTests
{
    [Theory]
    [InlineData("Core", "")]
    [InlineData("Planning", "Core")]
    [InlineData("Input", "Core Planning")]
    [InlineData("Output", "Core Planning")]
    [InlineData("Contracts", "Core")]
    [InlineData("Jobs", "Core Planning Input Output Contracts")]
    [InlineData("Storage", "Core Contracts")]
    [InlineData("Grains", "Core Contracts Storage")]
    [InlineData("Server", "Core Planning Input Output Contracts Jobs Storage Grains")]
    public void Dependencies_point_one_way(string project, string allowed) =>
        Assert.Empty(
            ReferencesOf(project)
                .Where(name => name.StartsWith("carryover", StringComparison.OrdinalIgnoreCase))
                .Except(allowed.Split(' ').Select(name => $"Carryover.{name}"))
        );

    [Theory]
    [InlineData("Core", "Orleans|OrTools|Sqlite|Npgsql")]
    [InlineData("Planning", "Orleans|Sqlite|Npgsql")]
    public void The_libraries_bring_no_infrastructure(string project, string banned) =>
        Assert.All(ReferencesOf(project), name => Assert.DoesNotMatch(banned, name));

    private static IEnumerable<string> ReferencesOf(string project) =>
        Assembly.Load($"Carryover.{project}").GetReferencedAssemblies().Select(reference => reference.Name);
}
