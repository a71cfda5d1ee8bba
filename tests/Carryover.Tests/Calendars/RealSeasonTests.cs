namespace Carryover.Tests.Calendars;

[Acceptance]
public class RealSeasonTests
{
    [Fact]
    public void The_airports_holiday_weeks_are_forecast_within_their_bounds()
    {
        var scores = RealWeeks.Airports.Sites().ConvertAll(site => RealWeeks.Airports.Score(site));

        Assert.InRange(scores.Average(score => score.DayWape().Value), 0, 0.093);
        Assert.InRange(scores.Average(score => score.Wape()), 0, 0.163);
    }
}
