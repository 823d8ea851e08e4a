using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Formulas;

/// <summary>What is done with the value of a formula in a group.</summary>
internal enum FormulaUse
{
    /// <summary>It is written among the values, where later formulas may read it.</summary>
    Stored,

    /// <summary>It must equal what is there.</summary>
    Unchanged,

    /// <summary>It must be finite and not negative, and is written among the weights.</summary>
    Weight,
}

/// <summary>
/// Groups of <see cref="PackedFormulas"/> that are evaluated together, as machine code. Groups that differ only in what they read
/// and write share their code, as the patches of a landscape do, so it stays in the caches and its call is foreseen.
/// </summary>
internal sealed unsafe class CompiledGroups(PackedFormulas formulas)
{
    private const int MostShapes = 128;

    private readonly Dictionary<string, Code> shapes = [];
    private readonly List<int> operands = [];

    /// <returns>False as soon as a formula breaks the rule of its use, or <see cref="RoundOff"/> may have a say.</returns>
    public delegate bool Code(double* values, double* weights, int* operands);

    /// <summary>Those of all the groups so far.</summary>
    public int[] ListOperands() => [.. operands, 0];

    /// <summary>The code for a group, and the place of its first operand. Null if it has a long formula, or shapes are too many.</summary>
    public (Code Run, int First)? Add(IReadOnlyList<(int Formula, FormulaUse Use, int Place)> group)
    {
        // The steps name each position by the order of its first use. A weight's place stands as its complement.
        var slots = new OrderedDictionary<int, int>();
        int SlotOf(int position) => slots.TryAdd(position, 0, out var slot) ? slots.Count - 1 : slot;
        var steps = new List<(int Step, FormulaUse? Use)>();
        foreach (var (formula, use, place) in group)
        {
            if (formulas.CodeOf(formula).IsEmpty)
            {
                return null;
            }

            foreach (var step in formulas.CodeOf(formula))
            {
                steps.Add((step < 0 ? step : SlotOf(step), null));
            }

            steps.Add((SlotOf(use == FormulaUse.Weight ? ~place : place), use));
        }

        var shape = string.Concat(steps.Select(each => (char)((each.Step * 4) + (each.Use is { } use ? (int)use + 1 : 0))));
        if (!shapes.TryGetValue(shape, out var code))
        {
            if (shapes.Count == MostShapes)
            {
                return null;
            }

            shapes[shape] = code = Compile(steps);
        }

        operands.AddRange(slots.Keys.Select(position => position < 0 ? ~position : position));
        return (code, operands.Count - slots.Count);
    }

    // A value that is in doubt is NaN, which no use allows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double Sum(double x, double y) => RoundOff.AreClose(x, -y) ? double.NaN : x + y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double Choose(double truth, double x, double y) =>
        truth == 0 ? y
        : double.IsNaN(truth) ? truth
        : x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double Compare(double x, double y, Operation operation) =>
        !(Math.Abs(x - y) > RoundOff.Closeness * Math.Abs(x)) ? Apply(x, y, operation)
        : (operation == Operation.NotEqual || (operation != Operation.Equal && x < y)) ? 1
        : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static double Apply(double x, double y, Operation operation) =>
        RoundOff.MayDecide(operation, x, y) ? double.NaN : Arithmetic.Apply(operation, x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool Use(double value, double* place, FormulaUse use)
    {
        if (use == FormulaUse.Unchanged)
        {
            return value == *place;
        }

        *place = value;
        return use == FormulaUse.Stored ? !double.IsNaN(value) : value is >= 0 and <= double.MaxValue;
    }

    private static Code Compile(List<(int Step, FormulaUse? Use)> steps)
    {
        Type[] parameters = [typeof(object), typeof(double*), typeof(double*), typeof(int*)];
        var method = new DynamicMethod("Group", typeof(bool), parameters, typeof(CompiledGroups), skipVisibility: true);
        var il = method.GetILGenerator();
        var failed = il.DefineLabel();
        void PushAddress(OpCode array, int slot)
        {
            il.Emit(array);
            il.Emit(OpCodes.Ldarg_3);
            il.Emit(OpCodes.Ldc_I4, slot * sizeof(int));
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Ldind_U4);
            il.Emit(OpCodes.Conv_U);
            il.Emit(OpCodes.Ldc_I4_8);
            il.Emit(OpCodes.Mul);
            il.Emit(OpCodes.Add);
        }

        foreach (var (step, use) in steps)
        {
            if (use is not null)
            {
                PushAddress(use == FormulaUse.Weight ? OpCodes.Ldarg_2 : OpCodes.Ldarg_1, step);
                il.Emit(OpCodes.Ldc_I4, (int)use);
                Call(il, nameof(Use));
                il.Emit(OpCodes.Brfalse, failed);
            }
            else if (step >= 0)
            {
                PushAddress(OpCodes.Ldarg_1, step);
                il.Emit(OpCodes.Ldind_R8);
            }
            else
            {
                Write(il, (Operation)~step);
            }
        }

        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Ret);
        il.MarkLabel(failed);
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Code>(null);
    }

    private static void Write(ILGenerator il, Operation operation)
    {
        switch (operation)
        {
            case Operation.Multiply or Operation.Divide:
                il.Emit(operation == Operation.Multiply ? OpCodes.Mul : OpCodes.Div);
                break;
            case Operation.Add or Operation.Subtract:
                il.Emit(operation == Operation.Add ? OpCodes.Nop : OpCodes.Neg);
                Call(il, nameof(Sum));
                break;
            case Operation.If:
                Call(il, nameof(Choose));
                break;
            default:
                if (Operations.Of(operation).Operands == 1)
                {
                    il.Emit(OpCodes.Ldc_R8, 0.0);
                }

                il.Emit(OpCodes.Ldc_I4, (int)operation);
                Call(il, Operations.Of(operation).Kind == OperationKind.Comparison ? nameof(Compare) : nameof(Apply));
                break;
        }
    }

    private static void Call(ILGenerator il, string name) =>
        il.Emit(OpCodes.Call, typeof(CompiledGroups).GetMethod(name, BindingFlags.Static | BindingFlags.NonPublic)!);
}
