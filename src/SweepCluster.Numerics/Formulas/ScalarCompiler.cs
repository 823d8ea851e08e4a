using System.Runtime.CompilerServices;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>Turns a tree into nested delegates, which are quick to make and to call.</summary>
internal static class ScalarCompiler
{
    // A named formula is one object in all the trees that use it.
    private static readonly ConditionalWeakTable<Expression, Evaluator> Compiled = [];

    public static Evaluator Compile(Expression expression) =>
        expression switch
        {
            Number { Value: var value } => _ => value,
            Variable { Position: var position } => values => values[position],
            Stored { Position: var position } => values => values[position],
            Callback callback => callback.Evaluate,
            { Terms: >= TermsOfSharedTree } => Compiled.GetValue(expression, call => Compile((Call)call)),
            _ => Compile((Call)expression),
        };

    private static Evaluator Compile(Call call)
    {
        var operation = call.Operation;
        var first = new Operand(call.First);
        var second = new Operand(call.Second);
        var third = new Operand(call.Third);
        return operation switch
        {
            Operation.Add => Add,
            Operation.Subtract => Subtract,
            Operation.Multiply => values => first.Read(values) * second.Read(values),
            Operation.Divide => values => first.Read(values) / second.Read(values),
            Operation.Power => values => Arithmetic.Power(first.Read(values), second.Read(values)),
            Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.NotEqual => Compare,
            Operation.Floor or Operation.Ceiling => ToWhole,
            Operation.Mod => Mod,
            Operation.And or Operation.Or => Join,
            Operation.If => If,
            _ => values => Arithmetic.Apply(operation, first.Read(values), second.Read(values)),
        };

        double Add(ReadOnlySpan<double> values)
        {
            var x = first.Read(values);
            var y = second.Read(values);
            return RoundOff.AreClose(x, -y) ? RoundOff.Evaluate(call, values) : x + y;
        }

        double Subtract(ReadOnlySpan<double> values)
        {
            var x = first.Read(values);
            var y = second.Read(values);
            return RoundOff.AreClose(x, y) ? RoundOff.Evaluate(call, values) : x - y;
        }

        double Compare(ReadOnlySpan<double> values)
        {
            var x = first.Read(values);
            var y = second.Read(values);
            return RoundOff.AreClose(x, y) ? RoundOff.Evaluate(call, values) : Arithmetic.Apply(operation, x, y);
        }

        double ToWhole(ReadOnlySpan<double> values)
        {
            var x = first.Read(values);
            return RoundOff.AreClose(x, Math.Round(x)) ? RoundOff.Evaluate(call, values) : Arithmetic.Apply(operation, x, 0);
        }

        double Mod(ReadOnlySpan<double> values)
        {
            var x = first.Read(values);
            var y = second.Read(values);
            return RoundOff.MayDecide(Operation.Mod, x, y) ? RoundOff.Evaluate(call, values) : Arithmetic.Apply(operation, x, y);
        }

        double Join(ReadOnlySpan<double> values)
        {
            var x = first.Read(values);
            var isDecided = (x == 0) == (operation == Operation.And);
            return Arithmetic.Apply(operation, x, isDecided ? 0 : second.Read(values));
        }

        double If(ReadOnlySpan<double> values) =>
            first.Read(values) switch
            {
                double.NaN => double.NaN,
                0 => third.Read(values),
                _ => second.Read(values),
            };
    }

    // Half of a tree's nodes are leaves, which are read without a call.
    private readonly struct Operand(Expression? expression)
    {
        private readonly Evaluator? evaluate = expression is Call or Callback ? Compile(expression) : null;
        private readonly int position = (expression as Variable)?.Position ?? (expression as Stored)?.Position ?? -1;
        private readonly double number = (expression as Number)?.Value ?? 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Read(ReadOnlySpan<double> values) =>
            evaluate is not null ? evaluate(values)
            : position >= 0 ? values[position]
            : number;
    }
}
