using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Carryover.Core.Vectors;

/// <summary>
/// A vector of floats. It offers only arithmetic that IEEE 754 defines to the last bit, so a lane gives the same in a
/// vector of any width, on any instruction set.
/// </summary>
internal readonly struct Floats<T, TVector>(TVector bits)
    where T : ILanes<TVector>
    where TVector : struct
{
    private const float LogOfTwo = 0.693147181f;
    private const int FractionBits = 23;
    private const int ExponentOfOne = 127;
    private const int BitsOfOne = ExponentOfOne << FractionBits;
    private const int BitsOfRootOfHalf = 0x3F3504F3;

    /// <summary>Numbers that are not below zero have the order of their bits.</summary>
    public readonly TVector Bits = bits;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Floats<T, TVector>(float value) =>
        new(T.All(BitConverter.SingleToInt32Bits(value)));

    [MethodImpl(AggressiveInlining)]
    public static Floats<T, TVector> operator +(Floats<T, TVector> a, Floats<T, TVector> b) =>
        new(T.AddFloats(a.Bits, b.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Floats<T, TVector> operator -(Floats<T, TVector> a, Floats<T, TVector> b) =>
        new(T.SubtractFloats(a.Bits, b.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Floats<T, TVector> operator *(Floats<T, TVector> a, Floats<T, TVector> b) =>
        new(T.MultiplyFloats(a.Bits, b.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Floats<T, TVector> operator /(Floats<T, TVector> a, Floats<T, TVector> b) =>
        new(T.DivideFloats(a.Bits, b.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Floats<T, TVector> Of(TVector whole) => new(T.ToFloats(whole));

    public static Floats<T, TVector> Load(Span<float> values) =>
        new(T.Load(ref Unsafe.As<float, int>(ref values[..T.Count][0])));

    /// <summary>Each lane's entry of a table.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Floats<T, TVector> In(float[] table, TVector places)
    {
        ref int first = ref Unsafe.As<TVector, int>(ref places);
        for (int lane = 0; lane < T.Count; lane++)
        {
            ref int place = ref Unsafe.Add(ref first, lane);
            place = BitConverter.SingleToInt32Bits(table[place]);
        }

        return new(places);
    }

    /// <summary>Whatever its sign: rounded, and at most the limit, also where the number is endless or none.</summary>
    [MethodImpl(AggressiveInlining)]
    public TVector Whole(int limit)
    {
        TVector size = T.And((this + 0.5f).Bits, T.All(int.MaxValue));
        return T.FromFloats(T.Min(size, T.All(BitConverter.SingleToInt32Bits(limit))));
    }

    /// <summary>
    /// The natural logarithm of a power of two over this positive number, by the series of artanh. It is exact to a
    /// few units of the last place.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Floats<T, TVector> LogOfPowerOverThis(int powerOfTwo)
    {
        TVector shifted = T.Add(Bits, T.All(BitsOfOne - BitsOfRootOfHalf));
        TVector exponent = T.Subtract(T.All(powerOfTwo + ExponentOfOne), T.ShiftRight(shifted, FractionBits));
        Floats<T, TVector> nearOne = new(
            T.Add(T.And(shifted, T.All((1 << FractionBits) - 1)), T.All(BitsOfRootOfHalf))
        );
        var x = (1f - nearOne) / (1f + nearOne);
        var square = x * x;
        var lowTerms = (square * (2f / 3)) + 2f;
        var highTerms = (square * (2f / 7)) + (2f / 5);
        return (Of(exponent) * LogOfTwo) + (x * (lowTerms + (square * square * highTerms)));
    }
}
