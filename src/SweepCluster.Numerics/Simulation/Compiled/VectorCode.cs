using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SweepCluster.Numerics.Simulation.Lanes;
using Code = System.Linq.Expressions.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// One loop over the first lanes of the rows at these addresses. It returns a bit for each lane that must take the step again,
/// and 32 bits higher one for each that has reached its time limit.
/// </summary>
internal delegate ulong VectorPass(long before, long after, long inputs, int lanes);

/// <summary>Gathers the statements of one <see cref="VectorPass"/>, for vectors of doubles of any width.</summary>
internal sealed class VectorCode(LaneWidth width)
{
    private readonly Type functions = width switch
    {
        LaneWidth.Bits512 => typeof(Vector512),
        LaneWidth.Bits256 => typeof(Vector256),
        _ => typeof(Vector128),
    };

    private readonly ParameterExpression lane = Code.Variable(typeof(int));
    private readonly ParameterExpression flags = Code.Variable(typeof(ulong));
    private readonly List<ParameterExpression> locals = [];
    private readonly List<Code> statements = [];
    private Code? isOrdinary;

    public ParameterExpression Before { get; } = Code.Parameter(typeof(long));

    public ParameterExpression After { get; } = Code.Parameter(typeof(long));

    public ParameterExpression Inputs { get; } = Code.Parameter(typeof(long));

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
    public Code Call(string name, params Code[] operands) => Code.Call(functions, name, operands[0].Type.GetGenericArguments(), operands);

    public Code MultiplyAdd(Code left, Code right, Code addend) => Code.Call(functions, "FusedMultiplyAdd", null, left, right, addend);

    public Code ReverseBytes(Code bits)
    {
        var places = Enumerable.Range(0, Count).Select(i => Code.Constant(0x0001020304050607 + (i * 0x0808080808080808)));
        var order = Code.Call(functions.GetMethod("Create", [.. Enumerable.Repeat(typeof(long), Count)])!, places);
        return Call("AsUInt64", Code.Call(functions, "Shuffle", null, Call("AsByte", bits), Call("AsByte", order)));
    }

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

    public void Store(Code block, int row, Code value) => Add(Code.Call(typeof(VectorCode), nameof(Write), [value.Type], Address(block, row), Let(value)));

    /// <summary>The lanes in which this mask is not set take the step again.</summary>
    public void Require(Code mask) => isOrdinary = Let(isOrdinary is null ? mask : Code.And(isOrdinary, mask));

    public void FlagLate(Code mask) => Flag(Code.LeftShift(Signs(mask), Code.Constant(LaneRows.Lanes)));

    public VectorPass Compile()
    {
        if (isOrdinary is not null)
        {
            Flag(Code.ExclusiveOr(Signs(isOrdinary), Code.Constant((1UL << Count) - 1)));
        }

        var lanes = Code.Parameter(typeof(int));
        var again = Code.Label();
        var body = Code.Block(
            [lane, flags, .. locals],
            [
                Code.Assign(lane, Code.Constant(0)),
                Code.Assign(flags, Code.Constant(0UL)),
                Code.Label(again),
                .. statements,
                .. new[] { Before, After, Inputs }.Select(block => Code.AddAssign(block, Code.Constant(8L * Count))),
                Code.AddAssign(lane, Code.Constant(Count)),
                Code.IfThen(Code.LessThan(lane, lanes), Code.Goto(again)),
                flags,
            ]
        );
        return Code.Lambda<VectorPass>(body, "VectorStep", [Before, After, Inputs, lanes]).Compile();
    }

    private static BinaryExpression Address(Code block, int row) => Code.Add(block, Code.Constant(8L * LaneRows.Lanes * row));

    private UnaryExpression Signs(Code mask) => Code.Convert(Call("ExtractMostSignificantBits", mask), typeof(ulong));

    private void Flag(Code bits) => Add(Code.OrAssign(flags, Code.LeftShift(bits, lane)));

    private void Add(Code statement)
    {
        statements.Add(statement);
        Size++;
    }
}
