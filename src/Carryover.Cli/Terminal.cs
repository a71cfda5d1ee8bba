using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Output;
using Spectre.Console;

namespace Carryover.Cli;

/// <summary>
/// Results go to standard output; progress and warnings to standard error. Users' text is never read as markup.
/// </summary>
internal static class Terminal
{
    private const int MostWarnings = 20;

    public static void Error(string message) => Console.Error.WriteLine($"error: {InputException.Printable(message)}");

    public static void Note(string message) => Console.Error.WriteLine(InputException.Printable(message));

    /// <summary>
    /// Commits the files and says what came of the command. Failures are told even when it is to be quiet.
    /// </summary>
    public static ExitCode Close(Summary summary, OutputFolder folder, bool quiet, int units)
    {
        // With nothing to put in their place, earlier files are worth more than empty ones.
        bool allFailed = summary.Failures.Count > 0 && summary.Failures.Count >= units;
        if (!allFailed)
        {
            folder.Commit();
        }

        if (!quiet)
        {
            Show(summary);
            Console.Write(
                allFailed ? "" : $"Wrote {string.Join(", ", folder.Names)} to {folder.Path}{Environment.NewLine}"
            );
        }

        Tell(summary.Failures, "error");
        if (!allFailed)
        {
            return summary.Failures.Count > 0 ? ExitCode.SomeSitesFailed : ExitCode.Done;
        }

        bool isOurFault = summary.Failures.Exists(failure => failure.Contains(Job.SetAside, StringComparison.Ordinal));
        return isOurFault ? ExitCode.Failed : ExitCode.BadInput;
    }

    public static void Warn(List<string> warnings) => Tell(warnings, "warning");

    public static void Show(Summary summary)
    {
        Warn(summary.Warnings);
        summary.Tables.ForEach(Show);
        summary.Notes.ForEach(note => Console.WriteLine(InputException.Printable(note)));
    }

    public static void Show(SummaryTable summary)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings());
        console.Profile.Width = Console.IsOutputRedirected ? 1000 : console.Profile.Width;
        var table = new Table { Border = TableBorder.Simple, ShowHeaders = summary.Header.Length > 0 };

        // A table without figures ends in sentences.
        int wrapped = summary.TextColumns == summary.Header.Length ? summary.TextColumns - 1 : 0;
        foreach (
            var (index, title) in (
                table.ShowHeaders ? summary.Header : new string[summary.TextColumns].Select(_ => "")
            ).Index()
        )
        {
            table.AddColumn(
                new TableColumn(
                    new Rows(title.Split('\n').Select(line => Cell(line, new Style(decoration: Decoration.Bold))))
                )
                {
                    Alignment = index < summary.TextColumns ? Justify.Left : Justify.Right,
                    NoWrap = index != wrapped && table.ShowHeaders,
                }
            );
        }

        summary.Rows.ForEach(row => table.AddRow(row.Select(text => Cell(text, Style.Plain))));
        console.Write(Cell(summary.Title, new Style(decoration: Decoration.Bold)));
        console.WriteLine();
        console.Write(table);

        static Text Cell(string text, Style style) => new(InputException.Printable(text), style);
    }

    /// <summary>Runs some work under a progress bar where there is a terminal to draw it on.</summary>
    public static Task<T> WithProgress<T>(string title, int total, bool quiet, Func<Action<int>, Task<T>> work) =>
        quiet || Console.IsErrorRedirected
            ? work(_ => { })
            : AnsiConsole
                .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
                .Progress()
                .AutoClear(true)
                .Columns(
                    new TaskDescriptionColumn(),
                    new ProgressBarColumn(),
                    new PercentageColumn(),
                    new RemainingTimeColumn()
                )
                .StartAsync(progress =>
                {
                    var bar = progress.AddTask(Markup.Escape(title), maxValue: total);
                    return work(done => bar.Value = done);
                });

    private static void Tell(List<string> lines, string kind)
    {
        foreach (
            string line in lines
                .Take(MostWarnings)
                .Concat(lines.Count > MostWarnings ? [$"and {lines.Count - MostWarnings:N0} more"] : [])
        )
        {
            Note($"{kind}: {line}");
        }
    }
}
