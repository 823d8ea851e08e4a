using System.Runtime.CompilerServices;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>
/// Many short formulas in postfix order in one array, which stays in the caches where their delegates would not. It gives the bits
/// of <see cref="ScalarCompiler"/>, which takes over for a long formula and wherever <see cref="RoundOff"/> may have a say.
/// </summary>
internal sealed class PackedFormulas
{
    private const int MostTerms = 64;

    private readonly Evaluator[] evaluators;
    private readonly int[] code;
    private readonly int[] starts;

    /// <param name="variables">How many values come before the constants.</param>
    public PackedFormulas(IReadOnlyList<Formula> formulas, int variables)
    {
        var written = new List<int>();
        var constants = new OrderedDictionary<long, double>();
        void Write(Expression? node)
        {
            switch (node)
            {
                case Call call:
                    Write(call.First);
                    Write(call.Second);
                    Write(call.Third);
                    written.Add(~(int)call.Operation);
                    break;
                case Number { Value: var value }:
                    constants.TryAdd(BitConverter.DoubleToInt64Bits(value), value, out var index);
                    written.Add(variables + index);
                    break;
                case Variable or Stored:
                    written.Add((node as Variable)?.Position ?? ((Stored)node).Position);
                    break;
            }
        }

        starts = new int[formulas.Count + 1];
        foreach (var (i, formula) in formulas.Index())
        {
            Write(formula.Terms <= MostTerms && !HasCallback(formula.Tree) ? formula.Tree : null);
            starts[i + 1] = written.Count;
        }

        evaluators = [.. formulas.Select(each => each.Evaluate)];
        code = [.. written];
        Constants = [.. constants.Values];
    }

    public int Count => evaluators.Length;

    public double[] Constants { get; }

    /// <summary>Each step is the position of an operand, or the complement of an operation. Empty for a long formula.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> CodeOf(int formula) => code.AsSpan(starts[formula]..starts[formula + 1]);

    /// <param name="values">The variables, and then <see cref="Constants"/>.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(int formula, double[] values)
    {
        var own = CodeOf(formula);
        Unsafe.SkipInit(out Operands stack);
        var depth = 0;
        var top = 0.0;
        foreach (var next in own)
        {
            var operation = (Operation)~next;
            if (next >= 0)
            {
                stack[depth++] = top;
                top = values[next];
            }
            else if (operation == Operation.Multiply)
            {
                top = stack[--depth] * top;
            }
            else if (operation == Operation.Divide)
            {
                top = stack[--depth] / top;
            }
            else if (operation == Operation.If)
            {
                depth -= 2;
                top = double.IsNaN(stack[depth]) ? double.NaN : stack[depth] == 0 ? top : stack[depth + 1];
            }
            else
            {
                var (x, y) = operation >= Operation.Add ? (stack[--depth], top) : (top, 0);
                if (RoundOff.MayDecide(operation, x, y))
                {
                    return evaluators[formula](values);
                }

                top = operation == Operation.Add ? x + y : Arithmetic.Apply(operation, x, y);
            }
        }

        return own.IsEmpty ? evaluators[formula](values) : top;
    }

    private static bool HasCallback(Expression? tree) =>
        tree is Callback || (tree is Call call && (HasCallback(call.First) || HasCallback(call.Second) || HasCallback(call.Third)));

    [InlineArray(MostTerms)]
    private struct Operands
    {
        private double first;
    }
}
