using System.CommandLine;
using Carryover.Core.Text;
using Carryover.Output;
using Carryover.Output.Samples;

namespace Carryover.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("DIR") { Description = "Where to write them", DefaultValueFactory = _ => "." };
        return new Command("init", "Write a commented plan.yaml, and a sample history and people, to start from")
        {
            path,
        }.Does(
            (parsed, _) =>
            {
                using var folder = new OutputFolder(parsed.GetRequiredValue(path));
                SampleChain.Write(folder);
                string? existing = folder
                    .Names.Select(name => Path.Combine(folder.Path, name))
                    .FirstOrDefault(Path.Exists);
                if (existing is not null)
                {
                    throw new InputException(
                        existing,
                        "is there already, and nothing was written; give another folder"
                    );
                }

                folder.Commit();
                Console.WriteLine($"Wrote {string.Join(", ", folder.Names)} to {folder.Path}");
                Console.WriteLine(
                    $"Next: carryover plan --config {Path.Combine(folder.Path, SampleChain.SettingsName)}"
                );
                return ExitCode.Done;
            }
        );
    }
}
