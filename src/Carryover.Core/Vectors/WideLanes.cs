using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Carryover.Core.Vectors;

/// <summary>AVX-512, which <see cref="System.Numerics.Vector{T}"/> does not use by default.</summary>
internal readonly struct WideLanes : ILanes<Vector512<int>>
{
    public static int Count => Vector512<int>.Count;

    public static Vector512<int> All(int value) => Vector512.Create(value);

    public static Vector512<int> Load(ref int first) => Vector512.LoadUnsafe(ref first);

    public static void Store(Vector512<int> vector, ref int first) => vector.StoreUnsafe(ref first);

    public static Vector512<int> Add(Vector512<int> a, Vector512<int> b) => a + b;

    public static Vector512<int> Subtract(Vector512<int> a, Vector512<int> b) => a - b;

    public static Vector512<int> Min(Vector512<int> a, Vector512<int> b) => Vector512.Min(a, b);

    public static Vector512<int> Max(Vector512<int> a, Vector512<int> b) => Vector512.Max(a, b);

    public static Vector512<int> And(Vector512<int> a, Vector512<int> b) => a & b;

    public static Vector512<int> Or(Vector512<int> a, Vector512<int> b) => a | b;

    public static Vector512<int> Xor(Vector512<int> a, Vector512<int> b) => a ^ b;

    public static Vector512<int> ShiftLeft(Vector512<int> a, int bits) => a << bits;

    public static Vector512<int> ShiftRight(Vector512<int> a, int bits) => a >>> bits;

    public static Vector512<int> Less(Vector512<int> a, Vector512<int> b) => Vector512.LessThan(a, b);

    public static bool AnyLess(Vector512<int> a, Vector512<int> b) => Vector512.LessThanAny(a, b);

    public static Vector512<int> IfLess(
        Vector512<int> a,
        Vector512<int> b,
        Vector512<int> then,
        Vector512<int> otherwise
    ) => Vector512.ConditionalSelect(Vector512.LessThan(a, b), then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreWide(Vector512<int> high, Vector512<int> low, ref long first)
    {
        ((Vector512.WidenLower(high) << 16) + Vector512.WidenLower(low)).StoreUnsafe(ref first);
        ((Vector512.WidenUpper(high) << 16) + Vector512.WidenUpper(low)).StoreUnsafe(ref first, (nuint)Count / 2);
    }

    public static Vector512<int> ToFloats(Vector512<int> a) => Vector512.ConvertToSingle(a).As<float, int>();

    public static Vector512<int> FromFloats(Vector512<int> a) => Vector512.ConvertToInt32Native(a.As<int, float>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> AddFloats(Vector512<int> a, Vector512<int> b) =>
        (a.As<int, float>() + b.As<int, float>()).As<float, int>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> SubtractFloats(Vector512<int> a, Vector512<int> b) =>
        (a.As<int, float>() - b.As<int, float>()).As<float, int>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> MultiplyFloats(Vector512<int> a, Vector512<int> b) =>
        (a.As<int, float>() * b.As<int, float>()).As<float, int>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> DivideFloats(Vector512<int> a, Vector512<int> b) =>
        (a.As<int, float>() / b.As<int, float>()).As<float, int>();
}
