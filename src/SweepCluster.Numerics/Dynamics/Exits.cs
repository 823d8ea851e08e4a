using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>Where a run stands.</summary>
internal enum RunStatus
{
    Open,
    Success,
    Failure,
}

/// <summary>Which states end a passage.</summary>
internal static class Exits
{
    /// <summary>A state that meets both conditions is a success.</summary>
    /// <exception cref="ModelException">A condition is not a number there.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RunStatus Classify(this Question question, ModelState state) =>
        Holds(question.Target, state) ? RunStatus.Success
        : Holds(question.Failure, state) ? RunStatus.Failure
        : RunStatus.Open;

    /// <summary>The outcome of all states in a box, if it is plain that they have the same; otherwise open.</summary>
    /// <param name="box">The range of each of the model's variables.</param>
    public static RunStatus ClassifyAll(this Question question, ModelDefinition definition, ReadOnlySpan<Interval> box)
    {
        var target = question.Target is null ? default : Interval.Of(question.Target.ToFormula(definition).Tree, box);
        var failure = question.Failure is null ? default : Interval.Of(question.Failure.ToFormula(definition).Tree, box);
        return target.IsTrue ? RunStatus.Success
            : target.IsFalse && failure.IsTrue ? RunStatus.Failure
            : RunStatus.Open;
    }

    /// <summary>Why no method can say anything of the passage, as where it is over before it begins; otherwise null.</summary>
    /// <exception cref="ModelException">A condition is not a number at the start.</exception>
    public static Estimate? FindNoPassage(Problem problem)
    {
        var question = problem.Question;
        if (problem.Refusal is { } refusal)
        {
            return refusal;
        }

        if (question.MaxSize is not null && (!problem.CanRun || problem.Target > question.Ceiling(0)))
        {
            var ceiling = problem.Start is null ? "" : $", {question.Ceiling(0)},";
            return Estimate.Undefined(
                ReasonCode.MaxSizeTooSmall,
                $"max_size{ceiling} is below the start or the target; raise it"
            );
        }

        if (
            question is { Target: SizeExit target, Failure: null }
            && (target.IsUpward ? problem.Start < target.Size : problem.Start > target.Size)
        )
        {
            return null;
        }

        var state = new ModelState(problem.Model);
        state.MoveTo(question.Start);
        return question.Classify(state) switch
        {
            _ when question.Target is null => Estimate.Undefined(ReasonCode.NoTarget, "there is no target; give one"),
            RunStatus.Success => Estimate
                .Undefined(
                    ReasonCode.StartMeetsTarget,
                    $"the start {(problem.Start is { } start && start == problem.Target ? "is" : "meets")} the target, "
                        + $"{problem.DescribeTarget()}, so there is nothing to wait for"
                )
                .With(Quantity.Log10Probability, question.Failure is null ? null : 0),
            RunStatus.Failure => Estimate
                .Undefined(
                    ReasonCode.StartHasFailed,
                    $"the start, {state.DescribeSizes()}, has already failed; give another start or failure"
                )
                .With(Quantity.Log10Probability, double.NegativeInfinity),
            _ => null,
        };
    }

    /// <summary>Adds the risks to the reason for having no passage, where that is over before it begins.</summary>
    public static Estimate WithPlainRisks(Estimate noPassage, Problem problem, double[] horizons)
    {
        double? log10Risk = noPassage.Code switch
        {
            _ when problem.IsUnsolved || problem.Question.StartsFromQsd || horizons.Length == 0 => null,
            ReasonCode.StartMeetsTarget or ReasonCode.StartPastTarget => 0,
            ReasonCode.StartHasFailed => double.NegativeInfinity,
            _ => null,
        };
        return log10Risk is null ? noPassage : noPassage with { Risks = EqualRisks(horizons, log10Risk.Value) };
    }

    private static Risk[] EqualRisks(double[] horizons, double log10Risk) =>
        Array.ConvertAll(horizons, horizon => Risk.Exact(horizon, log10Risk));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Holds(Exit? exit, ModelState state) =>
        exit switch
        {
            SizeExit size => size.IsUpward ? state.Sizes[0] >= size.Size : state.Sizes[0] <= size.Size,
            ConditionExit condition => state.Holds(condition.Condition, condition.Line),
            _ => false,
        };
}
