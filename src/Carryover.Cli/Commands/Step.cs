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
    // Enough to keep every core busy, without holding all sites' results at once.
    private const int SitesAtOncePerCore = 8;

    private int _sites;

    public Summary Summary { get; } = new();

    public OutputFolder Folder { get; } = parsed.OutFolder();

    public PlanTables Tables => new(Folder);

    public SitePipeline Pipeline(string site) =>
        SitePipeline.For(site, settings.For(site), settings.Seed, cancellation);

    public Task ForEach<TSite, TResult>(
        IReadOnlyList<TSite> sites,
        Func<TSite, string> nameOf,
        Func<TSite, TResult> work,
        Action<TSite, TResult> write
    )
    {
        return ForEachAsync(sites, nameOf, site => Task.FromResult(work(site)), Write);

        Task Write(TSite site, TResult result)
        {
            write(site, result);
            return Task.CompletedTask;
        }
    }

    public async Task ForEachAsync<TSite, TResult>(
        IReadOnlyList<TSite> sites,
        Func<TSite, string> nameOf,
        Func<TSite, Task<TResult>> work,
        Func<TSite, TResult, Task> write
    )
    {
        _sites = sites.Count;
        Summary.Warnings.AddRange(
            settings.Doubts.Concat(settings.UnusedSites([.. sites.Select(nameOf)])).Except(Summary.Warnings).ToList()
        );
        foreach (var chunk in sites.Chunk(Environment.ProcessorCount * SitesAtOncePerCore))
        {
            var running = Array.ConvertAll(chunk, site => Task.Run(() => work(site), cancellation));
            foreach (var (site, result) in chunk.Zip(running))
            {
                try
                {
                    await write(site, await result);
                }
                catch (PlanningException error)
                {
                    Summary.Failures.Add($"{nameOf(site)}: {error.Message}");
                }
            }
        }
    }

    public void Warn(string site, IEnumerable<string> warnings) =>
        Summary.Warnings.AddRange(warnings.Select(warning => $"{site}: {warning}"));

    public ExitCode Close(SummaryTable? table = null)
    {
        if (table is not null)
        {
            Summary.AddFirstRows(table, "sites");
        }

        return Terminal.Close(Summary, Folder, parsed.GetValue(Flags.Quiet), _sites);
    }

    public void Dispose() => Folder.Dispose();
}
