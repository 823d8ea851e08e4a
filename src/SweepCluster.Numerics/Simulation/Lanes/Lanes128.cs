using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SweepCluster.Numerics.Simulation.Lanes;

/// <summary>Four lanes, on any processor; this is the width of Arm's NEON.</summary>
internal readonly unsafe struct Lanes128(Vector128<int> bits) : ILanes<Lanes128>
{
    public readonly Vector128<int> Bits = bits;

    public static int Count => Vector128<int>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left.Bits + right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left.Bits - right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left.Bits * right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator ^(Lanes128 left, Lanes128 right) => new(left.Bits ^ right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator &(Lanes128 left, Lanes128 right) => new(left.Bits & right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator |(Lanes128 left, Lanes128 right) => new(left.Bits | right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator <<(Lanes128 value, int count) => new(value.Bits << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator >>(Lanes128 value, int count) => new(value.Bits >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator >>>(Lanes128 value, int count) => new(value.Bits >>> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 All(int value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Load(int* source) => new(Vector128.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes128 value, int* destination) => value.Bits.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 RotateLeft(Lanes128 value, [ConstantExpected] byte count) =>
        (value << count) | (value >>> (32 - count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MinUnsigned(Lanes128 left, Lanes128 right) =>
        new(Vector128.Min(left.Bits.AsUInt32(), right.Bits.AsUInt32()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MaxUnsigned(Lanes128 left, Lanes128 right) =>
        new(Vector128.Max(left.Bits.AsUInt32(), right.Bits.AsUInt32()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IfLess(Lanes128 left, Lanes128 right, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(left.Bits, right.Bits), then.Bits, otherwise.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IsLess(Lanes128 left, Lanes128 right) => new(Vector128.LessThan(left.Bits, right.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IsEqual(Lanes128 left, Lanes128 right) => new(Vector128.Equals(left.Bits, right.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Signs(Lanes128 value) => value.Bits.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 ToSingle(Lanes128 value) => new(Vector128.ConvertToSingle(value.Bits).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 SubtractSingles(Lanes128 left, Lanes128 right) =>
        new((left.Bits.AsSingle() - right.Bits.AsSingle()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MultiplyAddSingles(Lanes128 left, Lanes128 right, Lanes128 addend) =>
        new(Vector128.FusedMultiplyAdd(left.Bits.AsSingle(), right.Bits.AsSingle(), addend.Bits.AsSingle()).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 LookUpAmong16(int* window, Lanes128 index) => LookUp(window, index & All(15));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 LookUp(int* table, Lanes128 index) =>
        new(Vector128.Create(table[index.Bits[0]], table[index.Bits[1]], table[index.Bits[2]], table[index.Bits[3]]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 LookUpPairs(long* table, int* indices, out Lanes128 second)
    {
        var low = Vector128.Create(table[indices[0]], table[indices[1]]);
        var high = Vector128.Create(table[indices[2]], table[indices[3]]);
        second = new(Vector128.Narrow(low >> 32, high >> 32));
        return new(Vector128.Narrow(low, high));
    }
}
