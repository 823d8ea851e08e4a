using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>
/// The chance, mean, cv and quantiles under rates with a period, within bounds and at a step that do not matter.
/// </summary>
internal sealed class ExactSeasons(ProblemAnalysis analysis, double[] quantiles, OperationBudget budget)
{
    private const double Tolerance = 1e-8;
    private const int StatesTriedForEscape = 500;

    private bool isWide;

    /// <summary>The states that any season allows.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public static Chain FindStates(ProblemAnalysis analysis, long[] bounds) =>
        new(analysis, Chain.Complete(new(analysis, bounds, scope: new(new Interval(0, analysis.Model.Period!.Value)))));

    /// <summary>Why the passage is out of reach, if a search shows it; otherwise null.</summary>
    /// <exception cref="NoAnswerException">The states are too many to search.</exception>
    public static Estimate? FindRefusal(ProblemAnalysis analysis)
    {
        // Noise takes grids of at least twice the fewest points.
        var fine = NoiseGrid.Discretise(analysis, 2 * NoiseGrid.FewestPoints);
        var chain = FindStates(fine, new Truncation(fine).FirstBounds);
        return (analysis.Model.Noise is null ? StateSpace.FindNoMean(analysis, chain) : null)
            ?? TransitionMatrix.FindRefusal(chain);
    }

    /// <exception cref="NoAnswerException">There are none, or they are out of reach.</exception>
    public TransientResults Solve()
    {
        var truncation = new Truncation(analysis);
        var found = truncation.Grow(Solve(truncation.FirstBounds), Solve, each => each.Matrix.Chain.IsCut, Agree);
        if (found.Results.Count == 0)
        {
            throw new NoAnswerException(StateSpace.DescribeUnreachable(analysis));
        }

        return found.Pieces.All(piece => piece.IsConstant)
            ? found.Results
            : Evolution.Refine(found.Results, steps => Solve(found.Matrix, found.Pieces, steps));
    }

    private bool Agree(Solution lower, Solution higher)
    {
        if (lower.Results.Count == 0 || higher.Results.Count == 0)
        {
            return false;
        }

        var mean = new ResultKey(ResultKind.Mean);
        if (higher.Results[mean] > lower.Results[mean] + 6 && higher.Matrix.Chain.Count > StatesTriedForEscape)
        {
            throw NoAnswerException.Skip(
                ReasonCode.DependsOnBound,
                "the mean time keeps growing with the bound on the size, so it may be infinite; give max_size, or failure"
            );
        }

        // The error of the steps is the same in both only if the pieces are.
        var alike = lower.Pieces.SequenceEqual(higher.Pieces) ? lower.Results : Solve(lower.Matrix, higher.Pieces, 1);
        return alike.Agrees(higher.Results, Tolerance)
            && (analysis.Question.Failure is not null || lower.Results[new(ResultKind.Chance)] > -Tolerance);
    }

    private Solution Solve(long[] bounds)
    {
        var chain = FindStates(analysis, bounds);
        if ((StateSpace.FindNoMean(analysis, chain) ?? TransitionMatrix.FindRefusal(chain)) is { } noMean)
        {
            throw new NoAnswerException(noMean);
        }

        budget.Spend(OperationBudget.CostPerTransitionFound * chain.Transitions);
        var matrix = new ModelRateMatrix(analysis.Model, chain, reflects: analysis.Question.Failure is null);
        var pieces = new TimeMesh(analysis.Model.Definition, matrix, budget).Cut(new(0, analysis.Model.Period!.Value), []);

        // Smooth rates take at least three numbers of steps.
        var jumps = matrix.Rate * analysis.Model.Period!.Value * (pieces.All(piece => piece.IsConstant) ? 1 : 3);
        budget.Require(jumps * matrix.JumpCost * matrix.Chooser.ColumnsOfMatrix);
        return new(matrix, pieces, chain.Count == 0 ? [] : Solve(matrix, pieces, 1));
    }

    private TransientResults Solve(ModelRateMatrix matrix, Piece[] pieces, int steps)
    {
        var passage = new SeasonalPassage(new(matrix, pieces, analysis.Model.Period, steps, isWide, budget));
        var moments = passage.Moments;
        var smallest = moments.Probability * new WideNumber(quantiles.Append(1).Min());
        if (!isWide && (passage.IsTrapped || smallest.CompareTo(passage.Least) <= 0))
        {
            isWide = true;
            return Solve(matrix, pieces, steps);
        }

        if (moments.Probability.IsZero)
        {
            return [];
        }

        if (passage.IsTrapped && analysis.Question.Failure is null)
        {
            throw new NoAnswerException(
                Estimate.Undefined(
                    ReasonCode.InfiniteMean,
                    "the population can reach a state from which no season leads to the target, so the mean time is infinite; "
                        + "give failure to get the chance of success"
                )
            );
        }

        var answers = ExactPassage.ToAnswers(moments);
        foreach (var share in quantiles)
        {
            answers[new(ResultKind.Quantile, share)] = passage.FindQuantile(share);
        }

        return answers;
    }

    private sealed record Solution(ModelRateMatrix Matrix, Piece[] Pieces, TransientResults Results);
}
