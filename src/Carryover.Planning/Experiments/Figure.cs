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

    public static Figure CustomerCost { get; } = new("customer_cost", 2, run => run.Customers?.Cost ?? 0);

    public static Figure TotalCost { get; } = new("total_cost", 2, run => run.Cost + (run.Customers?.Cost ?? 0));

    public static Figure TurnedAway { get; } = new("turned_away", 4, run => run.Customers?.TurnedAway ?? 0);

    /// <summary>A study has no wages, so its cost is shown only with premiums, or as a part of the total.</summary>
    public static Figure[] ShownFor(Design design)
    {
        List<Figure> shown = [ServiceLevel, Labor];
        if (design.Study is null or { Pays: not null } || design.HasDayFactors() || design.HasCustomerCosts)
        {
            shown.Add(Cost);
        }

        if (design.HasDayFactors())
        {
            shown.AddRange([ControlCost, Actions]);
        }

        if (design.HasCustomerCosts)
        {
            shown.AddRange([CustomerCost, TotalCost]);
        }

        if (design.HasWaitingRoom)
        {
            shown.Add(TurnedAway);
        }

        return [.. shown];
    }

    /// <summary>Totals over sites weigh service by customers.</summary>
    public static Figure[] KeptFor(Design design) => [.. ShownFor(design).Union([Cost, Arrivals])];
}
