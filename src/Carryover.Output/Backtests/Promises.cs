using Carryover.Planning.Backtests;

namespace Carryover.Output.Backtests;

/// <summary>Some days' mean stated chance of meeting the target, and the share of them that met it.</summary>
internal sealed record Promises(int Days, double Stated, double Kept)
{
    private const int Groups = 10;

    // The share of fewer days is too rough to show, so they join the next group.
    private const int FewestDaysInAGroup = 10;

    /// <summary>Null for results of earlier releases, which have no days.</summary>
    public static Promises? Of(IEnumerable<Delivery> weeks) => Of(DaysOf(weeks));

    /// <summary>By stated chance, in tenths.</summary>
    public static List<Promises> Grouped(IEnumerable<Delivery> weeks)
    {
        List<List<PromisedDay>> groups = [];
        var tenths = DaysOf(weeks).GroupBy(day => Math.Min(Groups - 1, (int)(day.Chance * Groups)));
        foreach (var tenth in tenths.OrderBy(tenth => tenth.Key))
        {
            if (groups.Count == 0 || groups[^1].Count >= FewestDaysInAGroup)
            {
                groups.Add([]);
            }

            groups[^1].AddRange(tenth);
        }

        if (groups is [.., var before, { Count: < FewestDaysInAGroup } last])
        {
            before.AddRange(last);
            groups.Remove(last);
        }

        return groups.ConvertAll(days => Of(days)!);
    }

    private static Promises? Of(List<PromisedDay> days) =>
        days.Count == 0
            ? null
            : new(days.Count, days.Average(day => day.Chance), days.Average(day => day.IsMet ? 1.0 : 0));

    private static List<PromisedDay> DaysOf(IEnumerable<Delivery> weeks) =>
        [
            .. from week in weeks
            from day in week.Days
            where day.Predicted.Chance is not null
            select new PromisedDay(day.Predicted.Chance!.Value, day.Meets(week.Predicted.Target)),
        ];

    private readonly record struct PromisedDay(double Chance, bool IsMet);
}
