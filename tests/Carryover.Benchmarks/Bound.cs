namespace Carryover.Benchmarks;

internal static class Bound
{
    public static bool AllHeld { get; private set; } = true;

    public static void AtMost(string what, double value, double most) =>
        Report(what, value, $"at most {most:#,0.###}", value <= most);

    public static void AtLeast(string what, double value, double least) =>
        Report(what, value, $"at least {least:#,0.###}", value >= least);

    private static void Report(string what, double value, string bound, bool held)
    {
        AllHeld &= held;
        Console.WriteLine($"{(held ? "ok    " : "MISSED")} {what}: {value:#,0.###} ({bound})");
    }
}
