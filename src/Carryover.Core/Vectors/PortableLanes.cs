using System.Numerics;
using System.Runtime.CompilerServices;

namespace Carryover.Core.Vectors;

/// <summary>AVX2, NEON or whatever else the machine has.</summary>
internal readonly struct PortableLanes : ILanes<Vector<int>>
{
    public static int Count => Vector<int>.Count;

    public static Vector<int> All(int value) => Vector.Create(value);

    public static Vector<int> Load(ref int first) => Vector.LoadUnsafe(ref first);

    public static void Store(Vector<int> vector, ref int first) => vector.StoreUnsafe(ref first);

    public static Vector<int> Add(Vector<int> a, Vector<int> b) => a + b;

    public static Vector<int> Subtract(Vector<int> a, Vector<int> b) => a - b;

    public static Vector<int> Min(Vector<int> a, Vector<int> b) => Vector.Min(a, b);

    public static Vector<int> Max(Vector<int> a, Vector<int> b) => Vector.Max(a, b);

    public static Vector<int> And(Vector<int> a, Vector<int> b) => a & b;

    public static Vector<int> Or(Vector<int> a, Vector<int> b) => a | b;

    public static Vector<int> Xor(Vector<int> a, Vector<int> b) => a ^ b;

    public static Vector<int> ShiftLeft(Vector<int> a, int bits) => a << bits;

    public static Vector<int> ShiftRight(Vector<int> a, int bits) => a >>> bits;

    public static Vector<int> Less(Vector<int> a, Vector<int> b) => Vector.LessThan(a, b);

    public static bool AnyLess(Vector<int> a, Vector<int> b) => Vector.LessThanAny(a, b);

    public static Vector<int> IfLess(Vector<int> a, Vector<int> b, Vector<int> then, Vector<int> otherwise) =>
        Vector.ConditionalSelect(Vector.LessThan(a, b), then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreWide(Vector<int> high, Vector<int> low, ref long first)
    {
        ((Vector.WidenLower(high) << 16) + Vector.WidenLower(low)).StoreUnsafe(ref first);
        ((Vector.WidenUpper(high) << 16) + Vector.WidenUpper(low)).StoreUnsafe(ref first, (nuint)Count / 2);
    }

    public static Vector<int> ToFloats(Vector<int> a) => Vector.ConvertToSingle(a).As<float, int>();

    public static Vector<int> FromFloats(Vector<int> a) => Vector.ConvertToInt32Native(a.As<int, float>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> AddFloats(Vector<int> a, Vector<int> b) =>
        (a.As<int, float>() + b.As<int, float>()).As<float, int>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> SubtractFloats(Vector<int> a, Vector<int> b) =>
        (a.As<int, float>() - b.As<int, float>()).As<float, int>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> MultiplyFloats(Vector<int> a, Vector<int> b) =>
        (a.As<int, float>() * b.As<int, float>()).As<float, int>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> DivideFloats(Vector<int> a, Vector<int> b) =>
        (a.As<int, float>() / b.As<int, float>()).As<float, int>();
}
