using Carryover.Core.Calendars;
using Carryover.Core.Forecasting;
using Carryover.Core.Text;

namespace Carryover.Tests.Calendars;

public sealed class PublicCalendarTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    // The dates are those that each government published. After '>' is the day off.
    [Theory]
    [InlineData("US", "New Year's Day", 2018, "01-01 01-01 01-01 01-01 01-01>12-31 01-01>01-02")]
    [InlineData("US", "Martin Luther King Day", 2018, "01-15 01-21 01-20 01-18 01-17")]
    [InlineData("US", "Presidents' Day", 2018, "02-19 02-18 02-17 02-15 02-21")]
    [InlineData("US", "Memorial Day", 2018, "05-28 05-27 05-25 05-31 05-30")]
    [InlineData("US", "Juneteenth", 2021, "06-19>06-18 06-19>06-20")]
    [InlineData("US", "Independence Day", 2018, "07-04 07-04 07-04>07-03 07-04>07-05 07-04")]
    [InlineData("US", "Labor Day", 2018, "09-03 09-02 09-07 09-06 09-05")]
    [InlineData("US", "Columbus Day", 2018, "10-08 10-14 10-12 10-11 10-10")]
    [InlineData("US", "Veterans Day", 2018, "11-11>11-12 11-11 11-11 11-11 11-11")]
    [InlineData("US", "Thanksgiving", 2018, "11-22 11-28 11-26 11-25 11-24")]
    [InlineData("US", "Christmas", 2018, "12-25 12-25 12-25 12-25>12-24 12-25>12-26")]
    [InlineData("AU-VIC", "Labour Day", 2015, "03-09 03-14 03-13")]
    [InlineData("AU-VIC", "Good Friday", 2015, "04-03 03-25 04-14")]
    [InlineData("AU-VIC", "Easter Monday", 2015, "04-06 03-28 04-17")]
    [InlineData("AU-VIC", "Melbourne Cup", 2015, "11-03 11-01 11-07")]
    [InlineData("AU-VIC", "Christmas", 2015, "12-25 12-25>12-27 12-25")]
    [InlineData("AU-VIC", "Boxing Day", 2015, "12-26>12-28 12-26 12-26")]
    [InlineData("GB", "Summer Bank Holiday", 2021, "08-30 08-29")]
    [InlineData("GB-SCT", "Summer Bank Holiday", 2021, "08-02 08-01")]
    [InlineData("LV", "Restoration of Independence Day", 2023, "05-04 05-04>05-06")]
    [InlineData("TR", "Eid al-Adha (day 2)", 2022, "07-10 06-29")]
    [InlineData("PT-20", "Azores Day", 2022, "06-06")]
    public void A_holiday_has_its_published_dates_under_one_name(string country, string name, int from, string dates)
    {
        string[] expected = dates.Split(' ');
        var days = PublicCalendar.Between(country, from, from + expected.Length - 1).Where(day => day.Name == name);
        Assert.Equal(
            expected,
            days.Select(day => day.DayOff == day.Date ? $"{day.Date:MM-dd}" : $"{day.Date:MM-dd}>{day.DayOff:MM-dd}")
        );
    }

    [Fact]
    public void A_country_lacks_the_holidays_of_its_regions() =>
        Assert.DoesNotContain(PublicCalendar.Between("PT", 2022, 2022), day => day.Name == "Azores Day");

    [Fact]
    public void Every_country_and_region_has_holidays_in_order_and_days_off_near_them() =>
        Assert.All(Territories.Countries.SelectMany(country => country.Regions.Prepend(country)), territory =>
        {
            var days = PublicCalendar.Between(territory.Code, 1990, 2100);
            Assert.Equal(days.OrderBy(day => day.Date), days);
            Assert.InRange(days.Count(day => day.Date.Year == 2027), 4, 20);
            Assert.Distinct(days.Where(day => day.Date.Year == 2027).Select(day => day.Name));
            Assert.DoesNotContain(days, day => Math.Abs(day.DayOff.DayNumber - day.Date.DayNumber) > 3);
        });

    [Fact]
    public void The_day_holiday_is_a_public_holiday_and_its_day_off()
    {
        var options = new ForecastOptions { Country = "US" };
        var days = Enumerable.Range(0, 14).Select(new DateOnly(2021, 12, 22).AddDays);
        Assert.Equal([24, 25, 31, 1], days.Where(options.IsHoliday).Select(day => day.Day));
        Assert.DoesNotContain(days, new ForecastOptions().IsHoliday);
    }

    [Theory]
    [InlineData("us", "US")]
    [InlineData("NO", "NO")]
    [InlineData("Uk", "GB")]
    [InlineData("uk-sct", "GB-SCT")]
    [InlineData("none", null)]
    public void A_site_names_its_country_in_any_case(string written, string code) =>
        Assert.Equal(
            code,
            _box.Settings($"defaults: {{country: FR}}\nsites: {{A: {{country: {written}}}}}").For("A").Forecast.Country
        );

    [Theory]
    [InlineData("Narnia", "one of AT, AU, BE")]
    [InlineData("AU-XX", "AU-VIC, AU-WA")]
    [InlineData("US-TX", "no regions are known")]
    public void An_unknown_country_lists_the_known_ones(string written, string advice) =>
        Assert.Contains(
            advice,
            Assert.Throws<InputException>(() => _box.Settings($"defaults: {{country: {written}}}")).Message
        );
}
