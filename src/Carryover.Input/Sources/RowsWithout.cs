namespace Carryover.Input.Sources;

/// <summary>Another source's rows, as if some lines were not there and some cells were blank.</summary>
internal sealed class RowsWithout(RowSource rows, HashSet<int> lines, HashSet<(int Line, int Column)> cells) : RowSource
{
    public override int Count => rows.Count;

    public override string Format => rows.Format;

    public override bool PointIsDecimal => rows.PointIsDecimal;

    public override ReadOnlySpan<char> this[int column] => cells.Contains((Line, column)) ? [] : rows[column];

    public override bool Next()
    {
        while (rows.Next())
        {
            Line = rows.Line;
            if (!lines.Contains(Line))
            {
                return true;
            }
        }

        return false;
    }

    public override void Dispose() => rows.Dispose();
}
