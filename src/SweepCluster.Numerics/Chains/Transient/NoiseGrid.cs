using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>
/// Puts Ornstein-Uhlenbeck noise on a grid of spacing h, in sds, with the rate exp((x² − y²)/4)/(h²·time) from x to its
/// neighbour y. The stationary law is then the normal density at the grid's points, and the error is even in h. Where the cells
/// of a <see cref="NoiseMesh"/> differ, h² is the width of x's cell times its distance from y.
/// </summary>
internal static class NoiseGrid
{
    /// <summary>The points to an sd that are tried first, which are enough to plan with.</summary>
    public const int FewestPoints = 2;

    public const double UsualReach = 6.5;

    /// <summary>An error so small, in log10, is far below that of the grids.</summary>
    public const double ToleranceOnOneGrid = 1e-6;

    private const double ReachStep = 1.5;
    private const double FarthestReach = NoiseMesh.FarthestReach;
    private const double Tolerance = 3e-5;

    // The part of the tolerance that the ends of the grid may take.
    private const double ReachShare = 0.1;

    private static readonly int[] PointsPerSd = [FewestPoints, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];

    /// <summary>The same problem in a switching environment, or in none if the noise changes nothing.</summary>
    /// <param name="reach">In sds.</param>
    /// <exception cref="NoAnswerException">The rates change too often with the noise.</exception>
    public static ProblemAnalysis Discretise(ProblemAnalysis analysis, int points = FewestPoints, double reach = UsualReach)
    {
        if (analysis.Model is not OwnModel { Noise: { } noise } model)
        {
            return analysis;
        }

        var matters = noise.Sd > 0 && analysis.Model.Definition.Reads(analysis.Model.Definition.EnvironmentPosition);
        var cells = matters ? new NoiseMesh(analysis, reach).Cells(points) : null;
        var environment = cells is null ? null : ToEnvironment(noise, [.. cells.Where(cell => Math.Abs(cell.Centre) < reach)]);
        return analysis.Of(model.WithoutNoise(environment), analysis.Question);
    }

    /// <summary>The answers under the continuous noise, from those of problems without any.</summary>
    /// <exception cref="NoAnswerException">They do not converge, or a grid has none.</exception>
    public static TransientResults Solve(
        ProblemAnalysis analysis,
        Func<ProblemAnalysis, TransientResults> solve,
        double tolerance = Tolerance
    )
    {
        var coarse = Discretise(analysis);
        if (analysis.Model.Noise is null || coarse.Model.Environment is null)
        {
            return solve(coarse);
        }

        var pastBreaks = new NoiseMesh(analysis, 0).OutermostBreak + ReachStep;
        var (reach, coarsest) = FindReach(
            each => solve(Discretise(analysis, FewestPoints, each)),
            pastBreaks,
            ReachShare * tolerance
        );
        var grids = PointsPerSd.Select(points =>
            (1.0 / points / points, points == FewestPoints ? coarsest : solve(Discretise(analysis, points, reach)))
        );

        var answers = new Richardson(tolerance, new NoiseMesh(analysis, reach).IsRegular).Extrapolate(grids)
            ?? throw NoAnswerException.Skip(
                ReasonCode.NotConverged,
                "the answer still depends on the grid of the noise, at 64 points to an sd; use ssa or splitting"
            );

        // The reach was checked only for the sizes that are left in the coarsest solution.
        answers.KeepAgreeing(coarsest, double.PositiveInfinity);
        return answers.With(coarsest.Note, coarsest.IsCapped);
    }

    private static MarkovEnvironment ToEnvironment(Noise noise, (double Centre, double Width)[] cells)
    {
        (int, double) Move(int from, int to)
        {
            var x = cells[from].Centre;
            var y = cells[to].Centre;
            var bias = PortableMath.Exp(((x * x) - (y * y)) / 4).ToDouble();
            return (to, bias / (cells[from].Width * Math.Abs(y - x) * noise.Time));
        }

        (int, double)[] MovesOf(int from) =>
            [.. new[] { from - 1, from + 1 }.Where(to => to >= 0 && to < cells.Length).Select(to => Move(from, to))];
        var weights = Array.ConvertAll(cells, cell => cell.Width * PortableMath.Exp(-cell.Centre * cell.Centre / 2).ToDouble());
        var total = weights.Sum();
        return new(
            Array.ConvertAll(cells, cell => cell.Centre * noise.Sd),
            [.. Enumerable.Range(0, cells.Length).Select(MovesOf)],
            Root: 0
        )
        {
            KnownLaw = Array.ConvertAll(weights, weight => weight / total),
        };
    }

    // A rare passage may go by values of the noise about as rare as itself, so the grid is also tried that far out, if the rates
    // make sense there.
    private static (double Reach, TransientResults Results) FindReach(
        Func<double, TransientResults> solve,
        double pastBreaks,
        double tolerance
    )
    {
        var reach = UsualReach - ReachStep;
        var answers = reach < pastBreaks ? SolveIfPossible(solve, reach) : solve(reach);
        if (answers is null)
        {
            reach = pastBreaks;
            answers = solve(reach);
        }

        var logs = answers.Where(each => TransientResults.IsNeeded(each.Key, each.Value) && double.IsFinite(each.Value));
        var rarity = logs.Select(each => Math.Abs(each.Value)).DefaultIfEmpty().Max();
        var farReach = Math.Clamp(Math.Sqrt(2 * Math.Log(10) * (rarity + 7)), 9, FarthestReach);
        var far = SolveIfDefined(solve, farReach);
        for (; reach <= FarthestReach; reach += ReachStep)
        {
            var isFarEnough = far is not null && reach + ReachStep <= farReach;
            var wider = isFarEnough ? far! : solve(reach + ReachStep);
            if (answers.Agrees(wider, tolerance))
            {
                answers.KeepAgreeing(wider, tolerance);
                return (reach, answers);
            }

            answers = isFarEnough ? solve(reach + ReachStep) : wider;
        }

        throw NoAnswerException.Skip(
            ReasonCode.NotConverged,
            "the answer still depends on values of the noise over 36 sds out; use a smaller sd"
        );
    }

    // What cannot happen within the reach may yet happen beyond a step of a rate.
    private static TransientResults? SolveIfPossible(Func<double, TransientResults> solve, double reach)
    {
        try
        {
            var answers = solve(reach);
            return answers.Values.All(double.IsFinite) ? answers : null;
        }
        catch (NoAnswerException error) when (error.Outcome.Status == Status.Undefined)
        {
            return null;
        }
    }

    private static TransientResults? SolveIfDefined(Func<double, TransientResults> solve, double reach)
    {
        try
        {
            return solve(reach);
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
