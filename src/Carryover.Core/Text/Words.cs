namespace Carryover.Core.Text;

/// <summary>Figures as people say them.</summary>
internal static class Words
{
    /// <summary>Such as "1 day" or "3 days".</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 120 => $"{seconds:0.#} s",
            < 7200 => $"{seconds / 60:0} min",
            _ => $"{seconds / 3600:0.#} h",
        };

    /// <summary>Such as "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
}
