using Carryover.Planning.Rosters;

namespace Carryover.Output.Rosters;

/// <summary>A workbook's sheets for rosters: the weeks to pin up, and everybody's hours.</summary>
internal sealed class RosterSheets
{
    private const int NameWidth = 22;
    private const int DayWidth = 14;
    private const int HoursWidth = 14;

    private readonly PageAllowance _allowance = new();
    private readonly List<PrintedPage> _weeks = [];
    private readonly List<object?[]> _hours = [];

    public bool IsEmpty { get; private set; } = true;

    public void Add(string site, Roster roster)
    {
        IsEmpty = false;
        _weeks.AddRange(_allowance.Take(site, roster));
        SheetRows.Fill(
            _hours,
            roster.People.SelectMany(person => person.Weeks.Select(week => HoursRow(site, person, week)))
        );
    }

    public Xlsx.NamedSheet[] Sheets() =>
        [
            new Xlsx.PagedSheet(
                "Roster",
                [NameWidth, .. Enumerable.Repeat(DayWidth, RosterWeek.Days), HoursWidth],
                _allowance.IsExceeded ? [.. _weeks, new("roster.csv has the rest", [], [])] : _weeks
            ),
            new Xlsx.Sheet(
                "Hours",
                [
                    new("Site", 28),
                    new("Person", 24),
                    new("Contract", 14),
                    new("Week", 16),
                    new("Hours worked", 16),
                    new("Least", 9),
                    new("Most", 9),
                    new("Leave", 9),
                    new("Paid, not worked", 19),
                    new("Shifts", 9),
                    new("Weekends", 13),
                    new("Requests met", 16),
                    new("Requests missed", 19),
                ],
                SheetRows.Cut(_hours, "hours.csv")
            ),
        ];

    private static object?[] HoursRow(string site, RosteredPerson person, PersonWeek week) =>
        [
            site,
            person.Name,
            person.Contract,
            week.FirstDay,
            Rounded(week.PaidHours),
            Rounded(week.LeastHours),
            Rounded(week.MostHours),
            Rounded(week.LeaveHours),
            Rounded(week.UnworkedHours),
            week.Shifts,
            week.Weekends,
            week.RequestsMet,
            week.RequestsMissed,
        ];

    private static double? Rounded(double? hours) => hours is null ? null : Math.Round(hours.Value, 2);
}
