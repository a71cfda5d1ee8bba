namespace Carryover.Planning.Rosters.Lines;

/// <summary>
/// The patterns of days on and off that a contract allows, as numbered states on each day and the steps between them.
/// </summary>
internal sealed class Rhythms
{
    public const int Forbidden = -1;

    private readonly RosterSite _site;
    private readonly Contract _contract;
    private readonly bool _countsWeekends;

    /// <param name="site">Has the calendar.</param>
    /// <param name="contract">Has the rules.</param>
    /// <param name="workedBefore">The days before the plan that have a shift.</param>
    /// <param name="countsWeekends">False leaves <c>max_weekends</c> to the caller, for far fewer states.</param>
    public Rhythms(RosterSite site, Contract contract, HashSet<int> workedBefore, bool countsWeekends)
    {
        _site = site;
        _contract = contract;
        _countsWeekends = countsWeekends;
        int days = site.Timeline.Days;
        States = new State[days + 1][];
        AfterWork = new int[days][];
        AfterOff = new int[days][];
        OpensWeekend = new bool[days][];
        States[0] = [Before(workedBefore)];
        for (int day = 0; day < days; day++)
        {
            OrderedDictionary<State, int> next = [];
            AfterWork[day] = Array.ConvertAll(States[day], state => NumberOf(Worked(state, day)));
            AfterOff[day] = Array.ConvertAll(States[day], state => NumberOf(Rested(state, day)));
            OpensWeekend[day] = Array.ConvertAll(States[day], state => IsANewWeekend(state, day));
            States[day + 1] = [.. next.Keys];

            int NumberOf(State? reached)
            {
                if (reached is not { } state)
                {
                    return Forbidden;
                }

                bool endsWeek = (day + 1 - site.Weeks[0].FirstDay) % RosterWeek.Days == 0;
                state = endsWeek ? state with { WeekDays = 0 } : state;
                next.TryAdd(state, next.Count);
                return next[state];
            }
        }
    }

    /// <summary>At the start of each day, and after the last. Those that follow a shift come first.</summary>
    public State[][] States { get; }

    public int[][] AfterWork { get; }

    public int[][] AfterOff { get; }

    /// <summary>Whether a shift, on a day and from a state, makes one more weekend worked.</summary>
    public bool[][] OpensWeekend { get; }

    private int LeastRun => _contract.DaysRunning?.Least ?? 0;

    private int LongestCountedRun => Math.Max(1, _contract.DaysRunning?.Most ?? LeastRun);

    private int LongestCountedRest => Math.Max(1, _contract.DaysOffRunning ?? 0);

    private State Before(HashSet<int> worked)
    {
        bool isWorking = worked.Contains(-1);
        int run = 0;
        while (-run > _site.FirstKnownDay && worked.Contains(-1 - run) == isWorking)
        {
            run++;
        }

        int weekDays = _contract.WeekDays is null ? 0 : worked.Count(day => day >= _site.Weeks[0].FirstDay);
        int longest = isWorking ? LongestCountedRun : LongestCountedRest;
        return new(isWorking, run == 0 ? longest : Math.Min(run, longest), weekDays, Weekends: 0);
    }

    private State? Worked(State state, int day)
    {
        int run = state.IsWorking ? state.Run + 1 : 1;
        int weekDays = _contract.WeekDays is null ? 0 : state.WeekDays + 1;
        int weekends = state.Weekends + (_countsWeekends && IsANewWeekend(state, day) ? 1 : 0);
        bool cutsRestShort = !state.IsWorking && state.Run < _contract.DaysOffRunning && !IsExempt(state, day);
        if (
            cutsRestShort
            || run > _contract.DaysRunning?.Most
            || weekDays > _contract.WeekDays
            || weekends > _contract.MaxWeekends
        )
        {
            return null;
        }

        return new(IsWorking: true, Math.Min(run, LongestCountedRun), weekDays, weekends);
    }

    private State? Rested(State state, int day)
    {
        if (state.IsWorking && state.Run < LeastRun && !IsExempt(state, day))
        {
            return null;
        }

        return state with
        {
            IsWorking = false,
            Run = state.IsWorking ? 1 : Math.Min(state.Run + 1, LongestCountedRest),
        };
    }

    /// <summary>A run that goes back to the first known day may have begun before it.</summary>
    private bool IsExempt(State state, int day) => state.Run == day - _site.FirstKnownDay;

    private bool IsANewWeekend(State state, int day) =>
        _site.Timeline.FirstDay.AddDays(day).DayOfWeek switch
        {
            DayOfWeek.Saturday => true,
            DayOfWeek.Sunday => !state.IsWorking || day == 0,
            _ => false,
        };

    /// <summary>A run is counted only as far as some rule can tell its lengths apart.</summary>
    internal readonly record struct State(bool IsWorking, int Run, int WeekDays, int Weekends);
}
