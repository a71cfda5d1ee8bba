namespace Carryover.Core.Vectors;

/// <summary>
/// The vector operations that the simulator needs, so that it is written once for every width. A comparison gives -1
/// in the lanes where it holds, else 0.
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

    static abstract TVector Or(TVector a, TVector b);

    static abstract TVector Xor(TVector a, TVector b);

    static abstract TVector ShiftLeft(TVector a, int bits);

    /// <summary>Zeros come in.</summary>
    static abstract TVector ShiftRight(TVector a, int bits);

    static abstract TVector Less(TVector a, TVector b);

    static abstract bool AnyLess(TVector a, TVector b);

    static abstract TVector IfLess(TVector a, TVector b, TVector then, TVector otherwise);

    /// <summary>Joins sums of high and of low 16 bits.</summary>
    static abstract void StoreWide(TVector high, TVector low, ref long first);

    /// <summary>From here on, a float is held as its bits.</summary>
    static abstract TVector ToFloats(TVector a);

    /// <summary>Cuts off the fraction of a number that fits.</summary>
    static abstract TVector FromFloats(TVector a);

    static abstract TVector AddFloats(TVector a, TVector b);

    static abstract TVector SubtractFloats(TVector a, TVector b);

    static abstract TVector MultiplyFloats(TVector a, TVector b);

    static abstract TVector DivideFloats(TVector a, TVector b);
}
