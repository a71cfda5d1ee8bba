namespace Carryover.Core.Forecasting;

/// <summary>
/// The choices that make one model of handle time; by default, the mean of the same weekday and period.
/// </summary>
/// <param name="Weight">How many customers' worth of weight the broader mean has in each period's.</param>
/// <param name="LevelHalfLifeDays">How fast days fade from the recent level; 0 for no such correction.</param>
internal readonly record struct HandleRecipe(double Weight, double LevelHalfLifeDays)
{
    public static IEnumerable<HandleRecipe> All =>
        from weight in (double[])[0, 30, 300, 3000]
        from halfLife in (double[])[0, 10, 3]
        select new HandleRecipe(weight, halfLife);
}

/// <summary>
/// The choices that make one model of arrivals. With all of them off it is the plain mean of the same weekday.
/// </summary>
/// <param name="Robust">Whether odd days and spikes are left out.</param>
/// <param name="HalfLifeWeeks">How fast old weeks fade from a weekday's profile; 0 for not at all.</param>
/// <param name="Pooling">The share of a weekday's shape that is taken from weekdays like it.</param>
/// <param name="Passes">How often neighbouring periods share.</param>
/// <param name="LevelHalfLifeDays">How fast days fade from the recent level; 0 for no such correction.</param>
/// <param name="Trend">Whether a damped trend is carried on.</param>
internal readonly record struct Recipe(
    bool Robust,
    double HalfLifeWeeks,
    double Pooling,
    int Passes,
    double LevelHalfLifeDays,
    bool Trend
)
{
    public static Recipe PlainMean => default;

    /// <summary>A little of everything; where the search for a site's own recipe starts.</summary>
    public static Recipe Moderate =>
        new(Robust: true, HalfLifeWeeks: 8, Pooling: 0.5, Passes: 1, LevelHalfLifeDays: 10, Trend: false);

    /// <summary>For each choice, its other settings.</summary>
    public static IEnumerable<Func<Recipe, Recipe[]>> Alternatives =>
        [
            recipe => [recipe with { Passes = 0 }, recipe with { Passes = 4 }],
            recipe => [recipe with { Pooling = 0 }, recipe with { Pooling = 0.8 }],
            recipe => [recipe with { HalfLifeWeeks = 0 }, recipe with { HalfLifeWeeks = 2 }],
            recipe => [recipe with { LevelHalfLifeDays = 0 }, recipe with { LevelHalfLifeDays = 3 }],
            recipe => [recipe with { Trend = true }],
            recipe => [recipe with { Robust = false }],
            recipe => [recipe with { Robust = false, HalfLifeWeeks = 0, LevelHalfLifeDays = 0, Trend = false }],
        ];
}
