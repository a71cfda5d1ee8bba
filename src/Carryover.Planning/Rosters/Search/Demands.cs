using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>A number of people to aim at, and the cost of each one fewer or more.</summary>
internal readonly record struct Need(int Target, double Below, double Above = 0)
{
    public bool Matters => (Target > 0 && Below > 0) || Above > 0;

    public double CostAt(int people) => people < Target ? Below * (Target - people) : Above * (people - Target);
}

/// <summary>Some amount by the number of people on duty. Each adds no more than the one before.</summary>
internal sealed class Curve(double[] values)
{
    public double At(int people) => values[Math.Min(people, values.Length - 1)];

    /// <summary>What one more adds.</summary>
    public double StepAt(int people) => At(people + 1) - At(people);

    public static Curve OfSteps(IEnumerable<double> steps)
    {
        List<double> values = [0];
        foreach (double step in steps)
        {
            values.Add(values[^1] + step);
        }

        return new([.. values]);
    }
}

/// <summary>Service that some periods have to give between them, in about what one person adds in one slot.</summary>
/// <param name="FirstPeriod">The first of them.</param>
/// <param name="Gains">For each of them.</param>
/// <param name="Needed">The least sum of their gains.</param>
/// <param name="Below">The cost of each unit that is missing.</param>
internal sealed record ServiceGoal(int FirstPeriod, Curve[] Gains, double Needed, double Below);

/// <summary>
/// All that a site asks of its people together. Needs are numbered: first those that count shifts, then a layer of
/// slots for everybody on duty, then a layer for each skill.
/// </summary>
/// <param name="Needs">In that order.</param>
/// <param name="SlotMinutes">The length of a slot, which divides a period.</param>
/// <param name="SlotsPerPeriod">How many make a period.</param>
/// <param name="Slots">In each layer; 0 if there is none.</param>
/// <param name="Skills">Of the layers after the first.</param>
/// <param name="TypicalPrice">About what one person is worth to one need.</param>
internal sealed record Demands(
    Need[] Needs,
    int SlotMinutes,
    int SlotsPerPeriod,
    int Slots,
    string[] Skills,
    double TypicalPrice
)
{
    /// <summary>For each need, the people that are there whatever the roster.</summary>
    public required int[] Given { get; init; }

    public ServiceGoal[] Goals { get; init; } = [];

    /// <summary>
    /// For each period, or for none, what people on duty are worth beyond any need. It is too little to buy an hour,
    /// and only settles where hours go that are paid anyway, and where a shortage falls.
    /// </summary>
    public Curve[] SpareWorth { get; init; } = [];

    public int FirstSlotNeed => Needs.Length - (Slots * (1 + Skills.Length));

    /// <summary>The first need of each layer that a person counts in.</summary>
    public int[] LayersOf(Person person) =>
        Slots == 0
            ? []
            :
            [
                FirstSlotNeed,
                .. Skills
                    .Index()
                    .Where(skill => person.Skills.Contains(skill.Item))
                    .Select(skill => FirstSlotNeed + (Slots * (1 + skill.Index))),
            ];

    /// <summary>The first slot that begins at a minute or after it.</summary>
    public int SlotFrom(int minute) => Math.Clamp((minute + SlotMinutes - 1) / SlotMinutes, 0, Slots);

    /// <summary>The end of the last slot that is over by a minute.</summary>
    public int SlotUpTo(int minute) => Math.Clamp(minute / SlotMinutes, 0, Slots);

    /// <summary>The whole slots of one of a shift's stretches of work; it has one more than it has breaks.</summary>
    public (int From, int To) Stretch(ShiftOption shift, ReadOnlySpan<int> breakStarts, int index)
    {
        int from = SlotFrom(index == 0 ? shift.Start : breakStarts[index - 1] + shift.Breaks[index - 1].LengthMinutes);
        return (from, Math.Max(from, SlotUpTo(index == breakStarts.Length ? shift.End : breakStarts[index])));
    }
}
