using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace SweepCluster.Numerics.Simulation.Lanes;

/// <summary>
/// A vector of 32-bit lanes: all that the kernel knows of the processor. Lanes are integers, except that the members named
/// for singles read or write their bits as floats. Every operation is exactly rounded, so every width gives the same bits.
/// </summary>
internal unsafe interface ILanes<T> : IShiftOperators<T, int, T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator ^(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T All(int value);

    static abstract T Load(int* source);

    static abstract void Store(T value, int* destination);

    static abstract T RotateLeft(T value, [ConstantExpected] byte count);

    static abstract T MinUnsigned(T left, T right);

    static abstract T MaxUnsigned(T left, T right);

    static abstract T IfLess(T left, T right, T then, T otherwise);

    /// <summary>−1 where it holds, and 0 elsewhere.</summary>
    static abstract T IsLess(T left, T right);

    /// <inheritdoc cref="IsLess"/>
    static abstract T IsEqual(T left, T right);

    /// <summary>A bit for each lane that is negative.</summary>
    static abstract uint Signs(T value);

    static abstract T ToSingle(T value);

    static abstract T SubtractSingles(T left, T right);

    /// <summary>Fused: one rounding, even on a processor that has to emulate it.</summary>
    static abstract T MultiplyAddSingles(T left, T right, T addend);

    /// <summary>Looks up among 16 entries without a gather. Any other index gives one of them.</summary>
    static abstract T LookUpAmong16(int* window, T index);

    /// <summary>The same among 64.</summary>
    static virtual T LookUpAmong64(int* window, T index) => T.LookUp(window, index & T.All(63));

    static abstract T LookUp(int* table, T index);

    /// <summary>Looks up entries of two numbers each. With the indices in memory, plain loads are quicker than gathers.</summary>
    static abstract T LookUpPairs(long* table, int* indices, out T second);
}
