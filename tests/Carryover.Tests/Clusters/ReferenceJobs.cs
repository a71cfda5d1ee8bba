namespace Carryover.Tests.Clusters;

/// <summary>
/// A plan and an experiment, each long enough to be disturbed in, with the files that they give embedded.
/// </summary>
public sealed class ReferenceJobs : IAsyncLifetime
{
    private readonly Sandbox _box = new();

    public string[] Plan => ["plan", _box.At("history.csv"), "--method", "effective", "--replicates", "640"];

    public string[] Experiment => ["experiment", _box.At("design.yaml")];

    public string PlanFiles => _box.At("plan");

    public string ExperimentFiles => _box.At("experiment");

    public async ValueTask InitializeAsync()
    {
        _box.Write(
            "history.csv",
            Made.Counts(Made.OfficeHours, sites: [.. Enumerable.Range(0, 64).Select(site => $"Site {site}")])
        );
        _box.Write("design.yaml", "factors: {arrival_pattern: [bimodal, random], service_cycle: 8}");
        await Task.WhenAll(_box.Ok([.. Plan, "--out", PlanFiles]), _box.Ok([.. Experiment, "--out", ExperimentFiles]));
    }

    public ValueTask DisposeAsync()
    {
        _box.Dispose();
        return default;
    }
}
