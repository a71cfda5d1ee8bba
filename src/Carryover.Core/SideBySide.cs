namespace Carryover.Core;

/// <summary>
/// Spreads a long run of small pieces of work over the cores, and keeps their order. A piece takes milliseconds and few
/// wait at a time, so memory stays flat and a silo's pings on the same thread pool are not held up.
/// </summary>
internal static class SideBySide
{
    private static readonly int MostUnderWay = 2 * Environment.ProcessorCount;

    public static IAsyncEnumerable<TResult> SelectSideBySide<T, TResult>(
        this IAsyncEnumerable<T> source,
        Func<T, TResult> work
    ) => source.AwaitInOrder(item => Task.Run(() => work(item)));

    /// <summary>For a caller that has to block. It does a piece itself if no other thread has begun it.</summary>
    public static IEnumerable<TResult> SelectSideBySide<T, TResult>(this IEnumerable<T> source, Func<T, TResult> work)
    {
        Queue<Lazy<TResult>> underWay = [];
        foreach (var item in source)
        {
            var piece = new Lazy<TResult>(() => work(item));
            _ = Task.Run(() => piece.Value);
            underWay.Enqueue(piece);
            if (underWay.Count == MostUnderWay)
            {
                yield return underWay.Dequeue().Value;
            }
        }

        while (underWay.TryDequeue(out var next))
        {
            yield return next.Value;
        }
    }

    /// <summary>Calls <paramref name="start"/> for one item after another, some way ahead of the results.</summary>
    public static async IAsyncEnumerable<TResult> AwaitInOrder<T, TResult>(
        this IAsyncEnumerable<T> source,
        Func<T, Task<TResult>> start
    )
    {
        Queue<Task<TResult>> underWay = [];
        await foreach (var item in source)
        {
            underWay.Enqueue(start(item));
            if (underWay.Count == MostUnderWay)
            {
                yield return await underWay.Dequeue();
            }
        }

        while (underWay.TryDequeue(out var next))
        {
            yield return await next;
        }
    }
}
