using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;
using Code = System.Linq.Expressions.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// Turns a kernel's formulas into vector code. A lane gets the bits of <see cref="ScalarCompiler"/>, or is marked to take the
/// step again: where <see cref="RoundOff"/> might have a say, and where a condition is not a number.
/// </summary>
/// <param name="state">The block from which the sizes are read.</param>
/// <param name="filledRows">Of the shared formulas that this pass or an earlier one has computed.</param>
internal sealed class VectorFormulas(VectorCode code, Code state, HashSet<int> filledRows)
{
    private readonly Dictionary<Expression, Code> known = [];

    /// <summary>Whether a formula is surely not below 0. It may be NaN.</summary>
    public static bool IsNonNegative(Expression tree) =>
        tree switch
        {
            ConstantNode constant => constant.IsNonNegative,
            SharedNode node => node.IsNonNegative,
            InputNode => false,
            Call { Operation: Operation.Add or Operation.Multiply or Operation.Min } call => IsNonNegative(call.First)
                && IsNonNegative(call.Second!),

            // A divisor of −0 gives −∞, which spoils the total rate and is found there.
            Call { Operation: Operation.Divide } call => IsNonNegative(call.First) && IsNonNegative(call.Second!),
            Call { Operation: Operation.Max } call => IsNonNegative(call.First) || IsNonNegative(call.Second!),
            Call call => call.Operation is Operation.Abs or Operation.Sqrt || call.IsCondition,
            _ => true,
        };

    public void SetSize(int species, Code size) => known[new SizeNode(species)] = size;

    public Code Value(Expression tree)
    {
        if (tree is InputNode input)
        {
            return code.Load(code.Inputs, input.Row);
        }

        if (tree is ConstantNode constant)
        {
            return code.Load(code.Constants, constant.Row);
        }

        if (!known.TryGetValue(tree, out var value))
        {
            value = code.Let(
                tree switch
                {
                    SizeNode size => code.Load(state, LaneRows.FirstSize + size.Species),
                    NonNegativeNode node => RequireNonNegative(node.Operand),
                    SharedNode node => Share(node),
                    _ => Compute((Call)tree),
                }
            );
            known[tree] = value;
        }

        return value;
    }

    /// <summary>The value, which must not be below 0.</summary>
    public Code RequireNonNegative(Expression tree)
    {
        var value = code.Let(Value(tree));
        if (!IsNonNegative(tree))
        {
            code.Require(code.Call("GreaterThanOrEqual", value, code.All(0)));
        }

        return value;
    }

    /// <summary>All bits in the lanes where a formula holds.</summary>
    public Code Mask(Expression tree)
    {
        if (tree is not Call call || !call.IsCondition)
        {
            var value = code.Let(Value(tree));
            code.Require(code.Call("Equals", value, value));
            return Code.OnesComplement(code.Call("Equals", value, code.All(0)));
        }

        return call.Operation switch
        {
            Operation.Not => Code.OnesComplement(Mask(call.First)),
            Operation.And => Code.And(Mask(call.First), Mask(call.Second!)),
            Operation.Or => Code.Or(Mask(call.First), Mask(call.Second!)),
            _ => Compare(call),
        };
    }

    private static bool IsWhole(Expression tree) =>
        tree switch
        {
            ConstantNode constant => constant.IsWhole,
            InputNode or NonNegativeNode or SharedNode => false,
            Call call => call.Operation is Operation.Add or Operation.Subtract && IsWhole(call.First) && IsWhole(call.Second!),
            _ => true,
        };

    private Code Share(SharedNode node)
    {
        if (filledRows.Add(node.Row))
        {
            code.Store(code.Inputs, node.Row, Value(node.Operand));
        }

        return code.Load(code.Inputs, node.Row);
    }

    private Code Compute(Call call) =>
        call.Operation switch
        {
            _ when call.IsCondition => Code.And(Mask(call), code.All(1)),
            Operation.Add or Operation.Subtract => Sum(call),
            Operation.Multiply => Code.Multiply(Value(call.First), Value(call.Second!)),
            Operation.Divide => Code.Divide(Value(call.First), Value(call.Second!)),
            Operation.Negate => Code.ExclusiveOr(Value(call.First), code.All(-0.0)),
            Operation.Abs or Operation.Sqrt => code.Call($"{call.Operation}", Value(call.First)),
            Operation.Min or Operation.Max => code.Call($"{call.Operation}", Value(call.First), Value(call.Second!)),
            _ => code.Call("ConditionalSelect", Mask(call.First), Value(call.Second!), Value(call.Third!)),
        };

    private Code Sum(Call call)
    {
        var isAdded = call.Operation == Operation.Add;
        var cannotCancel = IsWhole(call) || (isAdded && IsNonNegative(call.First) && IsNonNegative(call.Second!));
        var x = cannotCancel ? Value(call.First) : code.Let(Value(call.First));
        var sum = code.Let(isAdded ? Code.Add(x, Value(call.Second!)) : Code.Subtract(x, Value(call.Second!)));
        if (!cannotCancel)
        {
            RequireApart(x, sum);
        }

        return sum;
    }

    private Code Compare(Call call)
    {
        var x = code.Let(Value(call.First));
        var y = code.Let(Value(call.Second!));
        if (!(IsWhole(call.First) && IsWhole(call.Second!)))
        {
            RequireApart(x, code.Let(Code.Subtract(x, y)));
        }

        return call.Operation switch
        {
            Operation.Less => code.Call("LessThan", x, y),
            Operation.LessOrEqual => code.Call("LessThanOrEqual", x, y),
            Operation.Equal => code.Call("Equals", x, y),
            _ => Code.OnesComplement(code.Call("Equals", x, y)),
        };
    }

    // It fails wherever RoundOff.AreClose holds, and for NaN.
    private void RequireApart(Code x, Code difference)
    {
        var margin = Code.Multiply(code.All(RoundOff.Closeness), code.Call("Abs", x));
        var isApart = code.Call("GreaterThanOrEqual", code.Call("Abs", difference), margin);
        code.Require(Code.Or(isApart, code.Call("Equals", difference, code.All(0))));
    }
}
