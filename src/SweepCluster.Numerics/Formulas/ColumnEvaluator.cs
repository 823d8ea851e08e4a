using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>
/// Evaluates a formula at consecutive whole values of one variable, an operation at a time over all of them. It needs no
/// compiling, and gives the bits of <see cref="ScalarCompiler"/>, which takes over wherever <see cref="RoundOff"/> may have a
/// say.
/// </summary>
internal static class ColumnEvaluator
{
    /// <summary>The most values at once.</summary>
    public const int Length = 256;

    private const int DepthLimit = 40;

    /// <param name="variables">The others' values. That at <paramref name="position"/> is overwritten.</param>
    /// <param name="column">Of <see cref="Length"/> numbers, of which the first <paramref name="count"/> are the result.</param>
    public static void Evaluate(Formula formula, Span<double> variables, int position, long first, int count, Span<double> column)
    {
        var vectors = (count + Vector<double>.Count - 1) / Vector<double>.Count;
        variables[position] = first;
        if (!TryFill(formula.Tree, variables, position, MemoryMarshal.Cast<double, Vector<double>>(column)[..vectors], 0))
        {
            for (var i = 0; i < count; i++)
            {
                variables[position] = first + i;
                column[i] = formula.Evaluate(variables);
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryFill(
        Expression tree,
        ReadOnlySpan<double> variables,
        int position,
        Span<Vector<double>> column,
        int depth
    )
    {
        if (tree is Number or Variable)
        {
            var value = Vector.Create(tree is Variable variable ? variables[variable.Position] : ((Number)tree).Value);
            var step = Vector.Create((tree as Variable)?.Position == position ? 1.0 : 0);
            var offsets = Vector<double>.Indices;
            for (var i = 0; i < column.Length; i++, offsets += Vector.Create((double)Vector<double>.Count))
            {
                column[i] = step[0] == 0 ? value : value + offsets;
            }

            return true;
        }

        if (tree is not Call call || depth > DepthLimit || !IsContinuous(call))
        {
            return false;
        }

        if (!TryFill(call.First, variables, position, column, depth + 1))
        {
            return false;
        }

        if (call is { Operation: Operation.Power, Second: Number { Value: 2 } })
        {
            return TryApply(Operation.Multiply, column, column);
        }

        if (call.Second is null)
        {
            return TryApply(call.Operation, column, column);
        }

        Span<Vector<double>> second = stackalloc Vector<double>[column.Length];
        return TryFill(call.Second, variables, position, second, depth + 1) && TryApply(call.Operation, column, second);
    }

    // The others round or compare, where a rounding error can change the outcome.
    private static bool IsContinuous(Call call) =>
        call.Kind is OperationKind.Rational or OperationKind.Curved or OperationKind.Corner;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryApply(Operation operation, Span<Vector<double>> x, Span<Vector<double>> y)
    {
        switch (operation)
        {
            case Operation.Add or Operation.Subtract:
                var sign = Vector.Create(operation == Operation.Add ? 1.0 : -1);
                var isClose = Vector<long>.Zero;
                for (var i = 0; i < x.Length; i++)
                {
                    var sum = x[i] + (sign * y[i]);
                    var isSmall = Vector.LessThan(Vector.Abs(sum), RoundOff.Closeness * Vector.Abs(x[i]));
                    isClose |= Vector.AndNot(isSmall, Vector.Equals(sum, Vector<double>.Zero));
                    x[i] = sum;
                }

                return isClose == Vector<long>.Zero;
            case Operation.Multiply:
                for (var i = 0; i < x.Length; i++)
                {
                    x[i] *= y[i];
                }

                return true;
            case Operation.Divide:
                for (var i = 0; i < x.Length; i++)
                {
                    x[i] /= y[i];
                }

                return true;
            default:
                var xs = MemoryMarshal.Cast<Vector<double>, double>(x);
                var ys = MemoryMarshal.Cast<Vector<double>, double>(y);
                for (var i = 0; i < xs.Length; i++)
                {
                    xs[i] = Arithmetic.Apply(operation, xs[i], ys[i]);
                }

                return true;
        }
    }
}
