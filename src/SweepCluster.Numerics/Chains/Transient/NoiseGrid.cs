using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>
/// Puts Ornstein-Uhlenbeck noise on a grid of spacing h, in sds, with the rate exp((x² − y²)/4)/(h²·time) from x to its
/// neighbour y. The stationary law is then the normal density at the grid's points, and the error is even in h.
/// </summary>
internal static class NoiseGrid
{
    /// <summary>The spacing in sds that is tried first, which is fine enough to plan with.</summary>
    public const double CoarseSpacing = 0.5;

    public const double UsualReach = 6.5;

    private const double ReachStep = 1.5;
    private const double FarthestReach = 36;
    private const double ReachTolerance = 3e-6;
    private const double Tolerance = 5e-5;

    private static readonly int[] PointsPerSd = [2, 3, 4, 6, 8, 12, 16, 24];

    /// <summary>The same problem in a switching environment, or in none if the sd is 0. It keeps the key of the one with noise.</summary>
    /// <param name="reach">In sds.</param>
    public static Problem Discretise(Problem problem, double spacing = CoarseSpacing, double reach = UsualReach)
    {
        if (problem.Model.Noise is not { } noise)
        {
            return problem;
        }

        var half = (int)Math.Ceiling((reach / spacing) - 1e-9);
        double[] points = [.. Enumerable.Range(-half, (2 * half) + 1).Select(i => i * spacing)];
        double RateOf(int from, int to) =>
            PortableMath.Exp(((points[from] * points[from]) - (points[to] * points[to])) / 4).ToDouble() / (spacing * spacing * noise.Time);
        (int, double)[] MovesOf(int from) => [.. new[] { from - 1, from + 1 }.Where(to => to >= 0 && to < points.Length).Select(to => (to, RateOf(from, to)))];
        var densities = Array.ConvertAll(points, x => PortableMath.Exp(-x * x / 2).ToDouble());
        var total = densities.Sum();
        var environment = new MarkovEnvironment(
            Array.ConvertAll(points, x => x * noise.Sd),
            [.. Enumerable.Range(0, points.Length).Select(MovesOf)],
            Array.ConvertAll(densities, density => density / total)
        );
        var matters = noise.Sd > 0 && problem.Model.Definition.Reads(problem.Model.Definition.EnvironmentPosition);
        return new(problem.Model with { Environment = matters ? environment : null, Noise = null }, problem.Question, problem.Cancellation);
    }

    /// <summary>The answers under the continuous noise, from those of problems without any.</summary>
    /// <exception cref="NoAnswerException">They do not converge, or a grid has none.</exception>
    public static Answers Solve(Problem problem, Func<Problem, Answers> solve)
    {
        var coarse = Discretise(problem);
        if (problem.Model.Noise is null || coarse.Model.Environment is null)
        {
            return solve(coarse);
        }

        var (reach, coarsest) = FindReach(each => solve(Discretise(problem, CoarseSpacing, each)));
        var grids = PointsPerSd.Select(points =>
            (1.0 / points / points, points == PointsPerSd[0] ? coarsest : solve(Discretise(problem, 1.0 / points, reach)))
        );
        var answers = Richardson.Extrapolate(grids, Tolerance)
            ?? throw NoAnswerException.Skip("the answer still depends on the grid of the noise, at 24 points to an sd; use ssa or splitting");

        // The reach was checked only for the sizes that are left in the coarsest solution.
        answers.KeepAgreeing(coarsest, double.PositiveInfinity);
        return answers;
    }

    // A rare passage may go by values of the noise about as rare as itself, so the grid is also tried that far out, if the rates
    // make sense there.
    private static (double Reach, Answers Answers) FindReach(Func<double, Answers> solve)
    {
        var reach = UsualReach - ReachStep;
        var answers = solve(reach);
        var logs = answers.Where(each => Answers.IsNeeded(each.Key, each.Value) && double.IsFinite(each.Value));
        var rarity = logs.Select(each => Math.Abs(each.Value)).DefaultIfEmpty().Max();
        var farReach = Math.Clamp(Math.Sqrt(2 * Math.Log(10) * (rarity + 7)), 9, FarthestReach);
        var far = SolveIfDefined(solve, farReach);
        for (; reach < FarthestReach; reach += ReachStep)
        {
            var isFarEnough = far is not null && reach + ReachStep <= farReach;
            var wider = isFarEnough ? far! : solve(reach + ReachStep);
            if (answers.Agrees(wider, ReachTolerance))
            {
                answers.KeepAgreeing(wider, ReachTolerance);
                return (reach, answers);
            }

            answers = isFarEnough ? solve(reach + ReachStep) : wider;
        }

        throw NoAnswerException.Skip("the answer still depends on values of the noise over 36 sds out; use a smaller sd");
    }

    private static Answers? SolveIfDefined(Func<double, Answers> solve, double reach)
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
