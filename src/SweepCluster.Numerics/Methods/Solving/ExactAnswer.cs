using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;

namespace SweepCluster.Numerics.Methods.Solving;

internal enum ExactQuantity
{
    Mean,
    Probability,
    Risk,
    Quantile,

    /// <summary>Of a formula of the others, over the draws.</summary>
    Average,
}

/// <summary>
/// Exact's estimate as numbers that can be compared. Where a passage never succeeds its times are infinite and its chances 0,
/// and where it starts at the target its times are 0 and its chances 1.
/// </summary>
internal sealed class ExactAnswer(ProblemAnalysis analysis, Estimate estimate)
{
    /// <summary>Where the start has moved past a target size, so that the passage would run the other way.</summary>
    public static ExactAnswer PastTarget(ProblemAnalysis analysis) =>
        new(analysis, Estimate.Undefined(ReasonCode.StartPastTarget, "the start is past the target")) { IsOver = true };

    public bool IsOver { get; private init; }

    private bool HasInfiniteQuantile => estimate.Explanation?.Codes.Contains(ReasonCode.InfiniteQuantile) == true;

    /// <param name="argument">The horizon of a risk or the share of a quantile.</param>
    /// <exception cref="NoAnswerException">It is not known.</exception>
    public double Log10Of(ExactQuantity quantity, double argument)
    {
        var given = quantity switch
        {
            ExactQuantity.Mean => estimate.Log10Mean,
            ExactQuantity.Probability => estimate.Log10Probability,
            ExactQuantity.Risk => estimate.Risks?.Where(at => at.Horizon == argument).Min(at => (double?)at.Log10Probability),
            _ => estimate.Quantiles?.Where(at => at.Probability == argument).Min(at => (double?)at.Log10Time),
        };
        if (given is { } log10)
        {
            return log10;
        }

        var isTime = quantity is ExactQuantity.Mean or ExactQuantity.Quantile;
        return (IsOver ? RunStatus.Success : FindPlainOutcome()) switch
        {
            RunStatus.Success => isTime ? double.NegativeInfinity : 0,
            RunStatus.Failure => isTime ? double.PositiveInfinity : double.NegativeInfinity,
            _ when quantity == ExactQuantity.Mean && estimate.Status == Status.Undefined && analysis.NoAnswer is null =>
                double.PositiveInfinity,
            _ when quantity == ExactQuantity.Quantile && (HasInfiniteQuantile || IsUnreachable()) => double.PositiveInfinity,
            _ when estimate.Status == Status.Ok => throw NoAnswerException.Skip(
                estimate.Code ?? ReasonCode.UnsupportedModel,
                estimate.Reason ?? "exact does not give it"
            ),
            _ => throw new NoAnswerException(estimate.WithoutValues()),
        };
    }

    // Under constant rates, what cannot happen by one time cannot happen by any.
    private bool IsUnreachable()
    {
        var settings = new MethodSettings(new Dictionary<MethodOption, double[]> { [MethodOption.Horizons] = [1] });
        var request = new MethodRequest(MethodCatalog.Exact, settings);
        return estimate.Status == Status.Undefined
            && analysis.Problem.IsHomogeneous
            && request.Solve(analysis).Risks is [{ Log10Probability: double.NegativeInfinity }];
    }

    // How every run ends, if they all end alike whatever happens on the way.
    private RunStatus FindPlainOutcome()
    {
        if (estimate.Status != Status.Undefined || !analysis.Problem.CanRun)
        {
            return RunStatus.Open;
        }

        if (analysis.NoAnswer is null)
        {
            return estimate.Log10Probability == double.NegativeInfinity ? RunStatus.Failure : RunStatus.Open;
        }

        if (analysis.Question.Target is null)
        {
            return estimate.Code switch
            {
                ReasonCode.NoColonizedState => RunStatus.Failure,
                ReasonCode.StartPastTarget => RunStatus.Success,
                _ => RunStatus.Open,
            };
        }

        // Otherwise the start has failed, or the target is above the ceiling.
        var state = new ModelState(analysis.Model);
        state.MoveTo(analysis.Question.Start);
        return analysis.Question.Classify(state) == RunStatus.Success ? RunStatus.Success : RunStatus.Failure;
    }
}
