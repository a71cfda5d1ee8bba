using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>
/// Who has to be there in each period, whatever the customers: the minimum staff, and people for tasks.
/// </summary>
internal sealed class Duties
{
    private readonly SiteSettings _settings;
    private readonly List<(string Name, bool[] Applies)> _tasks = [];

    public Duties(Timeline timeline, bool[] open, SiteSettings settings)
    {
        Timeline = timeline;
        Open = open;
        _settings = settings;
        OnTasks = new int[open.Length];
        foreach (var task in settings.Tasks)
        {
            bool[] applies = task.When.On(timeline, settings.Forecast);
            _tasks.Add((task.Name, applies));
            OnTasks = [.. OnTasks.Zip(applies, (staff, isOn) => isOn ? staff + task.Staff : staff)];
        }

        Worked = _tasks.Count == 0 ? open : [.. open.Zip(OnTasks, (isOpen, staff) => isOpen || staff > 0)];
        MinStaff = MinimumByPeriod();
        Pay = settings.PayOn(timeline);
        Rates = Pay.ByPeriod(timeline);
        Wages = Array.ConvertAll(Rates, rate => rate * settings.Wage);
    }

    public Timeline Timeline { get; }

    public bool[] Open { get; }

    /// <summary>Open, or with a task.</summary>
    public bool[] Worked { get; }

    public int[] OnTasks { get; }

    public PayRates Pay { get; }

    /// <summary>The multiple of the wage that each period is paid.</summary>
    public double[] Rates { get; }

    /// <summary>What a paid hour costs in each period.</summary>
    public double[] Wages { get; }

    /// <summary>The least staff serving; 0 where closed.</summary>
    public int[] MinStaff { get; }

    /// <summary>The people on duty that the tasks and the minimum ask for together.</summary>
    public int LeastOnDuty(int period) =>
        OnTasks[period] + Shrinkage.OnDutyFor(MinStaff[period], _settings.Rules.Shrinkage);

    /// <summary>What the overtime of a replicate costs between two periods, on average.</summary>
    public double OvertimeCost(ServiceTally tally, int from, int to)
    {
        double cost = 0;
        for (int period = from; period < to; period++)
        {
            cost += tally.Periods[period].OvertimeHours(tally.Replicates) * OvertimeWage(period);
        }

        return cost;
    }

    /// <summary>Those left for customers, since tasks take their people first.</summary>
    public int[] ForCustomers(int[] onDuty)
    {
        var left = new int[onDuty.Length];
        for (int period = 0; period < left.Length; period++)
        {
            left[period] = Open[period] ? Math.Max(0, onDuty[period] - OnTasks[period]) : 0;
        }

        return left;
    }

    public int[] WithTasks(int[] forCustomers) =>
        _tasks.Count == 0 ? forCustomers : [.. forCustomers.Zip(OnTasks, (staff, tasks) => staff + tasks)];

    /// <summary>Shifts for the tasks, and for so many more on duty.</summary>
    public ShiftProblem ToCover(int[] forCustomers) =>
        new(Timeline, Worked, WithTasks(forCustomers), _settings.Shifts)
        {
            Wage = _settings.Wage,
            Pay = Pay,
            SolverEffort = _settings.SolverEffort,
            MaxStarts = _settings.MaxStarts,
        };

    /// <summary>The rules that ask for people in a period that has so many on duty, in a planner's words.</summary>
    public List<string> Unmet(int period, int onDuty)
    {
        List<string> rules = [.. _tasks.Where(task => task.Applies[period]).Select(task => $"the task '{task.Name}'")];
        if (MinStaff[period] > 0 && onDuty < LeastOnDuty(period))
        {
            rules.Add($"min_staff ({MinStaff[period]})");
        }

        return rules;
    }

    /// <summary>Work after closing is booked on the last open period, but done in the one after it.</summary>
    private double OvertimeWage(int period)
    {
        if (period + 1 < Open.Length && Open[period + 1])
        {
            return Wages[period];
        }

        int closing = (period + 1) * Timeline.PeriodMinutes;
        return _settings.Wage * Pay.Over(closing, closing + Timeline.PeriodMinutes);
    }

    private int[] MinimumByPeriod()
    {
        var listed = new int?[Open.Length];
        foreach (var entry in _settings.MinStaffByTime)
        {
            bool[] applies = entry.When.On(Timeline, _settings.Forecast);
            listed = [.. listed.Zip(applies, (staff, isOn) => isOn ? Math.Max(staff ?? 0, entry.Staff) : staff)];
        }

        int otherwise = Math.Max(_settings.Rules.MinStaff, _settings.MinStaffUnlessSet);
        return [.. listed.Zip(Open, (staff, isOpen) => isOpen ? staff ?? otherwise : 0)];
    }
}
