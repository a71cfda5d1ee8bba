using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Carryover.Core.Simulation;

/// <summary>
/// The vector operations that the kernel needs. A comparison gives -1 in the lanes where it holds, else 0.
/// </summary>
internal interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector All(int value);

    static abstract TVector Load(ref int first);

    static abstract void Store(TVector vector, ref int first);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Min(TVector a, TVector b);

    static abstract TVector Max(TVector a, TVector b);

    static abstract TVector And(TVector a, TVector b);

    static abstract TVector HighHalf(TVector a);

    static abstract TVector TimesHighUnit(TVector a);

    /// <summary>Joins sums of high and of low 16 bits.</summary>
    static abstract void StoreWide(TVector high, TVector low, ref long first);

    static abstract TVector Less(TVector a, TVector b);

    static abstract bool AnyLess(TVector a, TVector b);

    static abstract TVector IfLess(TVector a, TVector b, TVector then, TVector otherwise);
}

/// <summary>AVX-512, which <see cref="Vector{T}"/> does not use by default.</summary>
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

    public static Vector512<int> HighHalf(Vector512<int> a) => a >>> 16;

    public static Vector512<int> TimesHighUnit(Vector512<int> a) => a << 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreWide(Vector512<int> high, Vector512<int> low, ref long first)
    {
        ((Vector512.WidenLower(high) << 16) + Vector512.WidenLower(low)).StoreUnsafe(ref first);
        ((Vector512.WidenUpper(high) << 16) + Vector512.WidenUpper(low)).StoreUnsafe(ref first, (nuint)Count / 2);
    }

    public static Vector512<int> Less(Vector512<int> a, Vector512<int> b) => Vector512.LessThan(a, b);

    public static bool AnyLess(Vector512<int> a, Vector512<int> b) => Vector512.LessThanAny(a, b);

    public static Vector512<int> IfLess(
        Vector512<int> a,
        Vector512<int> b,
        Vector512<int> then,
        Vector512<int> otherwise
    ) => Vector512.ConditionalSelect(Vector512.LessThan(a, b), then, otherwise);
}

/// <summary>AVX2, NEON or whatever else the machine has.</summary>
internal readonly struct PortableLanes : ILanes<Vector<int>>
{
    public static int Count => Vector<int>.Count;

    public static Vector<int> All(int value) => new(value);

    public static Vector<int> Load(ref int first) => Vector.LoadUnsafe(ref first);

    public static void Store(Vector<int> vector, ref int first) => vector.StoreUnsafe(ref first);

    public static Vector<int> Add(Vector<int> a, Vector<int> b) => a + b;

    public static Vector<int> Subtract(Vector<int> a, Vector<int> b) => a - b;

    public static Vector<int> Min(Vector<int> a, Vector<int> b) => Vector.Min(a, b);

    public static Vector<int> Max(Vector<int> a, Vector<int> b) => Vector.Max(a, b);

    public static Vector<int> And(Vector<int> a, Vector<int> b) => a & b;

    public static Vector<int> HighHalf(Vector<int> a) => a >>> 16;

    public static Vector<int> TimesHighUnit(Vector<int> a) => a << 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreWide(Vector<int> high, Vector<int> low, ref long first)
    {
        ((Vector.WidenLower(high) << 16) + Vector.WidenLower(low)).StoreUnsafe(ref first);
        ((Vector.WidenUpper(high) << 16) + Vector.WidenUpper(low)).StoreUnsafe(ref first, (nuint)Count / 2);
    }

    public static Vector<int> Less(Vector<int> a, Vector<int> b) => Vector.LessThan(a, b);

    public static bool AnyLess(Vector<int> a, Vector<int> b) => Vector.LessThanAny(a, b);

    public static Vector<int> IfLess(Vector<int> a, Vector<int> b, Vector<int> then, Vector<int> otherwise) =>
        Vector.ConditionalSelect(Vector.LessThan(a, b), then, otherwise);
}
