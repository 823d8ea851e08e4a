using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SweepCluster.Numerics.Simulation.Lanes;

/// <summary>Eight lanes. It needs AVX2.</summary>
internal readonly unsafe struct Lanes256(Vector256<int> bits) : ILanes<Lanes256>
{
    public readonly Vector256<int> Bits = bits;

    public static int Count => Vector256<int>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left.Bits + right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left.Bits - right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left.Bits * right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator ^(Lanes256 left, Lanes256 right) => new(left.Bits ^ right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator &(Lanes256 left, Lanes256 right) => new(left.Bits & right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator |(Lanes256 left, Lanes256 right) => new(left.Bits | right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator <<(Lanes256 value, int count) => new(value.Bits << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator >>(Lanes256 value, int count) => new(value.Bits >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator >>>(Lanes256 value, int count) => new(value.Bits >>> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 All(int value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Load(int* source) => new(Vector256.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes256 value, int* destination) => value.Bits.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 RotateLeft(Lanes256 value, [ConstantExpected] byte count) =>
        (value << count) | (value >>> (32 - count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MinUnsigned(Lanes256 left, Lanes256 right) =>
        new(Vector256.Min(left.Bits.AsUInt32(), right.Bits.AsUInt32()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MaxUnsigned(Lanes256 left, Lanes256 right) =>
        new(Vector256.Max(left.Bits.AsUInt32(), right.Bits.AsUInt32()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 IfLess(Lanes256 left, Lanes256 right, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(left.Bits, right.Bits), then.Bits, otherwise.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 IsLess(Lanes256 left, Lanes256 right) => new(Vector256.LessThan(left.Bits, right.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 IsEqual(Lanes256 left, Lanes256 right) => new(Vector256.Equals(left.Bits, right.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Signs(Lanes256 value) => value.Bits.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 ToSingle(Lanes256 value) => new(Vector256.ConvertToSingle(value.Bits).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 SubtractSingles(Lanes256 left, Lanes256 right) =>
        new((left.Bits.AsSingle() - right.Bits.AsSingle()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MultiplyAddSingles(Lanes256 left, Lanes256 right, Lanes256 addend) =>
        new(Vector256.FusedMultiplyAdd(left.Bits.AsSingle(), right.Bits.AsSingle(), addend.Bits.AsSingle()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 LookUpAmong16(int* window, Lanes256 index)
    {
        // A permutation reads the index's low three bits; the next chooses between two of them, as a blend's sign bit.
        var isHigh = (index.Bits << 28).AsSingle();
        return new(Avx.BlendVariable(Permute(window, index), Permute(window + 8, index), isHigh).AsInt32());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 LookUp(int* table, Lanes256 index) => new(Avx2.GatherVector256(table, index.Bits, 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 LookUpPairs(long* table, int* indices, out Lanes256 second)
    {
        // A shuffle stays within each half of a vector, hence the order.
        var left = Avx.Blend(Alternate(table, indices), Alternate(table, indices + 4), 0b11110000);
        var right = Avx.Blend(Alternate(table, indices + 2), Alternate(table, indices + 6), 0b11110000);
        second = new(Avx.Shuffle(left, right, 0b11_01_11_01).AsInt32());
        return new(Avx.Shuffle(left, right, 0b10_00_10_00).AsInt32());
    }

    // The entries of two indices, and the same again.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Alternate(long* table, int* indices)
    {
        var first = Avx.BroadcastScalarToVector256((double*)table + (uint)indices[0]);
        var second = Avx.BroadcastScalarToVector256((double*)table + (uint)indices[1]);
        return Avx.Blend(first, second, 0b1010).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Permute(int* eight, Lanes256 index) =>
        Avx2.PermuteVar8x32(Vector256.Load(eight), index.Bits).AsSingle();
}
