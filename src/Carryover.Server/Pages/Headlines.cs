using Carryover.Contracts;
using Carryover.Output.Reports;
using Carryover.Server.Api;

namespace Carryover.Server.Pages;

/// <summary>A job in a list, with its result as far as that is known.</summary>
internal sealed record ListedJob(Job Job, string? Headline = null, bool HasReport = false);

/// <summary>
/// The results of finished jobs in a sentence or two. One takes writing all the job's files, so a list works out only
/// those of small jobs, and a large job's is known once its own page has been opened.
/// </summary>
internal sealed class Headlines(ResultFiles files)
{
    private const int MostUnitsUnasked = 50;
    private const int MostKept = 1000;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly OrderedDictionary<string, ListedJob> _known = [];

    public void Remember(Job job, JobFiles written)
    {
        string headline = string.Join(' ', JobWords.Headline(written.Summary));
        lock (_known)
        {
            _known[job.Id] = new(job, headline, written.Files.Contains(Html.ReportName));
            if (_known.Count > MostKept)
            {
                _known.RemoveAt(0);
            }
        }
    }

    public async Task<List<ListedJob>> For(IEnumerable<Job> jobs, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(LongestWait);
        List<ListedJob> listed = [];
        foreach (var job in jobs)
        {
            bool isCheap = job is { State: JobState.Done, Units: <= MostUnitsUnasked };
            if (isCheap && Known(job) is null && !patience.IsCancellationRequested)
            {
                // Files that are late or cannot be written only leave the headline out; the job's page says why.
                var writing = files.Of(job.Id, patience.Token);
                await ((Task)writing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (writing.IsCompletedSuccessfully)
                {
                    Remember(job, (await writing).Listing);
                }
            }

            listed.Add(Known(job) ?? new(job));
        }

        return listed;
    }

    /// <summary>A job that was resumed since has changed, and so has no headline yet.</summary>
    private ListedJob? Known(Job job)
    {
        lock (_known)
        {
            return _known.TryGetValue(job.Id, out var known) && known.Job == job ? known : null;
        }
    }
}
