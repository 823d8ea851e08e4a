using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Simulation.Lanes;

/// <summary>One lane: plain scalar code, and the definition that the vector widths must match.</summary>
internal readonly unsafe struct Lanes32(int bits) : ILanes<Lanes32>
{
    public readonly int Bits = bits;

    public static int Count => 1;

    public float AsSingle => BitConverter.Int32BitsToSingle(Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 operator +(Lanes32 left, Lanes32 right) => new(left.Bits + right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 operator -(Lanes32 left, Lanes32 right) => new(left.Bits - right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 operator *(Lanes32 left, Lanes32 right) => new(left.Bits * right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 operator ^(Lanes32 left, Lanes32 right) => new(left.Bits ^ right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 operator &(Lanes32 left, Lanes32 right) => new(left.Bits & right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 operator |(Lanes32 left, Lanes32 right) => new(left.Bits | right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 operator <<(Lanes32 value, int count) => new(value.Bits << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 operator >>(Lanes32 value, int count) => new(value.Bits >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 operator >>>(Lanes32 value, int count) => new(value.Bits >>> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 All(int value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 Load(int* source) => new(*source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes32 value, int* destination) => *destination = value.Bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 RotateLeft(Lanes32 value, [ConstantExpected] byte count) =>
        new((int)BitOperations.RotateLeft((uint)value.Bits, count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 MinUnsigned(Lanes32 left, Lanes32 right) => new((int)Math.Min((uint)left.Bits, (uint)right.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 MaxUnsigned(Lanes32 left, Lanes32 right) => new((int)Math.Max((uint)left.Bits, (uint)right.Bits));

    // Without a branch, which a random walk would mispredict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 IfLess(Lanes32 left, Lanes32 right, Lanes32 then, Lanes32 otherwise) =>
        otherwise ^ ((then ^ otherwise) & IsLess(left, right));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 IsLess(Lanes32 left, Lanes32 right) => new((int)(((long)left.Bits - right.Bits) >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 IsEqual(Lanes32 left, Lanes32 right) => new(left.Bits == right.Bits ? -1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Signs(Lanes32 value) => (uint)value.Bits >> 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 ToSingle(Lanes32 value) => Of(value.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 SubtractSingles(Lanes32 left, Lanes32 right) => Of(left.AsSingle - right.AsSingle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 MultiplyAddSingles(Lanes32 left, Lanes32 right, Lanes32 addend) =>
        Of(MathF.FusedMultiplyAdd(left.AsSingle, right.AsSingle, addend.AsSingle));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 LookUpAmong16(int* window, Lanes32 index) => new(window[index.Bits & 15]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 LookUp(int* table, Lanes32 index) => new(table[index.Bits]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes32 LookUpPairs(long* table, int* indices, out Lanes32 second)
    {
        var entry = (int*)(table + *indices);
        second = new(entry[1]);
        return new(entry[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes32 Of(float value) => new(BitConverter.SingleToInt32Bits(value));
}
