namespace Carryover.Core.Forecasting;

/// <summary>What a special day's effect was learnt from.</summary>
internal enum Evidence
{
    /// <summary>Nothing, so it is planned as a usual day, with more uncertainty.</summary>
    None,
    EarlierYears,
    EarlierEvents,
    OtherSites,

    /// <summary>The site's other public holidays.</summary>
    OtherHolidays,

    /// <summary>It is listed under <c>holidays</c>.</summary>
    Settings,
}

/// <summary>What a forecast assumed for one cause on one date. A date may have a holiday and events.</summary>
/// <param name="Date">The day.</param>
/// <param name="Name">The holiday or event; empty for a date that is only listed.</param>
/// <param name="DaysAfter">From the holiday itself, negative before it; 0 for an event.</param>
/// <param name="Volume">As a multiple of a usual day of that weekday; 0 if it is closed.</param>
/// <param name="Evidence">What that rests on.</param>
/// <param name="Count">How many years, events, sites or holidays.</param>
internal sealed record SpecialDay(
    DateOnly Date,
    string Name,
    int DaysAfter,
    double Volume,
    Evidence Evidence,
    int Count
)
{
    /// <summary>The first few of the sites that it was borrowed from.</summary>
    public string[] Lenders { get; init; } = [];
}
