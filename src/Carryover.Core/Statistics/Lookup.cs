using System.Runtime.Intrinsics;
using System.Runtime.CompilerServices;

namespace Carryover.Core.Statistics;

internal static class Lookup
{
    /// <summary>Each lane's entry of a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> In(float[] table, Vector512<uint> places)
    {
        ref uint first = ref Unsafe.As<Vector512<uint>, uint>(ref places);
        for (int lane = 0; lane < Vector512<uint>.Count; lane++)
        {
            ref uint place = ref Unsafe.Add(ref first, lane);
            place = BitConverter.SingleToUInt32Bits(table[place]);
        }

        return Vector512.AsSingle(places);
    }
}
