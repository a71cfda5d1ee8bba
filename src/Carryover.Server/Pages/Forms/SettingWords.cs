namespace Carryover.Server.Pages.Forms;

/// <summary>A planner's words for the settings and the rules for people that have no field of their own.</summary>
internal static class SettingWords
{
    private static readonly Dictionary<string, string> ByKey = new()
    {
        ["sites"] = "settings for single sites",
        ["columns"] = "the history's columns",
        ["filter"] = "which rows count",
        ["exclude"] = "rows to leave out",
        ["outcomes"] = "what counts as answered",
        ["seed"] = "the choice of simulated customers",
        ["max_mean_wait"] = "the longest mean wait",
        ["max_abandoned"] = "the most who may give up",
        ["target_scope"] = "where the target has to be met",
        ["pace"] = "the pace of work",
        ["service_time"] = "the spread of service times",
        ["handle_cv"] = "the variation of service times",
        ["forecast_model"] = "the way of forecasting",
        ["max_occupancy"] = "the highest occupancy",
        ["tasks"] = "other tasks",
        ["pay"] = "rates of pay",
        ["week_starts"] = "the first day of the week",
        ["needs"] = "skills on duty",
        ["roster_weights"] = "what matters in a roster",
        ["control"] = "what may change during the day",
        ["solver_effort"] = "the effort of the search",
        ["replicates"] = "the number of simulations",
        ["between_breaks"] = "time between breaks",
        ["never_followed_by"] = "order of shifts",
        ["one_shift_a_day"] = "one shift a day",
        ["day_hours"] = "hours a day",
        ["week_hours"] = "hours a week",
        ["week_days"] = "days a week",
        ["max_weekends"] = "most weekends",
        ["days_running"] = "days in a row",
        ["days_off_running"] = "days off in a row",
        ["start_spread"] = "spread of start times",
        ["weekly_rest"] = "weekly rest",
        ["time_off"] = "time off",
    };

    public static string? Of(string key) => ByKey.GetValueOrDefault(key);

    /// <summary>For any setting: also one whose value is more than its field can hold.</summary>
    public static string Describe(string key) =>
        Of(key)
        ?? Array.Find(PlanFields.All, field => field.Name == key)?.Label.ToLowerInvariant()
        ?? key.Replace('_', ' ');
}
