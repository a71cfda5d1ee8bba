using Google.OrTools.Sat;

namespace Carryover.Benchmarks.Rosters;

/// <summary>The model that one would write first: a yes or no for each person, day and shift.</summary>
internal sealed class PlainCpSat
{
    private readonly Instance _instance;
    private readonly CpModel _model = new();
    private readonly Dictionary<Assignment, BoolVar> _works = [];

    private PlainCpSat(Instance instance)
    {
        _instance = instance;
        Array.ForEach(instance.Staff, AddEmployee);
        AddObjective();
    }

    /// <summary>The best roster that one worker finds in the time, if it finds any.</summary>
    public static List<Assignment>? Solve(Instance instance, double seconds)
    {
        var plain = new PlainCpSat(instance);
        // Interleaved, its one thread takes turns at all the strategies that it would otherwise run side by side.
        using var solver = new CpSolver
        {
            StringParameters = $"num_workers:1 interleave_search:true max_time_in_seconds:{seconds}",
        };
        return solver.Solve(plain._model) is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? [.. plain._works.Where(choice => solver.BooleanValue(choice.Value)).Select(choice => choice.Key)]
            : null;
    }

    private void AddEmployee(Employee employee)
    {
        int[] days = [.. Enumerable.Range(0, _instance.Days)];
        var isOn = Array.ConvertAll(days, _ => _model.NewBoolVar(""));
        var minutes = LinearExpr.NewBuilder();
        foreach (int day in days)
        {
            foreach (var shift in _instance.Shifts)
            {
                _works[new(employee.Name, day, shift.Name)] = _model.NewBoolVar("");
                minutes.AddTerm(Works(day, shift.Name), shift.Minutes);
            }

            _model.AddExactlyOne([isOn[day].Not(), .. _instance.Shifts.Select(shift => Works(day, shift.Name))]);
        }

        _model.AddLinearConstraint(minutes, employee.LeastMinutes, employee.MostMinutes);
        foreach (var (shift, most) in employee.MostOfEachShift)
        {
            _model.Add(LinearExpr.Sum(days.Select(day => Works(day, shift))) <= most);
        }

        foreach (int day in _instance.DaysOff[employee.Name])
        {
            _model.Add(isOn[day] == 0);
        }

        foreach (var (shift, _, banned) in _instance.Shifts)
        {
            foreach (int day in days[1..])
            {
                _model.AddAtMostOne([Works(day - 1, shift), .. banned.Select(next => Works(day, next))]);
            }
        }

        AddRuns(employee, isOn);
        AddWeekends(employee, isOn);

        BoolVar Works(int day, string shift) => _works[new(employee.Name, day, shift)];
    }

    private void AddRuns(Employee employee, BoolVar[] isOn)
    {
        int most = employee.MostDaysRunning;
        for (int first = 0; first + most < isOn.Length; first++)
        {
            _model.Add(LinearExpr.Sum(isOn.Skip(first).Take(most + 1)) <= most);
        }

        ForbidShortRuns([.. isOn], employee.LeastDaysRunning);
        ForbidShortRuns([.. isOn.Select(day => day.Not())], employee.LeastDaysOffRunning);
    }

    private void ForbidShortRuns(ILiteral[] days, int least)
    {
        for (int length = 1; length < least; length++)
        {
            for (int first = 1; first + length < days.Length; first++)
            {
                var run = days[first..(first + length)];
                _model.AddBoolOr([days[first - 1], .. run.Select(day => day.Not()), days[first + length]]);
            }
        }
    }

    private void AddWeekends(Employee employee, BoolVar[] isOn)
    {
        var weekends = LinearExpr.NewBuilder();
        foreach (int[] weekend in _instance.Weekends())
        {
            var isWorked = _model.NewBoolVar("");
            Array.ForEach(weekend, day => _model.AddImplication(isOn[day], isWorked));
            weekends.Add(isWorked);
        }

        _model.Add(weekends <= employee.MostWeekends);
    }

    private void AddObjective()
    {
        var score = LinearExpr.NewBuilder();
        foreach (var wish in _instance.Wishes)
        {
            var works = _works[new(wish.Employee, wish.Day, wish.Shift)];
            score.AddTerm(wish.IsToWork ? 1 - works : works, wish.Weight);
        }

        foreach (var cover in _instance.Covers)
        {
            var under = _model.NewIntVar(0, cover.People, "");
            var over = _model.NewIntVar(0, _instance.Staff.Length, "");
            var people = _instance.Staff.Select(employee => _works[new(employee.Name, cover.Day, cover.Shift)]);
            _model.Add(LinearExpr.Sum(people) + under - over == cover.People);
            score.AddTerm(under, cover.UnderWeight).AddTerm(over, cover.OverWeight);
        }

        _model.Minimize(score);
    }
}
