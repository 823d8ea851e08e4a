using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>The chance, mean, cv and quantiles under rates with a period, within bounds and at a step that do not matter.</summary>
internal sealed class ExactSeasons(Problem problem, double[] quantiles, Work work)
{
    private const double Tolerance = 1e-8;

    private bool isWide;

    /// <summary>The states that any season allows.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public static Chain FindStates(Problem problem, long[] bounds) =>
        new(problem, Chain.Complete(new(problem, bounds, scope: new(new Interval(0, problem.Model.Period!.Value)))));

    /// <exception cref="NoAnswerException">There are none, or they are out of reach.</exception>
    public Answers Solve()
    {
        var truncation = new Truncation(problem);
        var found = truncation.Grow(Solve(truncation.FirstBounds), Solve, each => each.Matrix.Chain.IsCut, Agree);
        if (found.Answers.Count == 0)
        {
            throw new NoAnswerException(StateSpace.DescribeUnreachable(problem));
        }

        return found.Pieces.All(piece => piece.IsConstant)
            ? found.Answers
            : Evolution.Refine(found.Answers, steps => Solve(found.Matrix, found.Pieces, steps));
    }

    private bool Agree(Solution lower, Solution higher) =>
        lower.Answers.Count > 0
        && lower.Answers.Agrees(higher.Answers, Tolerance)
        && (problem.Question.Failure is not null || lower.Answers[new(AnswerKind.Chance)] > -Tolerance);

    private Solution Solve(long[] bounds)
    {
        var chain = FindStates(problem, bounds);
        if (StateSpace.FindNoMean(problem, chain) is { } noMean)
        {
            throw new NoAnswerException(noMean);
        }

        TransitionMatrix.CheckStates(chain);
        work.Spend(Evolution.CostPerTransitionFound * (double)bounds.Where(bound => bound < long.MaxValue).Sum());
        var matrix = new RateMatrix(problem.Model, chain, reflects: problem.Question.Failure is null);
        var pieces = new TimeMesh(problem.Model.Definition, matrix, work).Cut(new(0, problem.Model.Period!.Value));
        return new(matrix, pieces, chain.Count == 0 ? [] : Solve(matrix, pieces, 1));
    }

    private Answers Solve(RateMatrix matrix, Piece[] pieces, int steps)
    {
        var passage = new SeasonalPassage(new(matrix, pieces, problem.Model.Period, steps, isWide, work));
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

        if (passage.IsTrapped && problem.Question.Failure is null)
        {
            throw new NoAnswerException(
                Estimate.Undefined("the population can reach a state from which no season leads to the target, so the mean time is infinite; give failure")
            );
        }

        var answers = ExactPassage.ToAnswers(moments);
        foreach (var share in quantiles)
        {
            answers[new(AnswerKind.Quantile, share)] = passage.FindQuantile(share);
        }

        return answers;
    }

    private sealed record Solution(RateMatrix Matrix, Piece[] Pieces, Answers Answers);
}
