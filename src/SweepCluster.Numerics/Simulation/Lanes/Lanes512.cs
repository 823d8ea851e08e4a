using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SweepCluster.Numerics.Simulation.Lanes;

/// <summary>Sixteen lanes, for AVX-512. With AVX2 alone it is slow but right, so that it can be tested there.</summary>
internal readonly unsafe struct Lanes512(Vector512<int> bits) : ILanes<Lanes512>
{
    public readonly Vector512<int> Bits = bits;

    public static int Count => Vector512<int>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.Bits + right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.Bits - right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.Bits * right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator ^(Lanes512 left, Lanes512 right) => new(left.Bits ^ right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator &(Lanes512 left, Lanes512 right) => new(left.Bits & right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator |(Lanes512 left, Lanes512 right) => new(left.Bits | right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator <<(Lanes512 value, int count) => new(value.Bits << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator >>(Lanes512 value, int count) => new(value.Bits >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator >>>(Lanes512 value, int count) => new(value.Bits >>> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 All(int value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load(int* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes512 value, int* destination) => value.Bits.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 RotateLeft(Lanes512 value, [ConstantExpected] byte count) =>
        Avx512F.IsSupported ? new(Avx512F.RotateLeft(value.Bits, count)) : (value << count) | (value >>> (32 - count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MinUnsigned(Lanes512 left, Lanes512 right) =>
        new(Vector512.Min(left.Bits.AsUInt32(), right.Bits.AsUInt32()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MaxUnsigned(Lanes512 left, Lanes512 right) =>
        new(Vector512.Max(left.Bits.AsUInt32(), right.Bits.AsUInt32()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfLess(Lanes512 left, Lanes512 right, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(left.Bits, right.Bits), then.Bits, otherwise.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IsLess(Lanes512 left, Lanes512 right) => new(Vector512.LessThan(left.Bits, right.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IsEqual(Lanes512 left, Lanes512 right) => new(Vector512.Equals(left.Bits, right.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Signs(Lanes512 value) => (uint)value.Bits.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ToSingle(Lanes512 value) => new(Vector512.ConvertToSingle(value.Bits).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 SubtractSingles(Lanes512 left, Lanes512 right) =>
        new((left.Bits.AsSingle() - right.Bits.AsSingle()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MultiplyAddSingles(Lanes512 left, Lanes512 right, Lanes512 addend) =>
        new(Vector512.FusedMultiplyAdd(left.Bits.AsSingle(), right.Bits.AsSingle(), addend.Bits.AsSingle()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 LookUpAmong16(int* window, Lanes512 index) =>
        Avx512F.IsSupported ? new(Avx512F.PermuteVar16x32(Vector512.Load(window), index.Bits)) : LookUp(window, index & All(15));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 LookUpAmong64(int* window, Lanes512 index)
    {
        if (!Avx512F.IsSupported)
        {
            return LookUp(window, index & All(63));
        }

        var low = Avx512F.PermuteVar16x32x2(Vector512.Load(window), index.Bits, Vector512.Load(window + 16));
        var high = Avx512F.PermuteVar16x32x2(Vector512.Load(window + 32), index.Bits, Vector512.Load(window + 48));
        return IfLess(All(31), index, new(high), new(low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 LookUp(int* table, Lanes512 index) =>
        new(
            Vector512.Create(
                Avx2.GatherVector256(table, index.Bits.GetLower(), 4),
                Avx2.GatherVector256(table, index.Bits.GetUpper(), 4)
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 LookUpPairs(long* table, int* indices, out Lanes512 second)
    {
        var low = Lanes256.LookUpPairs(table, indices, out var lowSecond);
        var high = Lanes256.LookUpPairs(table, indices + Lanes256.Count, out var highSecond);
        second = new(Vector512.Create(lowSecond.Bits, highSecond.Bits));
        return new(Vector512.Create(low.Bits, high.Bits));
    }
}
