namespace Carryover.Benchmarks.Rosters;

/// <summary>Turns an instance into the files that a user would give to <c>carryover roster</c>, and back.</summary>
internal static class InstanceFiles
{
    private static readonly DateTime Monday = new(2027, 1, 4);

    public static void Write(Instance instance, string folder)
    {
        Directory.CreateDirectory(folder);
        Save("shifts.csv", "shift,start,end,count", ShiftRows(instance));
        Save(
            "people.csv",
            "person,contract",
            instance.Staff.Select(employee => $"{employee.Name},{ContractOf(employee)}")
        );
        Save(
            "time-off.csv",
            "person,start,end",
            instance.DaysOff.SelectMany(days => days.Select(day => $"{days.Key},{Date(day)},{Date(day)}"))
        );
        Save(
            "requests.csv",
            "person,date,shift,wants,weight",
            instance.Wishes.Select(wish =>
                $"{wish.Employee},{Date(wish.Day)},{wish.Shift},{(wish.IsToWork ? "yes" : "no")},{wish.Weight}"
            )
        );
        File.WriteAllLines(Path.Combine(folder, "plan.yaml"), Settings(instance));

        void Save(string name, string header, IEnumerable<string> rows) =>
            File.WriteAllLines(Path.Combine(folder, name), rows.Prepend(header));
    }

    /// <summary>The shifts of a roster.csv that have a person. The format's names hold no commas.</summary>
    public static List<Assignment> ReadRoster(string path)
    {
        var rows = File.ReadLines(path).Select(line => line.Split(',')).ToList();
        int person = Array.IndexOf(rows[0], "person");
        int shift = Array.IndexOf(rows[0], "shift");
        int start = Array.IndexOf(rows[0], "start");
        return
        [
            .. rows.Skip(1)
                .Where(row => row[person].Length > 0)
                .Select(row => new Assignment(row[person], (DateTime.Parse(row[start]) - Monday).Days, row[shift])),
        ];
    }

    private static string Date(int day) => $"{Monday.AddDays(day):yyyy-MM-dd}";

    private static string ContractOf(Employee employee) => $"of-{employee.Name}";

    /// <summary>Shifts have no clock times, so all start at midnight. Any may be worked on any day.</summary>
    private static IEnumerable<string> ShiftRows(Instance instance)
    {
        var wanted = instance.Covers.ToDictionary(cover => (cover.Day, cover.Shift), cover => cover.People);
        for (int day = 0; day < instance.Days; day++)
        {
            var start = Monday.AddDays(day);
            foreach (var (name, minutes, _) in instance.Shifts)
            {
                yield return $"{name},{start:yyyy-MM-ddTHH:mm},{start.AddMinutes(minutes):yyyy-MM-ddTHH:mm},"
                    + $"{wanted.GetValueOrDefault((day, name))}";
            }
        }
    }

    private static IEnumerable<string> Settings(Instance instance)
    {
        // A site has one weight of each kind. The score still goes by each cover's own.
        var (under, over) = instance
            .Covers.CountBy(cover => (cover.UnderWeight, cover.OverWeight))
            .MaxBy(weights => weights.Value)
            .Key;
        yield return "people: people.csv";
        if (instance.DaysOff.Count > 0)
        {
            yield return "time_off: time-off.csv";
        }

        if (instance.Wishes.Length > 0)
        {
            yield return "requests: requests.csv";
        }

        yield return "defaults:";
        yield return $"  roster_weights: {{open_shift: {under}, extra_shift: {over}, fairness: 0}}";
        yield return "  shifts:";
        foreach (var (name, minutes, notFollowedBy) in instance.Shifts)
        {
            string banned = string.Join(", ", notFollowedBy.Select(next => $"'{next}'"));
            string rule = banned.Length > 0 ? $", never_followed_by: [{banned}]" : "";
            yield return $"    - {{name: '{name}', length: {minutes}m, start: '00:00'{rule}}}";
        }

        yield return "contracts:";
        foreach (var employee in instance.Staff)
        {
            var shifts = instance.Shifts.Select(shift =>
                $"'{shift.Name}': {employee.MostOfEachShift.GetValueOrDefault(shift.Name, instance.Days)}"
            );
            yield return $"  {ContractOf(employee)}:";
            yield return $"    hours: {employee.LeastMinutes / 60.0:0.####}-{employee.MostMinutes / 60.0:0.####}";
            yield return $"    shifts: {{{string.Join(", ", shifts)}}}";
            yield return $"    days_running: {employee.LeastDaysRunning}-{employee.MostDaysRunning}";
            yield return $"    days_off_running: {employee.LeastDaysOffRunning}";
            yield return $"    max_weekends: {employee.MostWeekends}";
        }
    }
}
