namespace Carryover.Benchmarks.Rosters;

internal readonly record struct Assignment(string Employee, int Day, string Shift);

/// <summary>The benchmark's own rules and score, in code that shares nothing with the product.</summary>
internal static class InstanceJudge
{
    public static int Score(Instance instance, List<Assignment> roster)
    {
        var worked = roster.ToHashSet();
        var onShift = roster.ToLookup(assignment => (assignment.Day, assignment.Shift));
        int score = instance
            .Wishes.Where(wish => worked.Contains(new(wish.Employee, wish.Day, wish.Shift)) != wish.IsToWork)
            .Sum(wish => wish.Weight);
        foreach (var cover in instance.Covers)
        {
            int over = onShift[(cover.Day, cover.Shift)].Count() - cover.People;
            score += over > 0 ? over * cover.OverWeight : -over * cover.UnderWeight;
        }

        return score;
    }

    public static List<string> BrokenRules(Instance instance, List<Assignment> roster)
    {
        List<string> broken =
        [
            .. roster
                .Where(assignment => !IsKnown(instance, assignment))
                .Select(assignment => $"unknown: {assignment}"),
        ];
        var byEmployee = roster
            .Where(assignment => IsKnown(instance, assignment))
            .ToLookup(assignment => assignment.Employee);
        foreach (var employee in instance.Staff)
        {
            var days = new InstanceShift?[instance.Days];
            foreach (var (_, day, name) in byEmployee[employee.Name])
            {
                if (days[day] is not null)
                {
                    broken.Add($"{employee.Name}: two shifts on day {day}");
                }

                days[day] = instance.Shifts.Single(shift => shift.Name == name);
            }

            var faults = OfTotals(instance, employee, days)
                .Concat(OfDays(instance, employee, days))
                .Concat(OfRuns(employee, days));
            broken.AddRange(faults.Select(fault => $"{employee.Name}: {fault}"));
        }

        return broken;
    }

    private static bool IsKnown(Instance instance, Assignment assignment) =>
        assignment.Day >= 0
        && assignment.Day < instance.Days
        && instance.Staff.Any(employee => employee.Name == assignment.Employee)
        && instance.Shifts.Any(shift => shift.Name == assignment.Shift);

    private static IEnumerable<string> OfTotals(Instance instance, Employee employee, InstanceShift?[] days)
    {
        int minutes = days.Sum(shift => shift?.Minutes ?? 0);
        if (minutes < employee.LeastMinutes || minutes > employee.MostMinutes)
        {
            yield return $"{minutes} minutes";
        }

        foreach (var (name, most) in employee.MostOfEachShift)
        {
            if (days.Count(shift => shift?.Name == name) > most)
            {
                yield return $"more than {most} of shift {name}";
            }
        }

        if (instance.Weekends().Count(weekend => weekend.Any(day => days[day] is not null)) > employee.MostWeekends)
        {
            yield return $"more than {employee.MostWeekends} weekends";
        }
    }

    private static IEnumerable<string> OfDays(Instance instance, Employee employee, InstanceShift?[] days)
    {
        foreach (int day in instance.DaysOff[employee.Name].Where(day => days[day] is not null))
        {
            yield return $"works on day {day}, which is off";
        }

        for (int day = 1; day < days.Length; day++)
        {
            if (days[day - 1] is { } before && days[day] is { } after && before.NotFollowedBy.Contains(after.Name))
            {
                yield return $"{after.Name} follows {before.Name} on day {day}";
            }
        }
    }

    private static IEnumerable<string> OfRuns(Employee employee, InstanceShift?[] days)
    {
        int first = 0;
        for (int end = 1; end <= days.Length; end++)
        {
            bool isWorked = days[first] is not null;
            if (end < days.Length && (days[end] is not null) == isWorked)
            {
                continue;
            }

            int length = end - first;
            int least = isWorked ? employee.LeastDaysRunning : employee.LeastDaysOffRunning;
            bool touchesAnEnd = first == 0 || end == days.Length;
            if ((length < least && !touchesAnEnd) || (isWorked && length > employee.MostDaysRunning))
            {
                yield return $"{length} days {(isWorked ? "on" : "off")} from day {first}";
            }

            first = end;
        }
    }
}
