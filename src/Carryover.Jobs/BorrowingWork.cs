using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Text;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>The occasions on which a job's sites borrow from each other, such as each week of a backtest.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="SiteIn">A site as it stands in a round.</param>
/// <param name="OfUnit">The round of a unit that reads a site, by its number within its stage.</param>
internal sealed record Rounds(int Count, Func<SiteTask, int, SiteTask> SiteIn, Func<int, int> OfUnit)
{
    public static Rounds One { get; } = new(1, (site, _) => site, _ => 0);
}

/// <summary>What all the sites know of holidays and events.</summary>
/// <param name="ByRound">For <see cref="ForecastOptions.Borrowed"/>.</param>
/// <param name="Warnings">One for each site whose lessons could not be worked out.</param>
internal sealed record ChainLessons(Lesson[][] ByRound, string[] Warnings);

/// <summary>
/// Puts two stages in front of some work: each site's lessons, and their pooling. The work sees its own stage numbers,
/// and each site that it reads has borrowed.
/// </summary>
/// <param name="work">Its first inputs are the sites.</param>
/// <param name="sites">Their names.</param>
/// <param name="rounds">Each has lessons of its own.</param>
internal sealed class BorrowingWork(IJobWork work, string[] sites, Rounds rounds) : IJobWork
{
    private const int Learning = 0;
    private const int Pooling = 1;
    private const int StagesInFront = 2;

    public Stages Stages => work.Stages.After(new Stage(sites.Length), new Stage(1));

    public Task<byte[]> WorkOut(IUnit unit) =>
        unit.Stage switch
        {
            Learning => Learn(unit),
            Pooling => Pool(unit),
            _ => work.WorkOut(new BorrowingUnit(unit, rounds)),
        };

    /// <summary>The results of the work itself, by its own stage numbers.</summary>
    public static async Task<IStageResults> ResultsIn(IStageResults results, Summary summary)
    {
        var pooled = await results.Of<ChainLessons>(Pooling, 0);
        summary.Warnings.AddRange(pooled.Result?.Warnings ?? []);
        return new LaterResults(results);
    }

    private async Task<byte[]> Learn(IUnit unit)
    {
        var site = await unit.Input<SiteTask>(unit.Index);
        var byRound = Enumerable
            .Range(0, rounds.Count)
            .Select(round => unit.Compute(() => Borrowing.LessonsOf(rounds.SiteIn(site, round))));
        return Payload.Pack(await Task.WhenAll(byRound));
    }

    private async Task<byte[]> Pool(IUnit unit)
    {
        List<(string Site, Lesson[][] ByRound)> lenders = [];
        List<string> warnings = [];
        await foreach (var (site, lessons, failure) in unit.EarlierResults.Of<Lesson[][]>(Learning))
        {
            if (lessons is null)
            {
                warnings.Add($"{sites[site]}: the other sites could not borrow from it: {failure}");
            }
            else
            {
                lenders.Add((sites[site], lessons));
            }
        }

        var byRound = Enumerable
            .Range(0, rounds.Count)
            .Select(round => Lessons.Pooled(lenders.Select(lender => (lender.Site, lender.ByRound[round]))));
        return await unit.Compute(() => Payload.Pack(new ChainLessons([.. byRound], [.. warnings])));
    }

    private sealed class LaterResults(IStageResults all) : IStageResults
    {
        public IAsyncEnumerable<UnitOutcome<T>> Of<T>(int stage)
            where T : class => all.Of<T>(StagesInFront + stage);

        public Task<UnitOutcome<T>> Of<T>(int stage, int index)
            where T : class => all.Of<T>(StagesInFront + stage, index);
    }

    private sealed class BorrowingUnit(IUnit unit, Rounds rounds) : IUnit
    {
        public int Stage => unit.Stage - StagesInFront;

        public int Index => unit.Index;

        public CancellationToken Cancellation => unit.Cancellation;

        public IStageResults EarlierResults => new LaterResults(unit.EarlierResults);

        public async Task<T> Input<T>(int index)
        {
            var input = await unit.Input<T>(index);
            if (input is not SiteTask site)
            {
                return input;
            }

            var pooled = BudgetWork.Needed(await unit.EarlierResults.Of<ChainLessons>(Pooling, 0));
            return (T)(object)site.WithBorrowed(pooled.ByRound[rounds.OfUnit(Index)]);
        }

        public Task<T> Compute<T>(Func<T> work) => unit.Compute(work);

        public Task<ServiceTally[][]> Simulate(SimulationBlock[] blocks) => unit.Simulate(blocks);

        public Task<double[][]> RunReplicates(int count) => unit.RunReplicates(count);
    }
}
