using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;
using Carryover.Tests.Support;
using Sylvan.Data.Csv;

namespace Carryover.Benchmarks;

/// <summary>Planning by money on real data, against plans for a target.</summary>
internal static class MoneyBenchmark
{
    private static readonly string[] Bank =
    [
        .. new[] { "02", "03", "04" }.Select(month => Repository.Shared($"data/bank-calls/1999-{month}.csv")),
    ];

    /// <summary>Waiting is priced at one, five and twenty times the wage.</summary>
    public static async Task TotalCost()
    {
        List<Outcome> byTarget = [];
        foreach (string target in new[] { "70/20", "80/20", "90/20" })
        {
            byTarget.Add(await Plan(("target", target)));
            Console.WriteLine(
                $"{target}: {byTarget[^1].ScheduledHours:N0} h, implies {byTarget[^1].ImpliedWaitingCost:0.0}"
            );
        }

        foreach (double waiting in new[] { 1, 5, 20 })
        {
            var own = await Plan(("method", "total-cost"), ("waiting_cost", $"{waiting}"));
            var others = byTarget.ConvertAll(other =>
                other.Cost + new CustomerCosts(waiting, Lost: 0).Of(other.Service)
            );
            Console.WriteLine(
                $"Waiting at {waiting}: {own.ScheduledHours:N0} h, "
                    + $"{own.Service.ServiceLevel.Value:P1} in time; "
                    + $"total {own.TotalCost():N1} against {string.Join(", ", others.Select(total => $"{total:N1}"))}"
            );
            Bound.AtMost("total cost over the best target's", own.TotalCost()!.Value / others.Min(), 1);
        }

        static async Task<Outcome> Plan(params (string, string)[] flags) =>
            (await SitePlanner.Plan(VerifiedBenchmark.Read(Bank, flags).Single(), new ThisThread(), default)).Outcomes[
                0
            ];
    }

    public static async Task Budget()
    {
        using var scratch = new Scratch();
        string[] plan =
        [
            "plan",
            Repository.Shared("data/airport-checkpoints/hourly.csv"),
            "--handle-time",
            "20s",
            "--target",
            "80/5m",
        ];
        var plainRun = await Measured.Run(scratch, Measured.Carryover, [.. plan, "--out", "plain"]);
        var plain = Totals("plain");
        var budgetRun = await Measured.Run(
            scratch,
            Measured.Carryover,
            [.. plan, "--budget", $"{plain.Hours:0.0}h", "--out", "budget"]
        );
        var budget = Totals("budget");

        Console.WriteLine($"One target: {plain.Hours:N0} h, {plain.InTime:N0} in time, {plainRun.Seconds:0} s");
        Console.WriteLine($"Budget: {budget.Hours:N0} h, {budget.InTime:N0} in time, {budgetRun.Seconds:0} s");
        Bound.AtLeast("customers in time, over one target's", budget.InTime / plain.InTime, 1);
        Bound.AtLeast("share of the budget used", budget.Hours / plain.Hours, 0.99);
        Bound.AtMost("share of the budget used", budget.Hours / plain.Hours, 1);
        Bound.AtMost(
            "sites that miss a floor",
            File.ReadLines(scratch.At("budget/warnings.csv")).Count(line => line.Contains("misses its floor")),
            0
        );
        Bound.AtMost("times as long as the plain plan", budgetRun.Seconds / plainRun.Seconds, 4);

        (double Hours, double InTime) Totals(string folder)
        {
            using var csv = CsvDataReader.Create(scratch.At($"{folder}/summary.csv"));
            (double Hours, double InTime) sums = default;
            while (csv.Read())
            {
                if (csv["planned"] is "true")
                {
                    sums.Hours += Number("scheduled_hours") + Number("overtime_hours");
                    sums.InTime += Number("arrivals") * Number("service_level");
                }
            }

            return sums;

            double Number(string column) => csv.GetDouble(csv.GetOrdinal(column));
        }
    }
}
