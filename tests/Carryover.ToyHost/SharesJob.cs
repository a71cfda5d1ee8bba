using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Jobs;
using Carryover.Output;

namespace Carryover.ToyHost;

/// <summary>
/// Squares some numbers, adds the squares up, and gives each its share of the sum. Files in a folder steer it: a unit
/// leaves a "started" file each time, waits while its "hold" file exists, and fails while its "fail" file does.
/// </summary>
internal sealed record SharesJob(int Count, string Folder) : IJob
{
    private const int Squares = 0;
    private const int Sum = 1;
    private const int Shares = 2;

    public static JobKind Kind { get; } = new("shares", ["numbers"], Prepare, Payload.Unpack<SharesJob>);

    string[] IJob.Warnings => [];

    Stages IJobWork.Stages => new(new Stage(Count), new Stage(1), new Stage(Count));

    public async Task<byte[]> WorkOut(IUnit unit)
    {
        await Obey($"{unit.Stage}-{unit.Index}", unit.Cancellation);
        if (unit.Stage == Sum)
        {
            var squares = await unit.EarlierResults.Of<Figure>(Squares).ToListAsync();
            return Payload.Pack(new Figure(squares.Sum(square => square.Result?.Value ?? 0)));
        }

        double square = Math.Pow(await unit.Input<double>(unit.Index), 2);
        if (unit.Stage == Squares)
        {
            return Payload.Pack(new Figure(square));
        }

        var sum = await unit.EarlierResults.Of<Figure>(Sum).SingleAsync();
        return Payload.Pack(new Figure(square / sum.Result!.Value));
    }

    public async Task Write(IStageResults results, OutputFolder folder, Summary summary)
    {
        var table = folder.Table("shares.csv", "share");
        await foreach (var share in results.Of<Figure>(Shares))
        {
            table.Number(share.Result?.Value, decimals: 4).EndRow();
        }
    }

    private static PreparedJob Prepare(JobRequest request)
    {
        var numbers = File.ReadLines(request.AtMostOne("numbers")!.Path).Select(double.Parse).ToList();
        return new(
            "numbers",
            Payload.Pack(new SharesJob(numbers.Count, request.Flags["folder"])),
            PreparedJob.Packed(numbers)
        );
    }

    private async Task Obey(string unit, CancellationToken cancellation)
    {
        await File.WriteAllTextAsync(Path.Combine(Folder, $"started-{unit}-{Guid.NewGuid():N}"), "", cancellation);
        while (File.Exists(Path.Combine(Folder, $"hold-{unit}")))
        {
            await Task.Delay(20, cancellation);
        }

        if (File.Exists(Path.Combine(Folder, $"fail-{unit}")))
        {
            throw new PlanningException("it was told to fail");
        }
    }

    private sealed record Figure(double Value);
}
