using Carryover.Benchmarks;
using Carryover.Benchmarks.Rosters;

// Each benchmark prints its figures beside their bounds, and the exit code says whether all held.
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["kernel"] = KernelBenchmark.Run,
    ["chain"] = ChainBenchmark.Run,
    ["first-plan"] = FirstPlanBenchmark.Run,
    ["study"] = StudyBenchmark.Run,
    ["simpy"] = SimPyBenchmark.Run,
    ["customer"] = CustomerBenchmark.Run,
    ["verified"] = VerifiedBenchmark.Sites,
    ["thousand"] = VerifiedBenchmark.Thousand,
    ["horizon"] = VerifiedBenchmark.Horizon,
    ["verdicts"] = VerdictBenchmark.Run,
    ["reading"] = ReadingBenchmark.Run,
    [RosterBenchmark.Name] = new RosterBenchmark().Run,
    ["roster-speed"] = RosterSpeedBenchmark.Run,
    ["outlook"] = ControlBenchmark.Outlook,
    ["control"] = ControlBenchmark.BadDays,
    ["adjust-speed"] = ControlBenchmark.Speed,
    ["total-cost"] = MoneyBenchmark.TotalCost,
    ["budget"] = MoneyBenchmark.Budget,
    ["forecast"] = ForecastBenchmark.Errors,
    ["peers"] = ForecastBenchmark.Peers,
    ["holiday-weeks"] = PromiseBenchmark.HolidayWeeks,
    ["chances"] = PromiseBenchmark.Chances,
    ["scaling"] = ClusterBenchmark.Scaling,
    ["ceiling"] = ClusterBenchmark.Ceiling,
    ["recovery"] = ClusterBenchmark.Recovery,
};

if (args is [StudyBenchmark.BareLoopArgument])
{
    await StudyBenchmark.BareLoop();
    return 0;
}

if (args is [RosterBenchmark.Name, .. var choices] && RosterBenchmark.From(choices) is { } rosters)
{
    benchmarks[RosterBenchmark.Name] = rosters.Run;
    args = [RosterBenchmark.Name];
}

if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(", ", benchmarks.Keys)}");
    Console.Error.WriteLine($"Or, alone: {RosterBenchmark.Usage}");
    return 2;
}

foreach (string name in args)
{
    Console.WriteLine($"== {name}");
    await benchmarks[name]();
}

return Bound.AllHeld ? 0 : 1;
