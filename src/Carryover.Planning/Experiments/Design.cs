using System.Text.Json.Serialization;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Experiments;

/// <summary>A factor and the names of its levels.</summary>
internal sealed record Factor(string Name, string[] Levels)
{
    public string Title() => Name.Replace('_', ' ');
}

/// <summary>A full factorial experiment, on made-up curves or on a user's own sites.</summary>
/// <param name="Factors">Every mix of their levels is a cell. On real sites, the first is the site.</param>
/// <param name="Replicates">Independent draws for each cell.</param>
/// <param name="Study">The made-up environments; null on real sites.</param>
/// <param name="SettingsInputs">
/// On real sites: for each site, the job's input that holds the <see cref="Variant"/> of its first cell.
/// </param>
internal sealed record Design(Factor[] Factors, int Replicates, StudyDesign? Study, int[] SettingsInputs)
{
    public const string Method = "method";
    public const string Control = "control";
    public const string Absence = "absence";

    /// <summary>Thompson's own design, so that his figures can stand beside ours.</summary>
    public bool IsPublished { get; init; }

    /// <summary>Some cell's sites share a budget.</summary>
    public bool HasBudget { get; init; }

    /// <summary>Whether any cell puts a price on waiting or on a lost customer.</summary>
    public bool HasCustomerCosts { get; init; }

    /// <summary>Whether any cell limits how many can wait.</summary>
    public bool HasWaitingRoom { get; init; }

    /// <summary>With either factor, runs have a cost of control and a number of actions.</summary>
    public bool HasDayFactors() => Array.Exists(Factors, factor => factor.Name is Control or Absence);

    public FactorGrid Grid() => new(Factors.Select(factor => factor.Levels.Length));

    public IEnumerable<string> LevelsOf(FactorGrid grid, int cell) =>
        Factors.Select((factor, index) => factor.Levels[grid.LevelOf(cell, index)]);

    /// <summary>In a study the methods, which are its last factor, are compared within one unit of work.</summary>
    public int CellsPerUnit() => Study?.Methods.Length ?? 1;

    public int Units() => Grid().Cells / CellsPerUnit();

    /// <summary>The leading factors, whose cells share their random draws: the arrival curve, or the site.</summary>
    public int DrawFactors() => Study is null ? 1 : 2;
}

/// <summary>What control did in a run, in a day of a study or over a real site's horizon.</summary>
/// <param name="Cost">Beyond that of the same days without control.</param>
/// <param name="Actions">How many were taken.</param>
internal sealed record ControlFigures(double Cost, double Actions);

/// <summary>What the customers of a run bore.</summary>
/// <param name="Cost">Of waiting and of those lost, in the unit of the run's cost.</param>
/// <param name="TurnedAway">In percent.</param>
internal sealed record CustomerFigures(double Cost, double TurnedAway)
{
    /// <summary>Null under settings with neither costs nor a waiting room.</summary>
    /// <param name="sums">Over all of the run's days or horizons.</param>
    /// <param name="settings">The cell's.</param>
    /// <param name="scale">Turns the cost of all of them into the run's unit.</param>
    public static CustomerFigures? Of(PeriodTally sums, SiteSettings settings, double scale)
    {
        var costs = settings.CustomerCosts();
        if (costs is null && settings.Rules.WaitingRoom is null)
        {
            return null;
        }

        return new(scale * (costs?.Of(sums) ?? 0), 100 * sums.TurnedAway / Math.Max(1, sums.InTime.Whole));
    }
}

/// <summary>One simulation of one cell.</summary>
/// <param name="ServiceLevel">In percent.</param>
/// <param name="Labor">
/// Paid time with overtime: quarter-hours a day in a study, hours over the horizon on a real site.
/// </param>
/// <param name="Cost">Of that labor, with premiums. In a study a plain quarter-hour costs 1.</param>
/// <param name="Arrivals">Customers in a day of a study, or over a real site's horizon.</param>
/// <param name="Gap">The solver's; null where staff simply follow the requirements.</param>
internal sealed record Run(double ServiceLevel, double Labor, double Cost, double Arrivals, double? Gap)
{
    private const int PlainFigureCount = 5;
    private const int FigureCountWithControl = 7;

    /// <summary>Null where the days went as planned.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ControlFigures? Control { get; init; }

    /// <summary>Null where customers neither cost anything nor can be turned away.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CustomerFigures? Customers { get; init; }

    /// <summary>One of so many like runs whose <see cref="Figures"/> were put end to end.</summary>
    public static Run From(double[] figures, int index, int count)
    {
        int length = figures.Length / count;
        var own = figures.AsSpan(index * length, length);
        return new(own[0], own[1], own[2], own[3], double.IsNaN(own[4]) ? null : own[4])
        {
            Control = length > PlainFigureCount && !double.IsNaN(own[5]) ? new(own[5], own[6]) : null,
            Customers = length > FigureCountWithControl ? new(own[7], own[8]) : null,
        };
    }

    /// <summary>The form in which it passes between grains.</summary>
    public double[] Figures()
    {
        double[] plain = [ServiceLevel, Labor, Cost, Arrivals, Gap ?? double.NaN];
        if (Customers is not null)
        {
            return [.. plain, Control?.Cost ?? double.NaN, Control?.Actions ?? 0, Customers.Cost, Customers.TurnedAway];
        }

        return Control is null ? plain : [.. plain, Control.Cost, Control.Actions];
    }

    /// <summary>With the absences and actions of the horizons that it was measured on.</summary>
    /// <param name="worked">Those horizons.</param>
    /// <param name="unitsPerHour">Of labor.</param>
    public Run With(WorkedHorizons worked, int unitsPerHour)
    {
        double horizons = worked.Tally.Replicates;
        double scale = unitsPerHour / horizons;
        return this with
        {
            Labor = Labor + (scale * worked.Beyond.PaidHours),
            Cost = Cost + (scale * worked.Beyond.Cost),
            Control = new(scale * worked.ControlCost, worked.Actions / horizons),
        };
    }
}
