using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Input.Tables;
using Carryover.Planning.Rosters;

namespace Carryover.Input.People;

/// <summary>Reads the rows of one table of people.</summary>
internal sealed class PeopleFile
{
    private const string Expected = "a column 'person', and perhaps site, contract, wage, skills, available and email";
    private const double LeastWage = 0.01;
    private const double MostWage = 1e6;
    private const int LongestEmail = 254;

    private static readonly string[] OwnColumns =
    [
        "contract",
        "wage",
        "skills",
        "available",
        "email",
        "pace",
        "from",
        "until",
    ];
    private static readonly string[] Columns = [.. OwnColumns, .. ContractKeys.All];
    private static readonly string[] WageWords = ["hourly", "perhour", "rate", "pay"];

    private readonly PersonTable _table;
    private readonly Table _rows;
    private readonly PlanSettings _settings;
    private readonly Dictionary<string, int> _columns;
    private readonly NumberReader _numbers;
    private readonly StampReader _from;
    private readonly StampReader _until;

    private PeopleFile(PersonTable table, PlanSettings settings)
    {
        _table = table;
        _rows = table.Rows;
        _settings = settings;
        _columns = Columns.ToDictionary(name => name, _rows.IndexOf);
        _numbers = new(_rows, [_columns["wage"]], settings.Reading);
        _from = new(_rows, _columns["from"], -1, settings.Reading) { OtherDateColumn = _columns["until"] };
        _until = new(_rows, _columns["until"], -1, settings.Reading) { OtherDateColumn = _columns["from"] };
    }

    public static List<Member> Read(InputFile file, PlanSettings settings, List<string> warnings)
    {
        List<Member> members = [];
        foreach (var table in PersonTable.In(file, settings.Reading, Expected, IsOurs, warnings))
        {
            var reader = new PeopleFile(table, settings);
            warnings.AddRange(reader.UnusedColumns());
            while (table.Next())
            {
                if (!reader.SkipIfNobody())
                {
                    members.Add(reader.ReadRow());
                }
            }
        }

        if (members.Count == 0)
        {
            throw new InputException(file.Name, "has a header but no people");
        }

        var unruled = members.FindAll(member =>
            member.Person is { ContractName: null } person && person.Contract == new Contract()
        );
        if (unruled.Count > 0 && (unruled.Count < members.Count || settings.People.Contracts.Count > 0))
        {
            string others = unruled.Count > 1 ? $" and {unruled.Count - 1:N0} more have" : " has";
            warnings.Add(
                $"{unruled[0].Listed.Line}: {InputException.Quote(unruled[0].Person.Name)}{others} no contract, "
                    + "so no limit on hours and no rest applies"
            );
        }

        return members;
    }

    private static bool IsOurs(string[] header) =>
        !TimeOffFile.IsOurs(header) && !PersonTable.Has(header, "shift", "wants");

    private IEnumerable<string> UnusedColumns()
    {
        string place = $"{_rows.Name}, line {_rows.HeaderLine}";
        int[] used = [_table.SiteColumn, _table.PersonColumn, .. _columns.Values];
        foreach (string name in _rows.Header.Where((name, column) => name.Length > 0 && !used.Contains(column)))
        {
            yield return $"{place}: the column {InputException.Quote(name)} is not used; "
                + $"the nearest known is '{NearestColumn(name)}'";
        }
    }

    /// <summary>By spelling alone "Hourly rate" would lead to 'hours', which is a limit on work.</summary>
    private string? NearestColumn(string name) =>
        _columns["wage"] < 0 && Array.Exists(WageWords, word => Table.Key(name).Contains(word))
            ? "wage"
            : Spelling.Nearest(name, ["site", "person", .. Columns]);

    /// <summary>Stricter than for other tables: a name alone is a whole row, and Sum is a surname.</summary>
    private bool SkipIfNobody()
    {
        var name = _rows[_table.PersonColumn];
        bool isSuspect =
            name.IsEmpty
            || _rows[0].StartsWith("# ", StringComparison.Ordinal)
            || Table.IsTotal(name)
            || Table.IsTotal(_rows[0])
            || name.SequenceEqual(_rows.Header[_table.PersonColumn]);
        return isSuspect && _rows.SkipIfNotData(-1);
    }

    private Scalar? Cell(string column)
    {
        int index = _columns[column];
        return _rows[index].IsEmpty ? null : new(_rows.PlaceOf(index), _table.Text(index));
    }

    private Member ReadRow()
    {
        var listed = _table.Somebody();
        string? contractName = Cell("contract") is { } cell ? UnicodeText.Name(cell.Text) : null;
        var (contract, shiftsNamed) = WithOwnRules(ContractCalled(contractName));
        var person = new Person(listed.Name, contract)
        {
            ContractName = contractName,
            Wage = Wage(),
            Pace = Cell("pace") is { } pace ? PaceSetting.Percent(CellValues.OfRule("pace", pace)) : Pace.Usual,
            Skills = [.. CellValues.Pieces(Cell("skills")?.Text ?? "").Select(RosterSetting.Skill).Distinct()],
            Available = Cell("available") is { } times ? HoursSetting.When(CellValues.Times(times)) : null,
            Email = Email(),
            From = Date("from", _from),
            Until = Date("until", _until),
        };
        if (person.Until < person.From)
        {
            throw _rows.Expected(_columns["until"], $"a last day on or after the first, {person.From:yyyy-MM-dd}");
        }

        return new(listed, person, shiftsNamed);
    }

    private NamedContract ContractCalled(string? name)
    {
        if (name is null)
        {
            return new(new(), []);
        }

        var contracts = _settings.People.Contracts;
        if (contracts.TryGetValue(name, out var contract))
        {
            return contract;
        }

        string advice =
            contracts.Count == 0
                ? "the settings have none under 'contracts'"
                : $"the nearest is {InputException.Quote(Spelling.Nearest(name, contracts.Keys))}";
        throw Cell("contract")!.Error($"there is no contract {InputException.Quote(name)}; {advice}");
    }

    private NamedContract WithOwnRules(NamedContract contract)
    {
        foreach (string key in ContractKeys.All)
        {
            if (Cell(key) is { } cell)
            {
                var value = CellValues.OfRule(key, cell);
                contract = new(
                    ContractKeys.With(contract.Rules, key, value),
                    key == ContractKeys.ShiftsKey ? [.. ContractKeys.ShiftsNamed(value)] : contract.ShiftsNamed
                );
            }
        }

        return contract;
    }

    private double? Wage()
    {
        double wage = _numbers.Number(_columns["wage"], MostWage);
        if (wage < LeastWage)
        {
            throw _rows.Expected(_columns["wage"], "the cost of an hour, above 0, or a blank for the site's");
        }

        return double.IsNaN(wage) ? null : wage;
    }

    private string? Email()
    {
        if (Cell("email") is not { } cell)
        {
            return null;
        }

        bool isAddress =
            cell.Text.Length <= LongestEmail
            && cell.Text.Split('@') is [{ Length: > 0 }, { Length: > 0 }]
            && !cell.Text.Any(letter => char.IsWhiteSpace(letter) || char.IsControl(letter));
        return isAddress ? cell.Text : throw cell.Expected("one address, such as ann@example.com, or a blank");
    }

    private DateOnly? Date(string column, StampReader dates)
    {
        if (NumberReader.IsBlank(_rows[_columns[column]]))
        {
            return null;
        }

        if (!dates.TryRead(out var stamp))
        {
            throw _rows.Expected(_columns[column], "a date, such as 2027-01-04, or a blank");
        }

        return DateOnly.FromDateTime(stamp.Written);
    }
}
