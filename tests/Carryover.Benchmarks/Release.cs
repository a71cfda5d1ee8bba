using System.IO.Compression;
using System.Runtime.InteropServices;
using Carryover.Tests.Support;

namespace Carryover.Benchmarks;

/// <summary>The tool as a user gets it: packed for this runtime and installed.</summary>
/// <param name="Program">The installed command.</param>
/// <param name="Assemblies">The folder of its assemblies and native libraries.</param>
internal sealed record Release(string Program, string Assemblies)
{
    /// <summary>The first release. Times differ between machines, so bounds are ratios to its times.</summary>
    public const string First = "33961b9";

    private static readonly string Cache = Path.Combine(
        Path.GetTempPath(),
        $"carryover-releases-{Environment.UserName}"
    );
    private static readonly Lazy<Task<Release>> OfWorkingTree = new(InstallWorkingTree);

    /// <summary>A commit's tool. It is built once, and kept in the temporary folder.</summary>
    public static async Task<Release> Of(string commit = First)
    {
        using var scratch = new Scratch();
        string hash = (await Git(scratch, "rev-parse", "--verify", $"{commit}^{{commit}}")).Output.Trim();
        string tools = Path.Combine(Cache, hash);
        string finished = Path.Combine(tools, "finished");
        if (!File.Exists(finished))
        {
            Console.WriteLine($"Packing {commit} into {tools}");
            await Git(scratch, "archive", "--format=zip", "--output", scratch.At("source.zip"), hash);
            await ZipFile.ExtractToDirectoryAsync(scratch.At("source.zip"), scratch.At("source"));
            await Install(scratch, scratch.At("source"), tools);
            await File.WriteAllTextAsync(finished, commit);
        }

        return In(tools);
    }

    /// <summary>The tool of the files as they are now. It is packed anew in each run of the benchmarks.</summary>
    public static Task<Release> Current() => OfWorkingTree.Value;

    private static async Task<Release> InstallWorkingTree()
    {
        using var scratch = new Scratch();
        string tools = Path.Combine(AppContext.BaseDirectory, "installed");
        Console.WriteLine($"Packing the working tree into {tools}");
        await Install(scratch, Repository.At("."), tools);
        return In(tools);
    }

    private static async Task Install(Scratch scratch, string source, string tools)
    {
        if (Directory.Exists(tools))
        {
            Directory.Delete(tools, recursive: true);
        }

        await Measured.Run(
            scratch,
            "dotnet",
            "pack",
            Path.Combine(source, "src", "Carryover.Cli"),
            "--configuration=Release",
            "--output=feed",
            "-nodeReuse:false",
            "-p:RunAnalyzers=false",
            $"-p:RuntimeIdentifiers={RuntimeInformation.RuntimeIdentifier}"
        );
        await Measured.Run(scratch, "dotnet", "tool", "install", "carryover", "--tool-path", tools, "--source", "feed");
    }

    private static Release In(string tools)
    {
        string assembly = Directory.GetFiles(tools, "carryover.dll", SearchOption.AllDirectories).Single();
        return new(Path.Combine(tools, "carryover"), Path.GetDirectoryName(assembly)!);
    }

    private static Task<Measured> Git(Scratch scratch, params string[] arguments) =>
        Measured.Run(scratch, "git", ["-C", Repository.At("."), .. arguments]);
}
