using System.CommandLine;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Output;
using Carryover.Output.Plans;
using Carryover.Planning.Sites;

namespace Carryover.Cli.Commands;

/// <summary>
/// Runs one step for every site without a silo: in parallel, written in order, and past any site that fails.
/// </summary>
internal sealed class Step(ParseResult parsed, PlanSettings settings, CancellationToken cancellation) : IDisposable
{
    private const int MostRowsShown = 50;

    private readonly OutputFolder _folder = parsed.OutFolder();
    private int _sites;

    public Summary Summary { get; } = new();

    public PlanTables Tables => new(_folder);

    public void ForEach<TSite, TResult>(
        List<TSite> sites,
        Func<TSite, string> nameOf,
        Func<TSite, TResult> work,
        Action<TSite, TResult> write
    )
    {
        _sites = sites.Count;
        Summary.Warnings.AddRange(settings.UnusedSites(sites.ConvertAll(site => nameOf(site))));
        foreach (var chunk in sites.Chunk(Environment.ProcessorCount * 8))
        {
            foreach (
                var (site, result) in chunk.Zip(
                    Array.ConvertAll(chunk, site => Task.Run(() => work(site), cancellation))
                )
            )
            {
                try
                {
                    write(site, result.GetAwaiter().GetResult());
                }
                catch (PlanningException error)
                {
                    Summary.Failures.Add($"{nameOf(site)}: {error.Message}");
                }
            }
        }
    }

    public SitePipeline Pipeline(string site) =>
        SitePipeline.For(site, settings.For(site), settings.Seed, cancellation);

    public void Warn(string site, IEnumerable<string> warnings) =>
        Summary.Warnings.AddRange(warnings.Select(warning => $"{site}: {warning}"));

    public ExitCode Close(SummaryTable? table = null)
    {
        if (table is { Rows.Count: > 0 })
        {
            Summary.Tables.Add(table with { Rows = [.. table.Rows.Take(MostRowsShown)] });
            Summary.Notes.AddRange(
                table.Rows.Count > MostRowsShown
                    ? [$"The first {MostRowsShown} of {table.Rows.Count:N0} sites are listed."]
                    : []
            );
        }

        return Terminal.Close(Summary, _folder, parsed.GetValue(Flags.Quiet), _sites);
    }

    public void Dispose() => _folder.Dispose();
}
