namespace Carryover.Core.Text;

internal static class Spelling
{
    private const int LongestWord = 64;

    /// <summary>The known word that takes the fewest edits to reach.</summary>
    public static string? Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(candidate =>
            Distance(word[..Math.Min(word.Length, LongestWord)].ToLowerInvariant(), candidate.ToLowerInvariant())
        );

    private static int Distance(string a, string b)
    {
        int[] above = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            var row = new int[b.Length + 1];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(above[j], row[j - 1]) + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
            }

            above = row;
        }

        return above[^1];
    }
}
