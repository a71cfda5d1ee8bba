using Carryover.Benchmarks;

// Each benchmark prints its figures beside their bounds, and the exit code says whether all held.
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["kernel"] = KernelBenchmark.Run,
    ["chain"] = ChainBenchmark.Run,
    ["study"] = StudyBenchmark.Run,
    ["simpy"] = SimPyBenchmark.Run,
    ["verified"] = VerifiedBenchmark.Run,
    ["verdicts"] = VerdictBenchmark.Run,
    ["reading"] = ReadingBenchmark.Run,
    ["scaling"] = ClusterBenchmark.Scaling,
    ["ceiling"] = ClusterBenchmark.Ceiling,
    ["recovery"] = ClusterBenchmark.Recovery,
};

if (args is [StudyBenchmark.BareLoopArgument])
{
    await StudyBenchmark.BareLoop();
    return 0;
}

if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

foreach (string name in args)
{
    Console.WriteLine($"== {name}");
    await benchmarks[name]();
}

return Bound.AllHeld ? 0 : 1;
