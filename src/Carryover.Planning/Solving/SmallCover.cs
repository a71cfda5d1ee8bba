using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Carryover.Planning.Solving;

/// <summary>
/// The cheapest fractions of some sets that cover each element as often as it needs, by the simplex method on the dual.
/// For a day's few dozen shifts, GLOP takes longer to set up than this takes to solve.
/// </summary>
internal sealed class SmallCover : IDisposable
{
    /// <summary>Of sets times elements. Every step goes through all of them.</summary>
    public const int MostCells = 20_000;

    private const double Tiny = 1e-9;

    // Far more than it takes, unless ties send it round in circles.
    private const int MostStepsForEachSet = 10;

    private readonly int _sets;
    private readonly int _elements;
    private readonly int _width;

    // A row for each set and then the needs; a column for each element and then the costs.
    private readonly double[] _table;

    public SmallCover(double[] costs, int[] needs)
    {
        _sets = costs.Length;
        _elements = needs.Length;
        _width = ((_elements / Vector<double>.Count) + 1) * Vector<double>.Count;
        _table = ArrayPool<double>.Shared.Rent((_sets + 1) * _width);
        Array.Clear(_table, 0, (_sets + 1) * _width);
        for (int set = 0; set < _sets; set++)
        {
            Row(set)[_elements] = costs[set];
        }

        for (int element = 0; element < _elements; element++)
        {
            Row(_sets)[element] = -needs[element];
        }
    }

    /// <summary>Puts a run of elements into a set, or takes it out again.</summary>
    public void Mark(int set, int from, int to, bool isIn)
    {
        from = Math.Clamp(from, 0, _elements);
        Row(set)[from..Math.Clamp(to, from, _elements)].Fill(isIn ? 1 : 0);
    }

    /// <summary>How much of each set; null if there is no cover, or none was found. It can be called once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]? Solve()
    {
        // Each step trades a row's variable for a column's. Sets are numbered from 0, and an element is -1.
        int[] ofRow = [.. Enumerable.Range(0, _sets)];
        int[] ofColumn = [.. Enumerable.Repeat(-1, _elements)];
        for (int step = 0; step < MostStepsForEachSet * _sets; step++)
        {
            int column = FurthestBelowZero();
            if (column < 0)
            {
                return Amounts(ofColumn);
            }

            int row = TightestRow(column);
            if (row < 0)
            {
                return null;
            }

            Pivot(row, column);
            (ofRow[row], ofColumn[column]) = (ofColumn[column], ofRow[row]);
        }

        return null;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_table);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int row) => _table.AsSpan(row * _width, _width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FurthestBelowZero()
    {
        var last = Row(_sets)[.._elements];
        int furthest = -1;
        double least = 0;
        for (int column = 0; column < last.Length; column++)
        {
            if (last[column] < least - Tiny)
            {
                least = last[column];
                furthest = column;
            }
        }

        return furthest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TightestRow(int column)
    {
        int tightest = -1;
        double least = double.PositiveInfinity;
        for (int row = 0; row < _sets; row++)
        {
            double factor = _table[(row * _width) + column];
            if (factor > Tiny && _table[(row * _width) + _elements] / factor is var room && room < least - Tiny)
            {
                least = room;
                tightest = row;
            }
        }

        return tightest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pivot(int pivotRow, int column)
    {
        var pivot = Row(pivotRow);
        double scale = 1 / pivot[column];
        pivot[column] = 1;
        foreach (ref double cell in pivot)
        {
            cell *= scale;
        }

        for (int index = 0; index <= _sets; index++)
        {
            var row = Row(index);
            double factor = row[column];
            if (index == pivotRow || factor == 0)
            {
                continue;
            }

            row[column] = 0;
            for (int first = 0; first < row.Length; first += Vector<double>.Count)
            {
                var cells = Vector.LoadUnsafe(ref row[first]) - (Vector.LoadUnsafe(ref pivot[first]) * factor);
                cells.StoreUnsafe(ref row[first]);
            }
        }
    }

    private double[] Amounts(int[] ofColumn)
    {
        var amounts = new double[_sets];
        foreach (var (column, set) in ofColumn.Index())
        {
            if (set >= 0)
            {
                amounts[set] = Row(_sets)[column];
            }
        }

        return amounts;
    }
}
