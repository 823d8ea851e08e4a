using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SweepCluster.Numerics.Simulation.Lanes;
using static SweepCluster.Numerics.Simulation.Vectors.LaneOperation;

namespace SweepCluster.Numerics.Simulation.Vectors;

/// <summary>
/// One loop over the vectors that hold any of these lanes, with the addresses of the blocks and of the constants. It returns a bit
/// for each lane of the mask that it ends on.
/// </summary>
internal delegate ulong VectorPass(nint before, nint after, nint inputs, nint constants, ulong lanes);

/// <summary>Writes one pass of a <see cref="PassPlan"/> in IL, for vectors of any width.</summary>
internal sealed class PassCompiler
{
    // The first argument is the delegate's target, without which each call would have to move the others.
    private const short FirstBlock = 1;
    private const short ConstantsArgument = 4;
    private const short LanesArgument = 5;

    private readonly List<Instruction> program;
    private readonly PassPlan plan;
    private readonly int pass;
    private readonly int count;
    private readonly int lanesInRow;
    private readonly VectorMethods methods;
    private readonly DynamicMethod method = new(
        "VectorPass",
        typeof(ulong),
        [typeof(object), typeof(nint), typeof(nint), typeof(nint), typeof(nint), typeof(ulong)],
        typeof(PassCompiler).Module
    )
    {
        InitLocals = false,
    };

    private readonly ILGenerator il;
    private readonly LocalBuilder lane;
    private readonly LocalBuilder result;
    private readonly Dictionary<int, LocalBuilder> locals = [];

    private PassCompiler(List<Instruction> program, PassPlan plan, int pass, LaneWidth width, int lanesInRow)
    {
        this.program = program;
        this.plan = plan;
        this.pass = pass;
        this.lanesInRow = lanesInRow;
        count = (int)width / 64;
        methods = VectorMethods.For(width);
        il = method.GetILGenerator();
        lane = il.DeclareLocal(typeof(long));
        result = il.DeclareLocal(typeof(ulong));
    }

    public static VectorPass Compile(List<Instruction> program, PassPlan plan, int pass, LaneWidth width, int lanesInRow) =>
        new PassCompiler(program, plan, pass, width, lanesInRow).Compile();

    private VectorPass Compile()
    {
        var again = il.DefineLabel();
        il.Emit(OpCodes.Ldc_I8, 0L);
        il.Emit(OpCodes.Stloc, result);
        il.MarkLabel(again);

        // lane = TrailingZeroCount(lanes) & −count; lanes &= −2^count << lane.
        il.Emit(OpCodes.Ldarg, LanesArgument);
        Call(typeof(BitOperations).GetMethod(nameof(BitOperations.TrailingZeroCount), [typeof(ulong)])!);
        il.Emit(OpCodes.Ldc_I4, -count);
        il.Emit(OpCodes.And);
        il.Emit(OpCodes.Conv_U8);
        il.Emit(OpCodes.Stloc, lane);
        il.Emit(OpCodes.Ldc_I8, -1L << count);
        ShiftToLane();
        il.Emit(OpCodes.Ldarg, LanesArgument);
        il.Emit(OpCodes.And);
        il.Emit(OpCodes.Starg, LanesArgument);
        plan.Passes[pass].ForEach(WriteStatement);
        il.Emit(OpCodes.Ldarg, LanesArgument);
        il.Emit(OpCodes.Brtrue, again);
        il.Emit(OpCodes.Ldloc, result);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<VectorPass>(null);
    }

    // A value with one use is written out there, where the JIT can fold it into the instruction that reads it.
    private void WriteStatement(int place)
    {
        var each = program[place];
        if (each.Operation is Store or StoreLowWords)
        {
            PushAddress(each.Block, each.Number, each.Operation == Store ? sizeof(double) : sizeof(int));
            Push(each.A);
            if (each.Operation == Store)
            {
                il.Emit(OpCodes.Stobj, methods.Doubles);
            }
            else
            {
                Call(methods.Own(nameof(VectorMethods.WriteLowWords)));
            }
        }
        else if (each is { EndsPass: true, A: >= 0 })
        {
            Push(each.A);
            Call(methods.Generic(nameof(Vector128.ExtractMostSignificantBits)));
            il.Emit(OpCodes.Conv_U8);
            ShiftToLane();
            il.Emit(OpCodes.Ldloc, result);
            il.Emit(OpCodes.Or);
            il.Emit(OpCodes.Stloc, result);
        }
        else if (!each.HasEffect && (plan.Uses[place] > 1 || each.Operation == Reload || plan.Rows.ContainsKey(place)))
        {
            Compute(each);
            il.Emit(OpCodes.Stloc, locals[place] = il.DeclareLocal(methods.Doubles));
            if (plan.Rows.TryGetValue(place, out var row))
            {
                PushAddress(Block.Inputs, row, sizeof(double));
                il.Emit(OpCodes.Ldloc, locals[place]);
                il.Emit(OpCodes.Stobj, methods.Doubles);
            }
        }
    }

    private void Push(int place)
    {
        if (locals.TryGetValue(place, out var local))
        {
            il.Emit(OpCodes.Ldloc, local);
        }
        else if (plan.PassOf(place) != pass && plan.Rows.TryGetValue(place, out var row))
        {
            Compute(new(Load, Number: row, Block: Block.Inputs));
        }
        else
        {
            Compute(program[place]);
        }
    }

    private void Compute(Instruction each)
    {
        switch (each.Operation)
        {
            case Literal:
                il.Emit(OpCodes.Ldc_I8, each.Number);
                Call(methods.Generic(nameof(Vector128.Create), typeof(ulong)));
                Call(methods.Generic(nameof(Vector128.AsDouble), typeof(ulong)));
                break;
            case Constant:
                il.Emit(OpCodes.Ldarg, ConstantsArgument);
                il.Emit(OpCodes.Ldc_I4, (int)each.Number * sizeof(double));
                il.Emit(OpCodes.Add);
                il.Emit(OpCodes.Ldind_R8);
                Call(methods.Generic(nameof(Vector128.Create)));
                break;
            case Load or Reload:
                PushAddress(each.Block, each.Number, sizeof(double));
                il.Emit(OpCodes.Ldobj, methods.Doubles);
                break;
            case LoadSingles:
                PushAddress(each.Block, each.Number, sizeof(float));
                Call(methods.ReadSingles);
                break;
            case >= AddBits:
                WriteOnBits(each);
                break;
            default:
                each.Operands.ToList().ForEach(Push);
                Call(methods.Of(each.Operation));
                break;
        }
    }

    private void WriteOnBits(Instruction each)
    {
        foreach (var operand in each.Operands)
        {
            Push(operand);
            Call(methods.Generic(nameof(Vector128.AsUInt64)));
        }

        if (each.B < 0)
        {
            il.Emit(OpCodes.Ldc_I4, (int)each.Number);
        }

        Call(
            each.Operation == RotateLeft && count == Vector512<double>.Count && Avx512F.IsSupported
                ? typeof(Avx512F).GetMethod(nameof(Avx512F.RotateLeft), [typeof(Vector512<ulong>), typeof(byte)])!
                : methods.Of(each.Operation)
        );
        Call(methods.Generic(nameof(Vector128.AsDouble), typeof(ulong)));
    }

    private void PushAddress(Block block, long row, long laneBytes)
    {
        il.Emit(OpCodes.Ldarg, (short)(FirstBlock + (int)block));
        il.Emit(OpCodes.Ldloc, lane);
        il.Emit(OpCodes.Ldc_I8, laneBytes);
        il.Emit(OpCodes.Mul);
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Ldc_I4, (int)row * lanesInRow * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    private void ShiftToLane()
    {
        il.Emit(OpCodes.Ldloc, lane);
        il.Emit(OpCodes.Conv_I4);
        il.Emit(OpCodes.Shl);
    }

    private void Call(MethodInfo target) => il.Emit(OpCodes.Call, target);
}
