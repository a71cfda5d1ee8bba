namespace Carryover.Core.Forecasting;

/// <summary>Tries recipes on a site's own past: each of its latest weeks is forecast from the days before it.</summary>
internal sealed class PastWeeks
{
    private const int MostWeeksTried = 12;
    private const int FewestDaysToLearnFrom = 14;
    private const int MostDaysToLearnFrom = 182;

    // A change of recipe has to earn this much, or it is as likely to be luck.
    private const double WorthChanging = 0.995;

    private readonly bool[][] _open;
    private readonly Past _whole;
    private readonly List<(Past Before, HistoryDay[] Week)> _trials = [];

    public PastWeeks(HistoryDay[] days, bool[][] open)
    {
        _open = open;
        _whole = new Past(days, open[0].Length);
        for (int week = 1; week <= MostWeeksTried; week++)
        {
            int from = days[^1].Date.DayNumber + 1 - (7 * week);
            HistoryDay[] before = Array.FindAll(days, day => day.Date.DayNumber < from),
                within = Array.FindAll(days, day => day.Date.DayNumber - from is >= 0 and < 7);
            if (before.Length > 0 && within.Length > 0 && from - days[0].Date.DayNumber >= FewestDaysToLearnFrom - 2)
            {
                _trials.Add((new Past(before, open[0].Length), within));
            }
        }
    }

    /// <summary>
    /// One choice at a time, keeping what lowers the error. Without a week to try on, the plain mean.
    /// </summary>
    public Recipe Best()
    {
        if (_trials.Count == 0)
        {
            return Recipe.PlainMean;
        }

        var best = Recipe.Moderate;
        double least = ArrivalError(Recipe.Moderate);
        foreach (var other in Recipe.Alternatives.SelectMany(alternatives => alternatives(best)))
        {
            (best, least) =
                ArrivalError(other) is var error && error < least * WorthChanging ? (other, error) : (best, least);
        }

        return ArrivalError(Recipe.PlainMean) <= least + 1e-6 ? Recipe.PlainMean : best;
    }

    /// <summary>Of those that do equally well, the plainest.</summary>
    public HandleRecipe BestHandle(Recipe recipe) =>
        HandleRecipe.All.MinBy(handle =>
            Math.Round(HandleOutcomes(recipe, handle).Sum(outcome => outcome.Day.HandleError(outcome.Expected)), 3)
        );

    public IEnumerable<(HistoryDay Day, double[] Expected)> HandleOutcomes(Recipe recipe, HandleRecipe handle) =>
        _trials.SelectMany(trial =>
        {
            double[][] profiles = Fit(trial.Before, recipe).HandleSeconds(handle);
            return trial.Week.Select(day => (day, profiles[(int)day.Date.DayOfWeek]));
        });

    public List<Spike> Spikes(int binMinutes) => OddDays.Spikes(_whole.Recent, binMinutes);

    public WeekModel Fit(Recipe recipe) => Fit(_whole, recipe);

    /// <summary>Each tried day, beside what the recipe had expected of it.</summary>
    public IEnumerable<(HistoryDay Day, double[] Expected)> Outcomes(Recipe recipe) =>
        _trials.SelectMany(trial =>
        {
            var model = Fit(trial.Before, recipe);
            return trial.Week.Select(day => (day, model.ArrivalsOn(day.Date)));
        });

    /// <summary>Each tried model against all the days after it.</summary>
    public List<DayMiss> Misses(Recipe recipe)
    {
        List<DayMiss> misses = [];
        foreach (var (before, _) in _trials)
        {
            var model = Fit(before, recipe);
            // Weeks are counted from the end of the history, as the trials are.
            int last = _whole.All[^1].Date.DayNumber;
            int weeksSince = (last - before.All[^1].Date.DayNumber) / 7;
            int origin = last + 1 - (7 * weeksSince);
            foreach (var day in _whole.All.Skip(before.All.Length))
            {
                double expected = day.Expected(model.ArrivalsOn(day.Date));
                if (expected > 0)
                {
                    misses.Add(
                        new(
                            day.Date,
                            Math.Max(0, day.Date.DayNumber - origin) / 7,
                            (day.Total() / expected) - 1,
                            expected
                        )
                    );
                }
            }
        }

        return misses;
    }

    private WeekModel Fit(Past past, Recipe recipe)
    {
        if (!past.Models.TryGetValue(recipe, out var model))
        {
            var days = recipe.HalfLifeWeeks == 0 ? past.All : past.Recent;
            past.Models[recipe] = model = new(recipe.Robust ? past.Usual : days, recipe, _open);
        }

        return model;
    }

    private double ArrivalError(Recipe recipe)
    {
        double error = 0;
        foreach (var (day, expected) in Outcomes(recipe))
        {
            for (int bin = 0; bin < expected.Length; bin++)
            {
                error += float.IsNaN(day.Arrivals[bin]) ? 0 : Math.Abs(day.Arrivals[bin] - expected[bin]);
            }
        }

        return error;
    }

    private sealed class Past(HistoryDay[] days, int bins)
    {
        public Dictionary<Recipe, WeekModel> Models { get; } = [];

        public HistoryDay[] All => days;

        public HistoryDay[] Recent { get; } =
            Array.FindAll(days, day => days[^1].Date.DayNumber - day.Date.DayNumber < MostDaysToLearnFrom);

        public HistoryDay[] Usual => field ??= OddDays.Without(Recent, bins) is { Length: > 0 } usual ? usual : Recent;
    }
}
