namespace Carryover.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string At(string path) => Path.Combine(Root, path);

    /// <summary>
    /// A file of the real data and published results, which are kept beside the repository, not in it.
    /// </summary>
    public static string Shared(string path)
    {
        string full = Path.GetFullPath(Path.Combine(Root, "..", "shared", path));
        Assert.SkipWhen(
            !File.Exists(full) && Environment.GetEnvironmentVariable("CARRYOVER_TESTS_WITHOUT_DATA") is not null,
            $"needs the outside data file {path}"
        );
        Needs(File.Exists(full), $"the outside data file {path}");
        return full;
    }

    /// <summary>Skips the test where something is absent; in CI, where nothing should be, fails it.</summary>
    public static void Needs(bool isPresent, string what)
    {
        Assert.True(
            isPresent || Environment.GetEnvironmentVariable("CARRYOVER_TESTS_MUST_RUN") is null,
            $"CI must have {what}"
        );
        Assert.SkipUnless(isPresent, $"needs {what}");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Cluster.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
