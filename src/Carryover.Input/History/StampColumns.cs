using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>Where a table keeps its rows' times; -1 for what it has no column for.</summary>
/// <param name="Date">It may hold the time too. Of a date in parts, this is the day.</param>
/// <param name="Time">A separate time of day, or the hour.</param>
/// <param name="Minute">Beside a column of hours.</param>
/// <param name="Parts">Null unless the date takes several columns.</param>
internal sealed record StampColumns(int Date, int Time = -1, int Minute = -1, DateInParts? Parts = null)
{
    public int[] All => [.. (Parts?.Columns ?? [Date]).Append(Time).Append(Minute).Where(column => column >= 0)];

    public StampReader Reader(Table table, ReadOptions options) =>
        new(table, Date, Time, options) { MinuteColumn = Minute, Parts = Parts };
}
