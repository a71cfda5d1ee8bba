using System.Diagnostics;
using Carryover.Input;
using Carryover.Input.Settings;
using Sylvan.Data.Csv;

namespace Carryover.Tests.Support;

/// <summary>A throw-away folder, with a store of its own, in which the real program is run.</summary>
public sealed class Sandbox : IDisposable
{
    private readonly List<Running> _started = [];

    public static string Program { get; } = ProgramNamed("carryover");

    /// <summary>Beside the tests, unless CI has published them precompiled, to start faster.</summary>
    public static string ProgramNamed(string name) =>
        Path.Combine(
            System.Environment.GetEnvironmentVariable("CARRYOVER_TESTS_PROGRAMS") ?? AppContext.BaseDirectory,
            OperatingSystem.IsWindows() ? $"{name}.exe" : name
        );

    public string Root { get; } = Directory.CreateTempSubdirectory("carryover-test-").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public string At(string path) => Path.Combine(Root, path);

    public string Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(path)));
        File.WriteAllText(At(path), text);
        return At(path);
    }

    internal InputFile Input(string name, string text) => new(name, Write(name, text));

    public Running Start(params string[] arguments) => StartProgram(Program, arguments);

    public Running StartProgram(string program, params string[] arguments)
    {
        var info = new ProcessStartInfo(program, arguments) { WorkingDirectory = Root };
        foreach (
            string inherited in info
                .Environment.Keys.Where(name =>
                    name.StartsWith("CARRYOVER_", StringComparison.Ordinal)
                    || name.StartsWith("OTEL_", StringComparison.Ordinal)
                )
                .ToList()
        )
        {
            info.Environment.Remove(inherited);
        }

        // A server that is killed leaves its temporary files behind, so they go in here too.
        (info.Environment["CARRYOVER_HOME"], info.Environment["TMPDIR"]) = (At("home"), Root);
        foreach (var (name, value) in Environment)
        {
            info.Environment[name] = value;
        }

        var running = new Running(info);
        lock (_started)
        {
            _started.Add(running);
        }

        return running;
    }

    public Task<Ended> Run(params string[] arguments) => Start(arguments).Ended;

    /// <summary>Runs a command that has to succeed.</summary>
    public async Task<Ended> Ok(params string[] arguments)
    {
        var ended = await Run(arguments);
        Assert.True(ended.Code == 0, $"exit {ended.Code}: {ended.Error}");
        return ended;
    }

    /// <summary>Writes the sample, and returns the path of settings that plan it without names.</summary>
    public async Task<string> SampleWithoutPeople()
    {
        await Ok("init", "sample");
        var kept = File.ReadAllLines(At("sample/plan.yaml"))
            .Where(line => !PeopleSettings.FileKeys.Contains(line.Split(':')[0]));
        return Write("sample/plan.yaml", string.Join('\n', kept));
    }

    public List<Dictionary<string, string>> Csv(string path)
    {
        using var csv = CsvDataReader.Create(At(path), new CsvDataReaderOptions { Delimiter = ',' });
        List<Dictionary<string, string>> rows = [];
        while (csv.Read())
        {
            Assert.Equal(csv.FieldCount, csv.RowFieldCount);
            rows.Add(Enumerable.Range(0, csv.FieldCount).ToDictionary(csv.GetName, csv.GetString));
        }

        return rows;
    }

    public void AssertSameFiles(string expected, string actual)
    {
        Assert.NotEmpty(Names(expected));
        Assert.Equal(Names(expected), Names(actual));
        Assert.All(Names(expected), name =>
            Assert.True(
                File.ReadAllBytes(At(Path.Combine(expected, name)))
                    .AsSpan()
                    .SequenceEqual(File.ReadAllBytes(At($"{actual}/{name}"))),
                $"{name} differs"
            )
        );

        List<string> Names(string folder) =>
            [.. Directory.GetFileSystemEntries(At(folder)).Select(Path.GetFileName).Order()];
    }

    public void Dispose()
    {
        _started.ForEach(running => running.Dispose());
        if (TestContext.Current.TestState?.Result == TestResult.Failed)
        {
            foreach (var running in _started)
            {
                var lastLines = running
                    .Error.Split('\n')
                    .TakeLast(12)
                    .Select(line => line[..Math.Min(line.Length, 500)]);
                TestContext.Current.TestOutputHelper?.WriteLine($"A process said:\n{string.Join('\n', lastLines)}");
            }
        }

        Directory.Delete(Root, recursive: true);
    }
}
