namespace Carryover.Planning.Rosters;

/// <summary>Finds which of one person's rules cannot hold together.</summary>
internal static class Contradictions
{
    // The least hours come last, so that what keeps them out of reach is tried for removal while they still apply.
    private static readonly (string Key, Func<Person, Person> Without)[] Rules =
    [
        ("fixed", person => person with { Fixed = [] }),
        ("time_off", person => person with { TimeOff = [] }),
        ("available", person => person with { Available = null }),
        ("start_spread", Easing(contract => contract with { StartSpreadMinutes = null })),
        ("weekly_rest", Easing(contract => contract with { WeeklyRestMinutes = null })),
        ("rest", Easing(contract => contract with { RestMinutes = null })),
        ("max_weekends", Easing(contract => contract with { MaxWeekends = null })),
        ("days_off_running", Easing(contract => contract with { DaysOffRunning = null })),
        ("days_running", Easing(contract => contract with { DaysRunning = null })),
        ("shifts", Easing(contract => contract with { Shifts = null })),
        ("week_days", Easing(contract => contract with { WeekDays = null })),
        ("day_hours", Easing(contract => contract with { DayMinutes = null })),
        ("hours", Easing(contract => contract with { Minutes = null })),
        ("week_hours", Easing(contract => contract with { WeekMinutes = null })),
    ];

    /// <summary>
    /// The keys of some rules that cannot hold together, though without any one of them the rest could.
    /// </summary>
    public static List<string> Among(Person person, Func<Person, bool> canHold)
    {
        List<string> needed = [];
        foreach (var (key, without) in Rules)
        {
            var eased = without(person);
            if (eased != person && canHold(eased))
            {
                needed.Insert(0, key);
            }
            else
            {
                person = eased;
            }
        }

        return needed;
    }

    private static Func<Person, Person> Easing(Func<Contract, Contract> change) =>
        person => person with { Contract = change(person.Contract) };
}
