using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SweepCluster.Numerics.Simulation.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SweepCluster.Numerics.Simulation.Vectors;

/// <summary>The methods that a compiled pass calls, for one width of vector.</summary>
internal sealed unsafe class VectorMethods(Type functions, Type vector, int bits)
{
    private static readonly VectorMethods Of128 = new(typeof(Vector128), typeof(Vector128<>), 128);
    private static readonly VectorMethods Of256 = new(typeof(Vector256), typeof(Vector256<>), 256);
    private static readonly VectorMethods Of512 = new(typeof(Vector512), typeof(Vector512<>), 512);

    private readonly ConcurrentDictionary<(string, Type), MethodInfo> generic = [];
    private readonly ConcurrentDictionary<LaneOperation, MethodInfo> operations = [];

    public Type Doubles { get; } = vector.MakeGenericType(typeof(double));

    public MethodInfo ReadSingles => typeof(VectorMethods).GetMethod($"ReadSingles{bits}")!;

    private Type Words => vector.MakeGenericType(typeof(ulong));

    public static VectorMethods For(LaneWidth width) =>
        width switch
        {
            LaneWidth.Bits512 => Of512,
            LaneWidth.Bits256 => Of256,
            _ => Of128,
        };

    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> ReadSingles128(nint at) =>
        Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(double*)at).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> ReadSingles256(nint at) => Vector256.WidenLower((*(Vector128<float>*)at).ToVector256Unsafe());

    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> ReadSingles512(nint at) => Vector512.WidenLower((*(Vector256<float>*)at).ToVector512Unsafe());

    [MethodImpl(AggressiveInlining)]
    public static void WriteLowWords(nint at, Vector128<double> x) =>
        *(double*)at = Vector128.Shuffle(x.AsInt32(), Vector128.Create(0, 2, 0, 2)).AsDouble().ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static void WriteLowWords(nint at, Vector256<double> x) =>
        *(Vector128<int>*)at = Vector256.Shuffle(x.AsInt32(), Vector256.Create(0, 2, 4, 6, 0, 2, 4, 6)).GetLower();

    [MethodImpl(AggressiveInlining)]
    public static void WriteLowWords(nint at, Vector512<double> x) =>
        *(Vector256<int>*)at = Vector512
            .Shuffle(x.AsInt32(), Vector512.Create(0, 2, 4, 6, 8, 10, 12, 14, 0, 2, 4, 6, 8, 10, 12, 14))
            .GetLower();

    [MethodImpl(AggressiveInlining)]
    public static Vector128<ulong> RotateLeft(Vector128<ulong> x, int count) => (x << count) | (x >>> (64 - count));

    [MethodImpl(AggressiveInlining)]
    public static Vector256<ulong> RotateLeft(Vector256<ulong> x, int count) => (x << count) | (x >>> (64 - count));

    [MethodImpl(AggressiveInlining)]
    public static Vector512<ulong> RotateLeft(Vector512<ulong> x, int count) => (x << count) | (x >>> (64 - count));

    /// <summary>One of those above, which takes an address and a vector.</summary>
    public MethodInfo Own(string name) => typeof(VectorMethods).GetMethod(name, [typeof(nint), Doubles])!;

    /// <summary>A generic function of the vector's class, for doubles or for other elements.</summary>
    public MethodInfo Generic(string name, Type? element = null) =>
        generic.GetOrAdd((name, element ?? typeof(double)), key =>
            functions
                .GetMember(key.Item1)
                .OfType<MethodInfo>()
                .First(each =>
                    each.IsGenericMethod
                    && (key.Item1 != nameof(Vector128.Create) || each.GetParameters()[0].ParameterType.IsGenericParameter)
                )
                .MakeGenericMethod(key.Item2)
        );

    public MethodInfo Of(LaneOperation operation) => operations.GetOrAdd(operation, Find);

    private MethodInfo Find(LaneOperation operation) =>
        operation switch
        {
            LaneOperation.Add => Doubles.GetMethod("op_Addition")!,
            LaneOperation.Subtract => Doubles.GetMethod("op_Subtraction")!,
            LaneOperation.Multiply => Doubles.GetMethod("op_Multiply", [Doubles, Doubles])!,
            LaneOperation.Divide => Doubles.GetMethod("op_Division", [Doubles, Doubles])!,
            LaneOperation.MultiplyAdd => functions.GetMethod(nameof(Vector128.FusedMultiplyAdd), [Doubles, Doubles, Doubles])!,
            LaneOperation.Floor => functions.GetMethod(nameof(Vector128.Floor), [Doubles])!,
            LaneOperation.Less => Generic(nameof(Vector128.LessThan)),
            LaneOperation.LessOrEqual => Generic(nameof(Vector128.LessThanOrEqual)),
            LaneOperation.Equal => Generic(nameof(Vector128.Equals)),
            LaneOperation.And => Doubles.GetMethod("op_BitwiseAnd")!,
            LaneOperation.Or => Doubles.GetMethod("op_BitwiseOr")!,
            LaneOperation.Xor => Doubles.GetMethod("op_ExclusiveOr")!,
            LaneOperation.Select => Generic(nameof(Vector128.ConditionalSelect)),
            LaneOperation.AddBits => Words.GetMethod("op_Addition")!,
            LaneOperation.SubtractBits => Words.GetMethod("op_Subtraction")!,
            LaneOperation.ShiftLeft => Words.GetMethod("op_LeftShift")!,
            LaneOperation.ShiftRight => Words.GetMethod("op_UnsignedRightShift")!,
            LaneOperation.RotateLeft => typeof(VectorMethods).GetMethod(nameof(RotateLeft), [Words, typeof(int)])!,
            _ => Generic($"{operation}"),
        };
}
