using Carryover.Input.Experiments;
using Carryover.Planning.Experiments;

namespace Carryover.Tests.Planning;

[Acceptance]
public sealed class VerifiedStudyTests(ITestOutputHelper output) : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("target_scope: period", 0.10, 200)]
    // About 96% meet the target here, which 200 environments cannot tell from 95%.
    [InlineData("target_scope: day, period_floor: 30%", 0.25, 800)]
    [InlineData("target_scope: day, period_floor: three-quarters", 0.10, 200)]
    public void With_rigid_shifts_it_pays_far_less_than_effective_rates_and_meets_the_target(
        string scope,
        double saving,
        int sample
    )
    {
        var design = StudyReader.Read(
            _box.Input(
                "design.yaml",
                $"{{{scope}, days: 96, factors: {{flexibility: low, method: [effective, verified]}}}}"
            ),
            new Dictionary<string, string>()
        );
        var study = new Study(design.Study, design.Grid());
        int[] environments = [.. Enumerable.Range(0, design.Units())];
        new Random(1).Shuffle(environments);

        // Each on a draw of its own, so that a few lucky histories cannot carry them all.
        var runs = environments[..sample]
            .Index()
            .AsParallel()
            .Select(environment => study.Compare(environment.Item, replicate: environment.Index))
            .ToList();
        double saved = 1 - (runs.Sum(pair => pair[1].Labor) / runs.Sum(pair => pair[0].Labor)),
            met = runs.Count(pair => pair[1].ServiceLevel >= 75) / (double)sample;
        output.WriteLine(
            $"Measured: {scope}: labor {runs.Average(pair => pair[1].Labor):0} against "
                + $"{runs.Average(pair => pair[0].Labor):0}, {saved:P1} less; "
                + $"service {runs.Average(pair => pair[1].ServiceLevel):0.0}, met in {met:P1}; "
                + $"effective rates gave {runs.Average(pair => pair[0].ServiceLevel):0.0}"
        );
        Assert.InRange(saved, saving, 1);
        Assert.InRange(met, 0.95, 1);
    }
}
