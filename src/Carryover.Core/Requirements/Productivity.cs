using Carryover.Core.Forecasting;

namespace Carryover.Core.Requirements;

/// <summary>The rule of thumb: one person for so many customers an hour, whatever the queue does.</summary>
internal static class Productivity
{
    // A whole number of people must not become one more through rounding in doubles.
    private const double RoundingSlack = 1e-9;

    public static StaffRequirements Requirements(Forecast forecast, double perStaffHour, StaffingRules rules)
    {
        double perPerson = perStaffHour * forecast.Timeline.PeriodHours;
        var required = new int[forecast.Arrivals.Length];
        for (int period = 0; period < required.Length; period++)
        {
            if (!forecast.Open[period])
            {
                continue;
            }

            double staff = Math.Ceiling((forecast.Arrivals[period] / perPerson) - RoundingSlack);
            if (staff > Limits.Staff)
            {
                throw new PlanningException(
                    $"{forecast.Arrivals[period]:N0} arrivals need more than the limit of {Limits.Staff:N0} staff in "
                        + "a period; check per_staff_hour"
                );
            }

            required[period] = Math.Max(rules.MinStaff, (int)staff);
        }

        int[] scheduled = Array.ConvertAll(required, staff => Shrinkage.Scheduled(staff, rules.Shrinkage));
        return new(forecast.Arrivals, required, scheduled, HoursAfterClosing: 0);
    }
}
