using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>The progress that a target's condition suggests: negative away from the target, and about 0 at its edge.</summary>
internal static class DefaultProgress
{
    public static Formula Plain(Problem problem)
    {
        var target = problem.Question.Target!.ToFormula(problem.Model.Definition);
        return new(target.Text, Margin(target.Tree, distance => distance));
    }

    /// <summary>The plain distance and, if it differs, the distance that also counts the species which lead the way.</summary>
    public static Formula[] CandidatesFor(Problem problem)
    {
        var target = problem.Question.Target!.ToFormula(problem.Model.Definition);
        var plain = Plain(problem);
        var weighted = ReproductiveValues.For(problem) is { } values ? Margin(target.Tree, values.AddOthers) : plain.Tree;
        return plain.Tree == weighted ? [plain] : [plain, new(target.Text, weighted)];
    }

    private static Expression Margin(Expression condition, Func<Expression, Expression> adjust)
    {
        if (condition is not Call call)
        {
            return condition;
        }

        return call.Operation switch
        {
            Operation.Or => new Call(Operation.Max, Margin(call.First, adjust), Margin(call.Second!, adjust)),
            Operation.And => new Call(Operation.Min, Margin(call.First, adjust), Margin(call.Second!, adjust)),
            Operation.Not => new Call(Operation.Negate, Margin(call.First, adjust)),
            Operation.Less or Operation.LessOrEqual => adjust(Difference(call)),
            Operation.NotEqual => adjust(new Call(Operation.Abs, Difference(call))),
            Operation.Equal => adjust(new Call(Operation.Negate, new Call(Operation.Abs, Difference(call)))),
            _ => call,
        };
    }

    private static Call Difference(Call comparison) => new(Operation.Subtract, comparison.Second!, comparison.First);
}
