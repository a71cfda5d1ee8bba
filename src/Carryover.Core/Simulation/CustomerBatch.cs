using System.Runtime.CompilerServices;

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

    private readonly List<int> _firstRow = [0];
    private int[] _arrival,
        _service;
    private int[]? _patience;
    private int _rows,
        _rowsBeforePeriod;

    public CustomerBatch(int firstPeriod, int width, bool hasPatience, int expectedRows)
    {
        (FirstPeriod, Width) = (firstPeriod, width);
        int slots = Math.Max(1, expectedRows) * width;
        (_arrival, _service) = (GC.AllocateUninitializedArray<int>(slots), GC.AllocateUninitializedArray<int>(slots));
        _patience = hasPatience ? GC.AllocateUninitializedArray<int>(slots) : null;
    }

    public int FirstPeriod { get; }

    public int EndPeriod => FirstPeriod + _firstRow.Count - 1;

    /// <summary>Slots in a row.</summary>
    public int Width { get; }

    public int Slots => _rows * Width;

    /// <summary>From the start of the customer's own period.</summary>
    public int[] Arrival => _arrival;

    public int[] Service => _service;

    /// <summary>The longest that each customer will wait; null where nobody hangs up.</summary>
    public int[]? Patience => _patience;

    public static int Milliseconds(double time) =>
        time < LongestTime ? double.ConvertToIntegerNative<int>(time + 0.5) : LongestTime;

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

    public void EndOfPeriod() => _firstRow.Add(_rowsBeforePeriod = _rows);

    private void AddRow()
    {
        if (Slots == _arrival.Length)
        {
            Array.Resize(ref _arrival, Slots * 2);
            Array.Resize(ref _service, Slots * 2);
            if (_patience is not null)
            {
                Array.Resize(ref _patience, Slots * 2);
            }
        }

        _arrival.AsSpan(Slots, Width).Fill(Nobody);
        _rows++;
    }
}
