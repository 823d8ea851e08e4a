using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>The progress that a target's condition suggests: negative away from the target, and 0 at its edge.</summary>
internal static class DefaultProgress
{
    public static Formula Of(Problem problem)
    {
        var target = problem.Question.Target!.ToFormula(problem.Model.Definition);
        return new(target.Text, Margin(target.Tree));
    }

    private static Expression Margin(Expression condition)
    {
        if (condition is not Call call)
        {
            return condition;
        }

        return call.Operation switch
        {
            Operation.Or => new Call(Operation.Max, Margin(call.First), Margin(call.Second!)),
            Operation.And => new Call(Operation.Min, Margin(call.First), Margin(call.Second!)),
            Operation.Not => new Call(Operation.Negate, Margin(call.First)),
            Operation.Less or Operation.LessOrEqual => Difference(call),
            Operation.NotEqual => new Call(Operation.Abs, Difference(call)),
            Operation.Equal => new Call(Operation.Negate, new Call(Operation.Abs, Difference(call))),
            _ => call,
        };
    }

    private static Call Difference(Call comparison) => new(Operation.Subtract, comparison.Second!, comparison.First);
}
