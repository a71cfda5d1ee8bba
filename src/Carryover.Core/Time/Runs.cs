namespace Carryover.Core.Time;

internal static class Runs
{
    /// <summary>
    /// The longest stretches of consecutive indexes that pass a test, each from its first to one past its last.
    /// </summary>
    public static List<(int From, int To)> Where(int count, Func<int, bool> test)
    {
        List<(int, int)> runs = [];
        for (int index = 0; index < count; index++)
        {
            int from = index;
            while (index < count && test(index))
            {
                index++;
            }

            if (index > from)
            {
                runs.Add((from, index));
            }
        }

        return runs;
    }
}
