using System.Runtime.CompilerServices;
using Carryover.Core.Vectors;

namespace Carryover.Core.Simulation;

/// <summary>
/// The customers of some consecutive periods, for several independent replicates side by side, one in each lane.
/// A row holds every lane's next customer of one period, so that a vector instruction steps all lanes at once.
/// Times are whole milliseconds, which every instruction set computes alike.
/// </summary>
internal sealed class CustomerBatch
{
    /// <summary>As many 32-bit lanes as the widest vector has.</summary>
    public const int FullWidth = 16;

    /// <summary>The arrival time of a slot whose lane has no more customers in the period.</summary>
    public const int Nobody = -1;

    /// <summary>About six days; two such times still add up within 32 bits.</summary>
    public const int LongestTime = 1 << 29;

    // The first row of each period, and of the one after the last.
    private int[] _firstRow = new int[16];
    private int _periods;
    private int[] _arrival;
    private int[] _service;
    private int[]? _patience;
    private int _rows;
    private int _rowsBeforePeriod;

    public CustomerBatch(int firstPeriod, int width, bool hasPatience, int expectedRows)
    {
        FirstPeriod = firstPeriod;
        Width = width;
        int slots = Math.Max(1, expectedRows) * width;
        _arrival = GC.AllocateUninitializedArray<int>(slots);
        _service = GC.AllocateUninitializedArray<int>(slots);
        _patience = hasPatience ? GC.AllocateUninitializedArray<int>(slots) : null;
    }

    public int FirstPeriod { get; private set; }

    public int EndPeriod => FirstPeriod + _periods;

    /// <summary>Slots in a row.</summary>
    public int Width { get; }

    public int Slots => _rows * Width;

    /// <summary>Where the period that is being filled begins.</summary>
    public int FirstFreeSlot => _rowsBeforePeriod * Width;

    /// <summary>From the start of the customer's own period.</summary>
    public int[] Arrival => _arrival;

    public int[] Service => _service;

    /// <summary>The longest that each customer will wait; null where nobody hangs up.</summary>
    public int[]? Patience => _patience;

    public static int Milliseconds(double time) =>
        time < LongestTime ? double.ConvertToIntegerNative<int>(time + 0.5) : LongestTime;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int From, int To) RowsOf(int period) =>
        (_firstRow[period - FirstPeriod], _firstRow[period - FirstPeriod + 1]);

    /// <summary>
    /// Sets a lane's n-th customer of the period being filled. Each lane's customers come in order of arrival.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, int nth, int arrival, int service, int patience = LongestTime)
    {
        int row = _rowsBeforePeriod + nth;
        if (row == _rows)
        {
            AddRow();
        }

        int slot = (row * Width) + lane;
        (_arrival[slot], _service[slot]) = (arrival, service);
        _patience?[slot] = patience;
    }

    /// <summary>A vector of lanes has written so many rows of the period straight into the arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddWrittenRows<T, TVector>(int firstLane, int rows)
        where T : ILanes<TVector>
        where TVector : struct
    {
        int end = _rowsBeforePeriod + rows;

        // In rows that are new, all other lanes are empty until they are drawn.
        for (int lane = 0; lane < FullWidth; lane += T.Count)
        {
            for (int row = _rows; row < end && lane != firstLane; row++)
            {
                T.Store(T.All(Nobody), ref _arrival[(row * FullWidth) + lane]);
            }
        }

        _rows = Math.Max(_rows, end);
    }

    public void EndOfPeriod()
    {
        if (++_periods == _firstRow.Length)
        {
            Array.Resize(ref _firstRow, 2 * _periods);
        }

        _firstRow[_periods] = _rowsBeforePeriod = _rows;
    }

    public void Restart(int firstPeriod)
    {
        FirstPeriod = firstPeriod;
        _periods = _rows = _rowsBeforePeriod = 0;
    }

    public CustomerBatch Copy()
    {
        var copy = new CustomerBatch(FirstPeriod, Width, _patience is not null, _rows)
        {
            _firstRow = _firstRow[..(_periods + 1)],
            _periods = _periods,
            _rows = _rows,
            _rowsBeforePeriod = _rowsBeforePeriod,
        };
        _arrival.AsSpan(0, Slots).CopyTo(copy._arrival);
        _service.AsSpan(0, Slots).CopyTo(copy._service);
        _patience?.AsSpan(0, Slots).CopyTo(copy._patience);
        return copy;
    }

    public void Grow()
    {
        int slots = 2 * _arrival.Length;
        Array.Resize(ref _arrival, slots);
        Array.Resize(ref _service, slots);
        if (_patience is not null)
        {
            Array.Resize(ref _patience, slots);
        }
    }

    private void AddRow()
    {
        if (Slots == _arrival.Length)
        {
            Grow();
        }

        _arrival.AsSpan(Slots, Width).Fill(Nobody);
        _rows++;
    }
}
