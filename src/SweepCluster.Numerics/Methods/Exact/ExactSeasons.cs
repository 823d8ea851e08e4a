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

    // Of a solution, for each state cubed.
    private const double SecondsPerCube = 2e-8;

    // As the cost is the cube of the states, the margins grow by a third and do not double.
    private readonly Truncation truncation = new(analysis) { LargestStep = 1.0 / 3 };
    private bool isWide;

    private bool CanFail => analysis.Question.Failure is not null;

    /// <summary>The states that any season allows.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public static Chain FindStates(ProblemAnalysis analysis, SizeBounds bounds) =>
        new(analysis, Chain.Complete(new(analysis, bounds, scope: new(new Interval(0, analysis.Model.Period!.Value)))));

    /// <summary>Why the passage is out of reach, if a search shows it; otherwise null.</summary>
    public static Estimate? FindRefusal(ProblemAnalysis analysis)
    {
        // Noise takes grids of at least twice the fewest points.
        var fine = NoiseGrid.Discretise(analysis, 2 * NoiseGrid.FewestPoints);
        var truncation = new Truncation(fine);
        Estimate? Refuse(SizeBounds bounds)
        {
            var chain = FindStates(fine, bounds);
            return (analysis.Model.Noise is null ? StateSpace.FindNoMean(analysis, chain) : null)
                ?? (TransitionMatrix.FindRefusal(chain) is { } refusal ? throw new NoAnswerException(refusal) : null);
        }

        return NoAnswerException.Catch(() => truncation.Within(truncation.Starting.First, Refuse), refusal => refusal);
    }

    /// <exception cref="NoAnswerException">There are none, or they are out of reach.</exception>
    public TransientResults Solve()
    {
        const string Quantity = "the mean time";
        var (found, note) = truncation.Grow(Quantity, Account, Compare);
        if (found.Results.Count == 0)
        {
            throw new NoAnswerException(StateSpace.DescribeUnreachable(analysis));
        }

        var chain = found.Matrix.Chain;
        var results = found.Pieces.All(piece => piece.IsConstant)
            ? found.Results
            : Evolution.Refine(found.Results, steps => Solve(found.Matrix, found.Pieces, steps).Results);
        return results.With(
            truncation.DescribeTrap(chain) ?? note ?? truncation.DescribeFarStates(Quantity, chain.Bounds, chain.IsCut, !CanFail),
            chain.IsCapped
        );
    }

    private Truncated<Solution> Account(SizeBounds bounds)
    {
        var solution = Solve(FindStates(analysis, bounds), reflects: !CanFail);
        var chain = solution.Matrix.Chain;
        var isCounted = CanFail && solution.Results.Count > 0 && !chain.FailureHidesCut;
        var excess = isCounted
            ? truncation.LessThoseGone(bounds, FindExcess(solution), isGuessed: true)
            : Truncation.Unknown(chain.IsCut);
        return new(solution, bounds, excess, SecondsPerCube * Math.Pow(chain.Count, 3));
    }

    private static double[] FindExcess(Solution absorbing) =>
        Truncation.Excess(
            Array.ConvertAll(absorbing.Matrix.Chain.IsCut, isCut => isCut ? absorbing.Lost : default),
            TransientResults.PowerOfTen(absorbing.Results[new(ResultKind.Chance)]) * new WideNumber(Tolerance)
        );

    private Agreement Compare(Truncated<Solution> narrower, Truncated<Solution> wider)
    {
        var (lower, higher) = (narrower.Solution, wider.Solution);
        if (lower.Results.Count == 0 || higher.Results.Count == 0)
        {
            return Agreement.None;
        }

        var mean = new ResultKey(ResultKind.Mean);
        var mayEscape = !CanFail && !truncation.Starting.Stable.ComesBack;
        if (mayEscape && higher.Results[mean] > lower.Results[mean] + 6 && higher.Matrix.Chain.Count > StatesTriedForEscape)
        {
            throw NoAnswerException.Skip(
                ReasonCode.DependsOnBound,
                "the mean time keeps growing with the bound on the size, so it may be infinite; give max_size, or failure"
            );
        }

        // The error of the steps is the same in both only if the pieces are.
        var alike = lower.Pieces.SequenceEqual(higher.Pieces) ? lower : Solve(lower.Matrix, higher.Pieces, 1);
        if (!alike.Results.Agrees(higher.Results, Tolerance) || !(CanFail || lower.Results[new(ResultKind.Chance)] > -Tolerance))
        {
            return Agreement.None;
        }

        if (CanFail)
        {
            return FindExcess(higher).Max() <= 0 ? Agreement.Unconfirmed : truncation.JudgeAbsorbing(wider);
        }

        // Reflecting bounds do not count what passes them, and absorbing ones do.
        bool IsLossSmall() =>
            Solve(higher.Matrix.Chain, reflects: false) is { Results.Count: > 0 } absorbing && FindExcess(absorbing).Max() <= 0;
        return truncation.JudgeReflecting(wider) == Agreement.Confirmed || IsLossSmall()
            ? Agreement.Confirmed
            : Agreement.Unconfirmed;
    }

    private Solution Solve(Chain chain, bool reflects)
    {
        if ((StateSpace.FindNoMean(analysis, chain) ?? TransitionMatrix.FindRefusal(chain)) is { } noMean)
        {
            throw new NoAnswerException(noMean);
        }

        budget.Spend(OperationBudget.CostPerTransitionFound * chain.Transitions);
        var matrix = new ModelRateMatrix(analysis.Model, chain, reflects);
        var pieces = new TimeMesh(analysis.Model.Definition, matrix, budget).Cut(new(0, analysis.Model.Period!.Value), []);

        // Smooth rates take at least three numbers of steps.
        var jumps = matrix.Rate * analysis.Model.Period!.Value * (pieces.All(piece => piece.IsConstant) ? 1 : 3);
        budget.Require(jumps * matrix.JumpCost * matrix.Chooser.ColumnsOfMatrix);
        return chain.Count == 0 ? new(matrix, pieces, [], default) : Solve(matrix, pieces, 1);
    }

    private Solution Solve(ModelRateMatrix matrix, Piece[] pieces, int steps)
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
            return new(matrix, pieces, [], passage.Lost);
        }

        if (passage.IsTrapped && matrix.Reflects)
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

        return new(matrix, pieces, answers, passage.Lost);
    }

    private sealed record Solution(ModelRateMatrix Matrix, Piece[] Pieces, TransientResults Results, WideNumber Lost);
}
