namespace Carryover.Core.Forecasting;

/// <summary>The customers who came to a site in one interval of its history.</summary>
/// <param name="Start">The interval's start on the site's wall clock; its kind is ignored.</param>
/// <param name="Arrivals">How many came: 0 to a billion.</param>
/// <param name="HandleSeconds">Their mean handle time, up to a day; null or 0 where it is not known.</param>
public readonly record struct IntervalCount(DateTime Start, double Arrivals, double? HandleSeconds = null);
