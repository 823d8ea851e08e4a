using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Models;

/// <summary>A formula of the parameters, with the key and line that it came from.</summary>
internal sealed record Rule(string Key, int Line, Formula Formula)
{
    /// <summary>Whether it is a condition on the species, which it reads after the parameters, and not a size.</summary>
    public bool IsCondition { get; init; }

    /// <summary>The SBML file that its line is in, if it is not in the sweep file. Such a size is never rounded.</summary>
    public string? ModelFile { get; init; }
}

/// <summary>A rule gives a size that is not whole, or not from 0 to the limit.</summary>
internal sealed class SizeException(Rule rule, double size)
    : NoAnswerException(
        Estimate.Failed(ReasonCode.BadSize, $"the size '{rule.Formula.Text}' is {NumberText.Exact(size)}; keep it from 0 to 1e15")
    )
{
    public Rule Rule => rule;

    public double Size => size;
}

/// <summary>
/// A question as formulas of the parameters, from which sweep files and the library alike make their problems. Null means the
/// model's default.
/// </summary>
/// <param name="Start">For each species.</param>
/// <param name="MaxSize">For each species.</param>
internal sealed record ProblemBuilder(Rule?[] Start, Rule? Target, Rule? Failure, Rule?[] MaxSize)
{
    /// <inheritdoc cref="Question.StartsFromQsd"/>
    public bool StartsFromQsd { get; init; }

    public IEnumerable<Rule?> Rules => [.. Start, Target, Failure, .. MaxSize];

    /// <param name="values">Of the parameters, from which the model was made.</param>
    /// <exception cref="SizeException">A size is not allowed.</exception>
    public Problem Build(Model model, double[] values, IParameterPoint? parameters = null)
    {
        var problem =
            Start.Length == 1 && Target?.IsCondition != true
                ? BetweenSizes(model, values, parameters)
                : new(model, Ask(model, values)) { Parameters = parameters };
        if (StartsFromQsd)
        {
            problem = problem with { Question = problem.Question with { StartsFromQsd = true } };
        }

        if (Failure is null)
        {
            return problem;
        }

        var question = problem.Question;
        var failure = Failure.IsCondition
            ? ConditionOf(Failure, model, question.Start, values)
            : question.FailureAt(SizeOf(Failure, values)!.Value);
        return problem with { Question = question with { Failure = failure } };
    }

    // A built-in model has only its own parameters, so a condition takes the values of the others with it.
    private static Exit ConditionOf(Rule rule, Model model, long[] start, double[] values)
    {
        var condition = rule.Formula;
        if (!model.Features.HasFlag(Features.OwnModel))
        {
            var size = new Expression.Variable(model.Definition.FirstSpecies);
            condition = new(
                condition.Text,
                condition.Tree.Substitute(at => at < values.Length ? new Expression.Number(values[at]) : size)
            );
        }

        return Exit.Of(condition, rule.Line, model, start);
    }

    // A formula is rounded, so that K*(1 - 1/B) can be a target. A plain number with a fraction is a mistake.
    private static long? SizeOf(Rule? rule, double[] values)
    {
        if (rule is null)
        {
            return null;
        }

        var size = rule.Formula.Evaluate(values);
        var isAllowed = rule.ModelFile is null
            ? size is >= 0 and <= Model.SizeLimit && (rule.Formula.Uses.Count > 0 || double.IsInteger(size))
            : Math.Round(size) is >= 0 and <= Model.SizeLimit && Amounts.IsWhole(size);
        return isAllowed ? (long)Arithmetic.Round(size) : throw new SizeException(rule, size);
    }

    // The paper's job has millions of these, so it makes no list.
    private Problem BetweenSizes(Model model, double[] values, IParameterPoint? parameters)
    {
        var from = SizeOf(Start[0], values) ?? model.DefaultStart;
        var to = SizeOf(Target, values) ?? model.DefaultTarget;
        long? first = from <= Model.SizeLimit ? (long)from : null;
        long? last = to <= Model.SizeLimit ? (long)to : null;
        var isPassed = Target is null && first >= last;
        var refusal =
            to is null ? model.DescribeNoDefaultTarget()
            : first is null || last is null
                ? Estimate.Skipped(
                    ReasonCode.SizeOverLimit,
                    "the start or the target is over the limit of 1e15; give smaller ones"
                )
            : isPassed
                ? Estimate.Undefined(
                    ReasonCode.StartPastTarget,
                    $"the start, {first}, is not below the default target, {last}; give a smaller start or a larger target"
                )
            : null;
        return new(model, Question.Between(first ?? long.MaxValue, isPassed ? null : last, SizeOf(MaxSize[0], values)))
        {
            Parameters = parameters,
            Refusal = refusal,
            PassedTarget = isPassed ? last : null,
        };
    }

    private Question Ask(Model model, double[] values)
    {
        var byDefault = new Rule("start", Target?.Line ?? 0, Formula.Constant(model.DefaultStart));
        var start = Array.ConvertAll(Start, rule => SizeOf(rule ?? byDefault, values)!.Value);
        var target = Target is null ? null : ConditionOf(Target, model, start, values);
        var ceilings = Array.ConvertAll(MaxSize, rule => SizeOf(rule, values));
        return new(start, target, null, ceilings.Any(size => size is not null) ? ceilings : null);
    }
}
