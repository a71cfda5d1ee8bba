namespace Carryover.Tests.Stores;

/// <summary>
/// Each store here was written by a release, and is never written again: it holds a finished job of every kind, and an
/// interrupted plan.
/// </summary>
public sealed class ReleasedStoreTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("format-1")]
    public async Task A_released_store_opens_whole(string format)
    {
        Directory.CreateDirectory(_box.At("home"));
        File.Copy(Repository.At($"tests/Carryover.Tests/Stores/{format}.db"), _box.At("home/carryover.db"));
        string[] ids =
        [
            .. System
                .Text.RegularExpressions.Regex.Matches(
                    (await _box.Ok("jobs", "list")).Output,
                    "[0-9]{8}-[0-9]{6}-[0-9a-f]+"
                )
                .Select(id => id.Value)
                .Order(),
        ];
        Assert.Equal(5, ids.Length);
        await Task.WhenAll(
            ids.Select((id, index) => _box.Ok("jobs", index < 4 ? "fetch" : "resume", id, "--out", $"{index}"))
        );

        // A row of each finished job, as the release wrote it. Later ones may add columns at the right.
        foreach (
            string[] expected in File.ReadLines(Repository.At($"tests/Carryover.Tests/Stores/{format}.txt"))
                .Select(line => line.Split(' ', 2))
        )
        {
            Assert.Contains(File.ReadLines(_box.At(expected[0])), line =>
                $"{line},".StartsWith($"{expected[1]},", StringComparison.Ordinal)
            );
        }

        // The interrupted plan is the first one again, so its stored settings must still give the same hours and
        // breaks.
        Assert.Equal(
            _box.Csv("0/staffing.csv").Select(row => row["start"]),
            _box.Csv("4/staffing.csv").Select(row => row["start"])
        );
        Assert.Equal(
            _box.Csv("0/summary.csv").Select(row => (row["method"], row["target"])),
            _box.Csv("4/summary.csv").Select(row => (row["method"], row["target"]))
        );
        Assert.All(_box.Csv("4/shifts.csv"), row => Assert.Equal(("long", 11), (row["shift"], row["breaks"].Length)));
    }
}
