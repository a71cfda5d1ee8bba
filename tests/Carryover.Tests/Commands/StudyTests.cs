namespace Carryover.Tests.Commands;

[Acceptance]
public sealed class StudyTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3, "overall all, effective")]
    [InlineData(4)]
    [InlineData(5)]
    public async Task The_whole_study_comes_out_as_published_but_for_the_miss_that_the_manual_records(
        int seed,
        params string[] knownMisses
    )
    {
        var published = _box.Csv(Repository.Shared("reference/study-results.csv"));
        var run = await _box.Ok("experiment", "--seed", $"{seed}");
        Assert.Contains("13,824 of 13,824 shift schedules were proven optimal", run.Output);
        Assert.Matches(@"overall +all +[0-9.]+ \(85\.8\) +[0-9.]+ \(88\.2\)", run.Output);
        Assert.Equal(27_648, _box.Csv("out/runs.csv").Count);

        var ours = _box.Csv("out/levels.csv").ToLookup(row => $"{row["factor"]} {row["level"]}");
        List<string> misses = [];
        foreach (var (row, method) in published.SelectMany(row => new[] { (row, 0), (row, 1) }))
        {
            string level = $"{row["factor"]} {row["level"]}";
            double distance = Math.Abs(row.Number($"service_mt{method + 1}") - Of(level, method, "service_level"));
            Assert.InRange(distance, 0, 2.5);
            misses.AddRange(
                level == "overall all" && distance > 1 ? [$"{level}, {ours[level].ElementAt(method)["method"]}"] : []
            );
            Assert.True(
                level != "flexibility high"
                    || Math.Abs((Of(level, method, "labor") / row.Number($"labor_mt{method + 1}")) - 1) <= 0.04
            );
        }

        Assert.Equal(knownMisses, misses);
        Assert.InRange(Saving("overall all"), 0.04, 0.09);
        Assert.True(Saving("flexibility low") > Saving("flexibility high"));
        double[] gains =
        [
            .. "6 3 1.5 0.75"
                .Split(' ')
                .Select(rate =>
                    Of($"service_rate {rate}", 1, "service_level") - Of($"service_rate {rate}", 0, "service_level")
                ),
        ];
        Assert.Equal(gains.Order(), gains);
        Assert.All(_box.Csv("out/anova.csv").Where(row => row["term"] is "method" or "method:flexibility"), row =>
            Assert.InRange(row.Number("p"), 0, 0.0001)
        );
        Assert.Equal("24", _box.Csv("out/differences.csv")[^1]["draws"]);

        double Of(string level, int method, string column) => ours[level].ElementAt(method).Number(column);

        double Saving(string level) => 1 - (Of(level, 1, "labor") / Of(level, 0, "labor"));
    }
}
