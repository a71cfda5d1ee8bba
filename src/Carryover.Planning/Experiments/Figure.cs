namespace Carryover.Planning.Experiments;

/// <summary>Something that each run measures.</summary>
/// <param name="Name">Of its column.</param>
/// <param name="Decimals">In runs.csv.</param>
/// <param name="Of">Reads it from a run.</param>
internal sealed record Figure(string Name, int Decimals, Func<Run, double> Of)
{
    public static Figure ServiceLevel { get; } = new("service_level", 4, run => run.ServiceLevel);

    public static Figure Labor { get; } = new("labor", 4, run => run.Labor);

    public static Figure Cost { get; } = new("cost", 2, run => run.Cost);

    public static Figure Arrivals { get; } = new("arrivals", 2, run => run.Arrivals);

    public static Figure ControlCost { get; } = new("control_cost", 2, run => run.Control?.Cost ?? 0);

    public static Figure Actions { get; } = new("actions", 4, run => run.Control?.Actions ?? 0);

    /// <summary>A study has no wages, so without premiums its cost says nothing new.</summary>
    public static Figure[] ShownFor(Design design)
    {
        if (design.HasDayFactors())
        {
            return [ServiceLevel, Labor, Cost, ControlCost, Actions];
        }

        return design.Study is null ? [ServiceLevel, Labor, Cost] : [ServiceLevel, Labor];
    }

    /// <summary>Totals over sites weigh service by customers.</summary>
    public static Figure[] KeptFor(Design design) => [.. ShownFor(design).Union([Cost, Arrivals])];
}
