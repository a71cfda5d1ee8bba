using Carryover.Core;
using Carryover.Core.Requirements;
using Carryover.Core.Text;
using Carryover.Input.Settings;

namespace Carryover.Input.Tables;

/// <summary>One site's requirements.</summary>
/// <param name="Site">Its periods.</param>
/// <param name="OnDuty">The people to schedule for customers.</param>
/// <param name="Shrinkage">As set, or else as the file shows.</param>
/// <param name="Warnings">Where its columns disagree.</param>
internal sealed record SiteRequirements(SitePeriods Site, int[] OnDuty, double Shrinkage, List<string> Warnings);

/// <summary>
/// Reads a requirements.csv, in which a user may have edited one of its two columns and not the other.
/// </summary>
internal static class RequirementsFile
{
    private const double MostShrinkage = 0.95;

    private static readonly PeriodColumn[] Columns =
    [
        new("required", Limits.Staff, IsWhole: true),
        new("required_with_shrinkage", Limits.OnDuty, IsRequired: false, IsWhole: true),
        new("formula_required", Limits.Staff, IsRequired: false),
    ];

    public static List<SiteRequirements> Read(InputFile file, PlanSettings settings) =>
        PeriodFile.Read(file, settings, Columns).ConvertAll(site => Of(site, settings.For(site.Name).Rules.Shrinkage));

    private static SiteRequirements Of(SitePeriods site, double shrinkageSet)
    {
        var rows = Enumerable.Range(0, site.Open.Length).Select(period => Row.In(site, period)).ToList();
        double shrinkage = shrinkageSet > 0 ? shrinkageSet : ShrinkageShown(rows);
        List<string> warnings = [];
        if (shrinkage != shrinkageSet)
        {
            warnings.Add(
                $"required and required_with_shrinkage differ by a shrinkage of {shrinkage * 100:0.#}%, which is used"
            );
        }

        int[] onDuty = [.. rows.Select(row => row.OnDuty(shrinkage))];
        if (
            rows.Index().Where(row => !row.Item.Agrees(shrinkage)).ToList()
            is [var (period, first), ..]
                and var disagreeing
        )
        {
            warnings.Add(
                $"required and required_with_shrinkage disagree in {Words.Count(disagreeing.Count, "row")}, the "
                    + $"first at {site.Timeline.StartOf(period):yyyy-MM-dd HH:mm} ({first.Required} and "
                    + $"{first.WithShrinkage}, at a shrinkage of {shrinkage * 100:0.#}%); "
                    + "the larger need is used, so to lower one edit both, or empty required_with_shrinkage"
            );
        }

        return new(site, onDuty, shrinkage, warnings);
    }

    /// <summary>The shrinkage that most rows agree with, so that a few edited ones do not change it for all.</summary>
    private static double ShrinkageShown(List<Row> rows)
    {
        var alike = rows.Where(row => row.Required > 0 && row.WithShrinkage >= row.Required)
            .CountBy(row => row)
            .ToList();
        var shown = alike.Select(row =>
            Math.Min(MostShrinkage, 1 - ((double)row.Key.Required / row.Key.WithShrinkage!.Value))
        );
        return shown
            .Append(0)
            .Distinct()
            .Order()
            .MaxBy(shrinkage => alike.Sum(row => row.Key.Agrees(shrinkage) ? row.Value : 0));
    }

    /// <summary>
    /// A formula rounds the people to schedule up. A verified plan rounds those serving to the nearest.
    /// </summary>
    private readonly record struct Row(int Required, int? WithShrinkage, bool IsVerified)
    {
        public static Row In(SitePeriods site, int period)
        {
            int? People(int column) =>
                double.IsNaN(site.Columns[column][period]) ? null : (int)site.Columns[column][period];
            return new(People(0) ?? 0, People(1), IsVerified: People(2) is not null);
        }

        public bool Agrees(double shrinkage) =>
            WithShrinkage is not { } given
            || (
                IsVerified
                    ? Shrinkage.Serving(given, shrinkage) == Required
                    : Shrinkage.Scheduled(Required, shrinkage) == given
            );

        public int OnDuty(double shrinkage)
        {
            int forRequired = IsVerified
                ? Shrinkage.OnDutyFor(Required, shrinkage)
                : Shrinkage.Scheduled(Required, shrinkage);
            return Math.Max(WithShrinkage ?? 0, forRequired);
        }
    }
}
