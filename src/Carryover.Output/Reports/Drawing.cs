using System.Text;

namespace Carryover.Output.Reports;

/// <summary>Each is told from the others by its form, so no colour is needed.</summary>
internal enum Stroke
{
    Line,
    Dash,
    Dot,
    Area,
}

/// <summary>
/// Values at equal steps, with NaN for a gap. An area reaches down to <paramref name="Floor"/>, or to zero.
/// </summary>
internal sealed record Series(
    string Name,
    Stroke Stroke,
    double[] Values,
    double[]? Floor = null,
    bool IsStepped = false
);

internal sealed record Points(
    string Name,
    Stroke Stroke,
    List<(double X, double Y, string Label)> Values,
    bool IsJoined = true
)
{
    public bool HasDots { get; init; } = true;
}

/// <summary>A range that starts and ends on round numbers.</summary>
internal readonly record struct Axis(double From, double To, double Step)
{
    public static Axis Around(IEnumerable<double> values, int steps)
    {
        List<double> known = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double least = known.Min();
        double most = known.Max();

        // Equal values still need a range, so it is at least a thousandth of their size.
        double rough = Math.Max(most - least, Math.Max(1e-3, Math.Abs(most) * 1e-3)) / steps;
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));

        // A hair under, so that a rounding error does not double the step.
        double step = power * Array.Find([1.0, 2, 5, 10], multiple => multiple * power >= rough * 0.999);
        double from = Math.Floor(least / step) * step;
        return new(from, Math.Max(from + step, Math.Ceiling(most / step) * step), step);
    }

    public IEnumerable<double> Ticks()
    {
        var from = From;
        var step = Step;
        return Enumerable.Range(0, (int)Math.Round((To - From) / Step) + 1).Select(tick => from + (tick * step));
    }

    public double Share(double value) => (value - From) / (To - From);

    public static string Label(double value) =>
        Math.Abs(value) switch
        {
            >= 1e6 => $"{value / 1e6:0.###}M",
            >= 1e4 => $"{value / 1e3:0.###}k",
            _ => $"{Math.Round(value, 4) + 0.0:#,0.####}",
        };
}

/// <summary>
/// SVG paths in small whole numbers, each relative to the last, which is what keeps a thousand sites in one file.
/// </summary>
internal static class Drawing
{
    /// <summary>A chart is this high, and two units wide for each value.</summary>
    public const int Height = 140;

    public static string Path(Series series, Axis axis)
    {
        var path = new StringBuilder();
        var stretches = Core.Time.Runs.Where(series.Values.Length, index => double.IsFinite(series.Values[index]));
        foreach (var (from, to) in stretches)
        {
            var points = Outline(series.Values, from, to);
            if (series.Stroke == Stroke.Area)
            {
                points.AddRange(
                    series.Floor is { } floor
                        ? Enumerable.Reverse(Outline(floor, from, to))
                        : [(2 * to, Height), (2 * from, Height)]
                );
            }

            points = [.. points.Where((_, index) => IsCorner(points, index))];
            path.Append($"M{points[0].X} {points[0].Y}l0 0");
            foreach (var (before, point) in points.Zip(points.Skip(1)))
            {
                path.Append($"{point.X - before.X: 0;-0}{point.Y - before.Y: 0;-0}");
            }
        }

        return path.ToString();

        List<(int X, int Y)> Outline(double[] values, int from, int to)
        {
            List<(int X, int Y)> outline = [];
            for (int index = from; index < to; index++)
            {
                int y = (int)Math.Round(Height * (1 - axis.Share(values[index])));
                if (series.IsStepped || to - from == 1)
                {
                    outline.Add((2 * index, y));
                    outline.Add(((2 * index) + 2, y));
                }
                else
                {
                    outline.Add(((2 * index) + 1, y));
                }
            }

            return outline;
        }
    }

    /// <summary>Points within a level stretch add nothing, unless the path turns back at them.</summary>
    private static bool IsCorner(List<(int X, int Y)> points, int index)
    {
        if (index == 0 || index == points.Count - 1)
        {
            return true;
        }

        var before = points[index - 1];
        var point = points[index];
        var after = points[index + 1];
        bool turnsBack = Math.Sign(point.X - before.X) * Math.Sign(after.X - point.X) < 0;
        return before.Y != point.Y || after.Y != point.Y || turnsBack;
    }

    /// <summary>Lines across at each tick, and up at each label.</summary>
    public static string Rules(Axis axis, int width, int labels) =>
        string.Concat(axis.Ticks().Select(tick => $"M0 {Height * (1 - axis.Share(tick)):0}h{width}"))
        + Uprights(width, labels, Height);

    public static string Uprights(int width, int labels, int height) =>
        string.Concat(Enumerable.Range(0, labels).Select(label => $"M{(double)width * label / labels:0.#} 0v{height}"));
}
