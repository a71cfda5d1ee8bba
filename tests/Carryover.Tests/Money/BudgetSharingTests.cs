using Carryover.Core;
using Carryover.Core.Simulation;
using Carryover.Planning.Budgets;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Money;

public sealed class BudgetSharingTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void Shares_fit_and_are_as_good_as_the_best_of_every_split()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            int sites = seed % 20 == 0 ? 11 : random.Next(1, 6);
            CurvePoint[][] curves = [.. Enumerable.Range(0, sites).Select(_ => Curve(random, sites > 5 ? 3 : 6))];
            double hours = double.Lerp(
                curves.Sum(curve => Hours(curve[0])),
                curves.Sum(curve => Hours(curve[^1])),
                1.1 * random.NextDouble()
            );
            double[] shares = new BudgetSharing(curves, new(hours, IsHours: true)).Shares();

            Assert.True(shares.Sum() <= hours + 1e-9);
            double served = curves
                .Zip(shares, (curve, share) => curve.Last(point => Hours(point) <= share + 1e-9).InTime)
                .Sum();
            Assert.InRange(served / Best(curves, hours), sites > 5 ? 0.99 : 1 - 1e-12, 1 + 1e-12);
        }

        static double Best(CurvePoint[][] curves, double hours) =>
            curves.Length == 0
                ? 0
                : curves[0]
                    .Where(point => Hours(point) <= hours)
                    .Select(point => point.InTime + Best(curves[1..], hours - Hours(point)))
                    .DefaultIfEmpty(double.NegativeInfinity)
                    .Max();
    }

    [Fact]
    public void Like_sites_share_about_evenly_though_their_even_points_just_miss_the_budget()
    {
        CurvePoint[] curve = [Point(98, 79), Point(102, 83), Point(110.5, 89), Point(120, 94)];
        double[] shares = BudgetSharing.WithHalfSteps([curve, curve], new(220, IsHours: true)).Shares();
        Assert.All(shares, share => Assert.InRange(share, 106, 114));

        static CurvePoint Point(double hours, double inTime) => new(new(hours, hours), default, 100, inTime, null);
    }

    [Fact]
    public void A_budget_below_the_least_is_refused_with_a_least_that_is_enough()
    {
        CurvePoint[][] curves =
        [
            [new(new(40, 400), new(2, 20), 100, 70, null)],
            [],
            [new(new(8, 80), default, 9, 8, null)],
        ];

        Assert.Contains(
            "below the least possible, 51 hours",
            Assert.Throws<PlanningException>(new BudgetSharing(curves, new(50, true)).Shares).Message
        );
        Assert.Equal([42.2, 0, 8], new BudgetSharing(curves, new(51, true)).Shares());
    }

    [Fact]
    public async Task Two_sites_serve_within_a_percent_of_planning_them_for_every_split()
    {
        const string Settings = "days: 1\ndefaults: {period_floor: 30%, replicates: 512}";
        SiteTask[] sites =
        [
            _box.Site(Made.Counts(time => 4 * Made.OfficeHours(time), handleSeconds: 90), Settings),
            _box.Site(Made.Counts(Made.OfficeHours, handleSeconds: 420, sites: "York"), Settings),
        ];
        var budget = new Budget(140, IsHours: true);
        var curves = await Task.WhenAll(
            sites.Select(site => BudgetStages.Curve(site, budget, new ThisThread(), default))
        );
        double[] least = [.. curves.Select(curve => budget.RoomFor(curve.Steps[0].Point))];
        double[] shares = BudgetSharing.WithHalfSteps([.. curves.Select(curve => curve.Points())], budget).Shares();

        List<double> splits = [];
        for (double first = least[0]; first <= budget.Amount - least[1]; first += 2)
        {
            splits.Add(await Served(0, first) + await Served(1, budget.Amount - first));
        }

        Assert.True(splits.Min() < 0.97 * splits.Max(), "the split has to matter");
        Assert.InRange((await Served(0, shares[0]) + await Served(1, shares[1])) / splits.Max(), 0.99, 1.01);

        async Task<double> Served(int site, double hours)
        {
            var shared = await BudgetStages.Plan(
                sites[site],
                curves[site],
                budget with
                {
                    Amount = hours,
                },
                new ThisThread(),
                default
            );
            var own = shared.Plan.Outcomes[0];
            Assert.True(budget.UseOf(own) <= hours);
            return own.Service.Arrivals * own.Service.ServiceLevel.Value;
        }
    }

    private static double Hours(CurvePoint point) => point.Scheduled.PaidHours;

    /// <summary>Rising, but not always by less and less.</summary>
    private static CurvePoint[] Curve(Random random, int points)
    {
        List<CurvePoint> curve = [new(new(random.Next(20, 200), 0), default, 2000, random.Next(500, 1000), null)];
        while (curve.Count < points)
        {
            curve.Add(
                curve[^1] with
                {
                    Scheduled = new(Hours(curve[^1]) + random.Next(4, 20), 0),
                    InTime = curve[^1].InTime + random.Next(1, 100),
                }
            );
        }

        return [.. curve];
    }
}
