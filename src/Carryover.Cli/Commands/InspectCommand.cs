using System.CommandLine;
using Carryover.Input.History;

namespace Carryover.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        var files = Flags.Files("FILE", "History files, folders or globs; - is standard input");
        return new Command("inspect", "Show how history files are understood, and the settings to start from") { files }
            .WithCommonFlags()
            .Does(
                (parsed, _) =>
                {
                    var settings = parsed.Settings();
                    var (summary, columns, error) = Inspection.Of(parsed.History(files, settings), settings);
                    Terminal.Show(summary);
                    if (columns.Length > 0)
                    {
                        Console.Write($"To change how it is read, start from this in plan.yaml:\n\n{columns}\n");
                    }

                    if (error is not null)
                    {
                        throw error;
                    }

                    return ExitCode.Done;
                }
            );
    }
}
