using Carryover.Core.Calendars;
using Carryover.Input.Settings;
using Carryover.Jobs;

namespace Carryover.Server.Pages.Forms;

/// <summary>The fields of the plan's form, in their groups.</summary>
internal static class PlanFields
{
    public const string TotalCost = "total-cost";
    public const string Productivity = "productivity";

    public static readonly FormField History = new FormField(
        JobRequest.HistoryField,
        "History",
        "Past customers, as CSV or Excel: a row for each, or counts by the hour or finer"
    ).As(FieldType.Files);

    public static readonly FormField HandleTime = new(
        "handle_time",
        "Time per customer",
        "Such as 3m, if the history does not say",
        "from the history"
    );
    public static readonly FormField Target = new(
        "target",
        "Service target",
        "80/20: 80% wait at most 20 seconds. Or 90/2m",
        "80/20"
    );
    public static readonly FormField Sample = new FormField("sample", "Use the sample chain instead").As(
        FieldType.Tick
    );

    public static readonly FormField Start = new FormField(
        "start",
        "First day",
        "If left blank, the day after the history ends"
    ).As(FieldType.Date);
    public static readonly FormField Days = new("days", "Number of days", "14 for a fortnight", "7");
    public static readonly FormField TimeZone = new(
        "timezone",
        "Time zone",
        "Such as Europe/London, to allow for clock changes",
        "times as written"
    );
    public static readonly FormField Interval = new(
        "interval",
        "Plan in steps of",
        "Such as 30m",
        "15m, or the history's"
    );

    public static readonly FormField ShiftLengths = new(
        ShiftsSetting.Key,
        "Shift lengths",
        "Shifts without breaks. Or none, for staff that follow demand",
        "4h, 6h, 8h"
    );
    public static readonly FormField People = File(
        PeopleSettings.PeopleKey,
        "People",
        "A row each: person, and perhaps site, wage, skills, email"
    );

    /// <summary>Each is named by this and its format.</summary>
    public const string ExportPrefix = "export.";

    public static readonly FormField[] Exports =
    [
        new FormField(ExportPrefix + "ics", "A calendar for each person").As(FieldType.Tick),
        new FormField(ExportPrefix + "deputy", "A file for Deputy").As(FieldType.Tick),
    ];

    public static readonly FormField Method = new FormField(
        "method",
        "Plan for",
        "Total cost is wages, waiting and lost customers",
        "the service target"
    ).Among((TotalCost, "the least total cost"), (Productivity, "our rule of thumb"));

    public static readonly FormField Budget = new(
        BudgetSetting.Key,
        "Budget for all sites",
        "Hours to share out, such as 3000h, or an amount",
        "none"
    );
    public static readonly FormField WaitingCost = new(
        MoneySetting.WaitingCostKey,
        "Cost of waiting an hour",
        "For one customer; the least total cost needs it"
    );
    public static readonly FormField PerStaffHour = new(
        MoneySetting.PerStaffHourKey,
        "Customers per staff hour",
        "Your rule of thumb, to see what it delivers"
    );

    public static readonly FormField SettingsFile = File(
        JobRequest.SettingsField,
        "Settings file",
        "A plan.yaml, such as one downloaded from an earlier plan"
    );
    public static readonly FormField ShiftList = File(
        RosterJob.ShiftListField,
        "Shifts to give out",
        "A shifts.csv, or date, start, end and count"
    );
    public static readonly FormField Roster = File(
        CheckJob.RosterField,
        "A roster that you edited",
        "A roster.csv, to see what rules it breaks"
    );

    public static readonly FieldGroup Dates = new(
        "dates",
        "Dates",
        "First day, number of days",
        Start,
        Days,
        TimeZone,
        Interval
    );

    public static readonly FieldGroup Opening = new(
        "opening",
        "Opening hours and minimum staff",
        "Otherwise as the history shows",
        [.. OpeningFields.Week, new("min_staff", "Minimum staff", "Serving whenever a site is open", "1")]
    );

    public static readonly FieldGroup Shifts = new(
        "shift-types",
        "Shifts and breaks",
        "Otherwise 4, 6 and 8 hours",
        ShiftLengths,
        new("max_starts", "Start times a day", "The most different ones", "any number")
    );

    public static readonly FieldGroup Team = new(
        "team",
        "People",
        "Put names on the shifts",
        People,
        File(PeopleSettings.TimeOffKey, "Time off", "Leave and appointments: person, start, end"),
        File(PeopleSettings.RequestsKey, "Requests", "Wishes: person, date, shift, wants (yes or no)"),
        File(PeopleSettings.FixedKey, "Fixed shifts", "Last week's roster.csv, and shifts already promised")
    );

    public static readonly FieldGroup Current = new(
        "comparison",
        "Your current schedule",
        "See what you would save",
        File(PlanSettings.CurrentKey, "Current schedule", "A date, start and end in each row; any past week will do"),
        File(PlanSettings.LikeKey, "A plan to stay close to", "Such as last week's shifts.csv")
    );

    public static readonly FieldGroup Money = new(
        "money",
        "Costs and budget",
        "Wages, or hours to share out",
        new("wage", "Cost of an hour", "At 1, cost is hours", "1"),
        Budget,
        Method,
        WaitingCost,
        new(MoneySetting.LostCostKey, "Cost of a lost customer", "One who hangs up or is turned away", "0"),
        PerStaffHour
    );

    public static readonly FieldGroup SpecialDays = new(
        "special-days",
        "Holidays and busy days",
        "Closures, promotions, confidence",
        new FormField(
            CountrySetting.Key,
            "Public holidays of",
            "How busy they are is learnt from the history; they close nothing",
            "no country"
        ).Among(Countries()),
        File(PlanSettings.EventsKey, "Promotions and events", "Past and to come: date, until, name, site"),
        new(
            "confidence",
            "Chance of meeting the target",
            "Such as 90%, to be on target nine days in ten; it takes more hours",
            "on average"
        )
    );

    public static readonly FieldGroup Service = new(
        "service",
        "More about service",
        "Shrinkage, customers who give up",
        new("shrinkage", "Shrinkage", "The share of their time that people are away", "0%"),
        new("period_floor", "Floor for every period", "Of the target; or a share, such as 70%", "three-quarters"),
        new("patience", "Patience", "The mean wait before giving up, such as 5m, or none", "from the history"),
        new("waiting_room", "Room in the queue", "The most who can wait; more are turned away", "no limit")
    );

    public static readonly FieldGroup Settings = new(
        "settings-file",
        "A settings file",
        "For single sites and contracts",
        SettingsFile
    );

    public static readonly FieldGroup Backtest = new(
        "backtest",
        "Backtest: try it on past weeks",
        "Would the plans have held?",
        new(BacktestJob.WeeksKey, "Weeks to try", "The last whole weeks of the history", "4"),
        new(BacktestJob.AdjustAtKey, "Adjust each day at", "Such as 11:00, 14:00, to see what adjusting gains", "never")
    );

    public static readonly FieldGroup OwnShifts = new(
        "own-shifts",
        "Start from your own shifts",
        "Give them to people, or check a roster",
        ShiftList,
        Roster
    );

    private static readonly FormField[] OfSettingsAndFiles =
    [
        History,
        HandleTime,
        Target,
        .. new[]
        {
            Dates,
            Opening,
            Shifts,
            Team,
            Current,
            Money,
            SpecialDays,
            Service,
            ReadingFields.Group,
            Settings,
        }.SelectMany(group => group.Fields),
    ];

    /// <summary>Those that each hold the one value of the setting that they are named by.</summary>
    public static FormField[] Plain { get; } =
    [.. OfSettingsAndFiles.Where(field => !field.IsFile).Except([.. OpeningFields.Week, ShiftLengths])];

    /// <summary>All but those in rows, which come and go.</summary>
    public static FormField[] All { get; } =
    [.. OfSettingsAndFiles, Sample, .. Exports, .. OpeningFields.Weekdays, .. Backtest.Fields, .. OwnShifts.Fields];

    public static List<FormField> WithRowsOf(FormState form) =>
        [.. All, .. ShiftFields.AllIn(form), .. HolidayFields.AllIn(form)];

    private static FormField File(string name, string label, string help) =>
        new FormField(name, label, help).As(FieldType.File);

    private static IEnumerable<(string, string)> Countries() =>
        Territories.Countries.SelectMany(country =>
            country
                .Regions.Select(region => (region.Code, $"{country.Name}: {region.Name}"))
                .Prepend((country.Code, country.Name))
        );
}
