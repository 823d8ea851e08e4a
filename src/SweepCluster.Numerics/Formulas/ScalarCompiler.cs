using System.Collections.Frozen;
using System.Runtime.CompilerServices;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>What a tree reads, and its operations and operands with the named formulas written out.</summary>
internal sealed record TreeSummary(IReadOnlySet<int> Uses, long Terms);

/// <summary>Turns a tree into nested delegates, which are quick to make and to call.</summary>
internal static class ScalarCompiler
{
    // A named formula is one object in all the trees that use it, and is worked on once.
    private static readonly ConditionalWeakTable<Expression, Evaluator> Compiled = [];
    private static readonly ConditionalWeakTable<Expression, TreeSummary> Summaries = [];

    public static TreeSummary Summarise(Expression expression) =>
        expression switch
        {
            Variable variable => new(new HashSet<int> { variable.Position }, 1),
            Callback callback => new(callback.Uses.ToHashSet(), 1),
            Call => Summaries.GetValue(expression, call => Summarise((Call)call)),
            _ => new(FrozenSet<int>.Empty, 1),
        };

    public static Evaluator Compile(Expression expression) =>
        expression switch
        {
            Number { Value: var value } => _ => value,
            Variable { Position: var position } => values => values[position],
            Callback callback => callback.Evaluate,
            _ => Compiled.GetValue(expression, call => Compile((Call)call)),
        };

    private static TreeSummary Summarise(Call call)
    {
        TreeSummary[] operands = [.. new[] { call.First, call.Second, call.Third }.OfType<Expression>().Select(Summarise)];
        var uses = operands
            .Select(each => each.Uses)
            .Aggregate((all, more) => all.IsSupersetOf(more) ? all : all.Union(more).ToHashSet());
        return new(uses, 1 + operands.Sum(each => each.Terms));
    }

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
            return double.IsInteger(y) && !RoundOff.AreClose(x, y * Math.Round(x / y))
                ? Arithmetic.Apply(operation, x, y)
                : RoundOff.Evaluate(call, values);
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
        private readonly int position = (expression as Variable)?.Position ?? -1;
        private readonly double number = (expression as Number)?.Value ?? 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Read(ReadOnlySpan<double> values) =>
            evaluate is not null ? evaluate(values)
            : position >= 0 ? values[position]
            : number;
    }
}
