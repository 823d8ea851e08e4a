using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SweepCluster.Numerics.Simulation.Lanes;
using Code = System.Linq.Expressions.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>One loop over the first lanes of the rows at these addresses. It returns a bit for each lane that it marks.</summary>
internal delegate ulong VectorPass(long before, long after, long inputs, long constants, int lanes);

/// <summary>Gathers the statements of one <see cref="VectorPass"/>, for vectors of doubles of any width.</summary>
internal sealed class VectorCode(LaneWidth width)
{
    private readonly Type functions = width switch
    {
        LaneWidth.Bits512 => typeof(Vector512),
        LaneWidth.Bits256 => typeof(Vector256),
        _ => typeof(Vector128),
    };

    private readonly ParameterExpression lane = Code.Variable(typeof(long));
    private readonly ParameterExpression flags = Code.Variable(typeof(ulong));
    private readonly ParameterExpression lateFlags = Code.Variable(typeof(ulong));
    private readonly List<ParameterExpression> locals = [];
    private readonly List<Code> statements = [];
    private Code? isOrdinary;
    private Code? isMarked;
    private bool findsLate;

    public ParameterExpression Before { get; } = Code.Parameter(typeof(long));

    public ParameterExpression After { get; } = Code.Parameter(typeof(long));

    public ParameterExpression Inputs { get; } = Code.Parameter(typeof(long));

    public ParameterExpression Constants { get; } = Code.Parameter(typeof(long));

    /// <summary>The loads and statements so far.</summary>
    public int Size { get; private set; }

    private int Count => (int)width / 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe T Read<T>(long address)
        where T : unmanaged => *(T*)address;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Write<T>(long address, T value)
        where T : unmanaged => *(T*)address = value;

    public Code All(double value) => Code.Call(functions, "Create", [typeof(double)], Code.Constant(value));

    public Code AllBits(long bits) => Code.Call(functions, "Create", [typeof(ulong)], Code.Constant((ulong)bits));

    /// <summary>A generic function of the vector's class, such as LessThan.</summary>
    public Code Call(string name, params Code[] operands) =>
        Code.Call(functions, name, operands[0].Type.GetGenericArguments(), operands);

    public Code MultiplyAdd(Code left, Code right, Code addend) =>
        Code.Call(functions, "FusedMultiplyAdd", null, left, right, addend);

    public Code RotateLeft(Code words, byte count) =>
        width == LaneWidth.Bits512 && Avx512F.IsSupported
            ? Code.Call(typeof(Avx512F), nameof(Avx512F.RotateLeft), null, words, Code.Constant(count))
            : Code.Or(Code.LeftShift(words, Code.Constant((int)count)), Code.RightShift(words, Code.Constant(64 - count)));

    /// <summary>Evaluates a value here and once.</summary>
    public Code Let(Code value)
    {
        if (value is ParameterExpression)
        {
            return value;
        }

        locals.Add(Code.Variable(value.Type));
        Add(Code.Assign(locals[^1], value));
        return locals[^1];
    }

    public Code Load(Code block, int row)
    {
        Size++;
        return Code.Call(typeof(VectorCode), nameof(Read), [All(0).Type], Address(block, row));
    }

    public void Store(Code block, int row, Code value) => StoreAt(Address(block, row), value);

    /// <summary>Reads the waits as doubles.</summary>
    public Code LoadWaits()
    {
        var singles = All(0).Type.GetGenericTypeDefinition().MakeGenericType(typeof(float));
        var read = Code.Call(typeof(VectorCode), nameof(Read), [singles], WaitAddress(Before, 0));
        return Code.Call(functions, "WidenLower", null, read);
    }

    /// <summary>
    /// Writes the low 32 bits of each lane in place of the next waits. The next turn overwrites what this writes before them.
    /// </summary>
    public void StoreWaitBits(Code bits)
    {
        var places = Enumerable.Range(0, 2 * Count).Select(i => Code.Constant(2 * (i % Count)));
        var order = Code.Call(functions.GetMethod("Create", [.. Enumerable.Repeat(typeof(int), 2 * Count)])!, places);
        StoreAt(WaitAddress(After, -Count), Code.Call(functions, "Shuffle", null, Call("AsInt32", bits), order));
    }

    /// <summary>Marks the lanes in which this mask is not set.</summary>
    public void Require(Code mask) => isOrdinary = Let(isOrdinary is null ? mask : Code.And(isOrdinary, mask));

    /// <summary>Marks the lanes in which this has its sign bit set: a mask that holds, or a number below 0.</summary>
    public void Mark(Code value) => isMarked = Let(isMarked is null ? value : Code.Or(isMarked, value));

    /// <summary>Reports the lanes of this mask in <see cref="LaneRows.Late"/>.</summary>
    public void MarkLate(Code mask)
    {
        Append(lateFlags, mask);
        findsLate = true;
    }

    /// <summary>The loop runs from the last vector to the first, which takes the fewest instructions.</summary>
    public VectorPass Compile()
    {
        if (isOrdinary is not null)
        {
            Append(flags, isMarked is null ? isOrdinary : Call("AndNot", isOrdinary, isMarked));
        }
        else if (isMarked is not null)
        {
            Append(flags, isMarked);
        }

        var lanes = Code.Parameter(typeof(int));
        var again = Code.Label();
        var lateAddress = Code.Add(Inputs, Code.Constant(8L * LaneRows.Lanes * LaneRows.Late));
        var body = Code.Block(
            [lane, flags, lateFlags, .. locals],
            [
                Code.Assign(lane, Code.Convert(Code.And(Code.Decrement(lanes), Code.Constant(-Count)), typeof(long))),
                Code.Assign(flags, Code.Constant(0UL)),
                Code.Assign(lateFlags, Code.Constant(0UL)),
                Code.Label(again),
                .. statements,
                Code.SubtractAssign(lane, Code.Constant((long)Count)),
                Code.IfThen(Code.GreaterThanOrEqual(lane, Code.Constant(0L)), Code.Goto(again)),
                findsLate ? Code.Call(typeof(VectorCode), nameof(Write), [typeof(ulong)], lateAddress, lateFlags) : Code.Empty(),
                isOrdinary is null ? flags : Code.OnesComplement(flags),
            ]
        );
        return Code.Lambda<VectorPass>(body, "VectorStep", [Before, After, Inputs, Constants, lanes]).Compile();
    }

    private BinaryExpression Address(Code block, int row) =>
        block == Constants
            ? Code.Add(block, Code.Constant(8L * LaneRows.ConstantLanes * row))
            : LaneAddress(block, 8, 8L * LaneRows.Lanes * row);

    private BinaryExpression WaitAddress(Code block, int shift) => LaneAddress(block, 4, LaneRows.WaitsOffset + (4 * shift));

    private BinaryExpression LaneAddress(Code block, long laneBytes, long offset) =>
        Code.Add(Code.Add(block, Code.Multiply(lane, Code.Constant(laneBytes))), Code.Constant(offset));

    private void StoreAt(Code address, Code value) =>
        Add(Code.Call(typeof(VectorCode), nameof(Write), [value.Type], address, Let(value)));

    private void Append(ParameterExpression bits, Code mask)
    {
        var signs = Code.Convert(Call("ExtractMostSignificantBits", mask), typeof(ulong));
        Add(Code.Assign(bits, Code.Or(Code.LeftShift(bits, Code.Constant(Count)), signs)));
    }

    private void Add(Code statement)
    {
        statements.Add(statement);
        Size++;
    }
}
