using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Linear;

namespace SweepCluster.Numerics.Methods.Fitting;

/// <summary>
/// Finds the maximum of a likelihood. It tries points all over the ranges, runs Nelder and Mead's simplex from the first guess and
/// from the best of those, and ends by Newton's method. A profile that finds something higher starts it again from there.
/// </summary>
/// <param name="uniform">For each dimension, the coordinates of points that fill the unit cube evenly.</param>
internal sealed class FitSearch(FitRange[] ranges, LikelihoodAt evaluate, Func<int, Func<long, double>> uniform)
{
    private const int TrialsPerParameter = 16;
    private const int OtherStarts = 2;
    private const int MostRestarts = 4;

    // The trials lie evenly in the logit from minus this to this, and so reach down to a thousandth of a range from 0.
    private const double TrialReach = 7;

    // While it looks around, a likelihood may take this much work, or so many times that at the best point if that is more.
    private const double QuickWork = 3e7;
    private const double WorkOverBest = 8;
    private const double WorkOfGuess = 1e9;

    // The simplex stops within about this of a maximum, in the log-likelihood, or after so many likelihoods for each parameter.
    private const double SimplexTolerance = 0.01;
    private const int SimplexLimit = 120;
    private const double Tolerance = 1e-10;
    private const double LeastImprovement = 1e-4;

    private readonly LikelihoodSurface surface = new(ranges, evaluate);
    private readonly int[] all = [.. Enumerable.Range(0, ranges.Length)];

    public static double Logit(double fraction) => Math.Log(fraction / (1 - fraction));

    /// <param name="drawsPosterior">Whether to adapt a proposal for draws too.</param>
    public Fit Run(bool drawsPosterior)
    {
        double[] guess = [.. ranges.Select(range => range.FractionOf(range.Guess))];

        // A poor guess may cost far more than the maximum, and so gets all the work only if nothing else has a likelihood.
        surface.Allowance = WorkOfGuess;
        var atGuess = surface.At(guess);
        var starts = FindStarts(guess, atGuess.Log);
        if (surface.Best is null && atGuess.Outcome.Status == Status.Skipped)
        {
            surface.Allowance = LikelihoodSurface.MostWork;
            atGuess = surface.At(guess);
            starts = surface.Best is null ? starts : FindStarts(guess, atGuess.Log);
        }

        if (surface.Best is null)
        {
            return Fit.Refuse(
                double.IsNaN(atGuess.Log)
                    ? new(atGuess.Outcome.Status, atGuess.Outcome.Explanation?.After($"at {surface.Describe(guess)}, "))
                    : Estimate.Undefined(
                        ReasonCode.ImpossibleCount,
                        $"{atGuess.Outcome.Reason}, and no other values that were tried explain all the counts; "
                            + "check that row, give the model the event that it lacks, or observe with error"
                    )
            );
        }

        var (summit, profiles) = Settle([.. starts.Select(Simplex)]);
        var fit = new FitReview(surface, summit, profiles).ToFit();
        fit = drawsPosterior ? fit with { Posterior = new PosteriorSampler(surface, uniform).Adapt(summit, profiles) } : fit;
        return fit with { Seconds = surface.Work * OperationBudget.SecondsPerUnit };
    }

    private void LimitWork() =>
        surface.Allowance = Math.Clamp(WorkOverBest * (surface.Best?.Likelihood.Work ?? 0), QuickWork, LikelihoodSurface.MostWork);

    private List<double[]> FindStarts(double[] guess, double logAtGuess)
    {
        using var stage = StageTracker.Enter("trying values all over the ranges");
        var coordinates = Array.ConvertAll(all, i => uniform(i));
        var trials = new List<(double[] At, double Log)>();
        for (var trial = 0; trial < TrialsPerParameter * ranges.Length; trial++)
        {
            double Fraction(int i) =>
                trial % 2 == 0 || ranges[i].IsLog
                    ? coordinates[i](trial / 2 + (trial % 2 * TrialsPerParameter * ranges.Length))
                    : DrawDistribution.Logistic(TrialReach * (coordinates[i](trial / 2) - 1));
            LimitWork();
            var at = Array.ConvertAll(all, Fraction);
            trials.Add((at, surface[at]));
        }

        var best = trials.Where(each => double.IsFinite(each.Log)).OrderByDescending(each => each.Log).Take(OtherStarts);
        return [.. best.Select(each => each.At), .. double.IsFinite(logAtGuess) ? [guess] : Array.Empty<double[]>()];
    }

    // In logits, which have no ends, and in which a rate near 0 moves by factors.
    private (double[] At, double Log) Simplex(double[] start)
    {
        const double Worst = 1e30;
        const double Nearest = 1e-9;
        using var stage = StageTracker.Enter("searching for the maximum");
        var best = (At: start, Log: double.NegativeInfinity);

        // MathNet stops when the values agree relatively, so they are kept away from 0.
        var offset = 1 + (2 * Math.Abs(surface.Best!.Value.Likelihood.Log));
        double Loss(Vector<double> logits)
        {
            LimitWork();
            double[] at = [.. logits.Select(DrawDistribution.Logistic)];
            var log = surface[at];
            best = log > best.Log ? (at, log) : best;
            return Math.Min(Worst, offset - log);
        }

        var inside = start.Select(fraction =>
            Math.Clamp(fraction, fraction <= 0 ? 0.01 : Nearest, fraction >= 1 ? 0.99 : 1 - Nearest)
        );
        var first = Vector<double>.Build.DenseOfEnumerable(inside.Select(Logit));
        try
        {
            var steps = first.Map(logit => logit > 0 ? -0.5 : 0.5, Zeros.Include);
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Loss),
                first,
                steps,
                SimplexTolerance / offset,
                SimplexLimit * all.Length
            );
        }
        catch (MaximumIterationsException)
        {
            // Newton's method goes on from the best point, and says whether that converges.
        }

        return best;
    }

    private (Summit Summit, Profile[] Profiles) Settle((double[] At, double Log)[] ends)
    {
        // A simplex that has ended this far below the best is on another hill, or has not come far enough to be worth Newton's work.
        const double Contention = 3;
        surface.Allowance = LikelihoodSurface.MostWork;
        var steps = new double[ranges.Length];
        var ascent = new NewtonAscent(surface, all, steps);
        foreach (var (at, log) in ends.Where(end => end.Log > surface.Best!.Value.Likelihood.Log - Contention).ToList())
        {
            _ = ascent.Climb(at, log, LeastImprovement);
        }

        for (var restarts = 0; ; restarts++)
        {
            var (at, best) = surface.Best!.Value;
            var summit = ascent.Sharpen(ascent.Climb(at, best.Log, Tolerance));
            Profile Follow(int coordinate)
            {
                using var stage = StageTracker.Enter($"following the profile of {ranges[coordinate].Name}");
                return new(surface, summit, coordinate, steps);
            }

            var profiles = Array.ConvertAll(all, Follow);
            var isHighest = surface.Best!.Value.Likelihood.Log < summit.Log + LeastImprovement;
            if (isHighest || restarts == MostRestarts)
            {
                return (summit with { HasConverged = summit.HasConverged && isHighest }, profiles);
            }
        }
    }
}
