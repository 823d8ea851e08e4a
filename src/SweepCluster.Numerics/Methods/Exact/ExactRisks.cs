using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>
/// The chance of success by given times, for a problem without noise. A run that passes a bound counts as never succeeding, so
/// the error is at most the probability of that. Where that is not small, as when a population may grow for ever, the risks
/// must be the same within larger bounds, and within bounds that reflect.
/// </summary>
/// <param name="tolerance">In log10.</param>
internal sealed class ExactRisks(ProblemAnalysis analysis, double[] horizons, double tolerance, OperationBudget budget)
{
    private const double Tolerance = 1e-8;

    /// <summary>Whether the rates never change and no intervention has a date.</summary>
    public static bool IsSteady(ProblemAnalysis analysis) =>
        (analysis.Problem.Features & (Features.Seasons | Features.Trend)) == 0
        && !InterventionSchedule.IsUsedBy(analysis.Model.Definition);

    /// <summary>For any problem, with noise or without.</summary>
    /// <exception cref="NoAnswerException">They are out of reach.</exception>
    public static Risk[] Find(ProblemAnalysis analysis, double[] horizons)
    {
        if (
            analysis.Passage is { IsSingleStep: true, Length: <= PassageLaw.StateLimit } passage
            && Invert(passage, horizons) is { } inverted
        )
        {
            return inverted;
        }

        // No bound would ever be large enough to show that a risk is 0.
        bool IsOutOfReach(double horizon) => !SizeRanges.MayReachTargetBy(analysis.Problem, horizon, analysis.Cancellation);
        double[] open = [.. horizons.Distinct().Order().SkipWhile(IsOutOfReach)];
        var budget = new OperationBudget(analysis.Cancellation);
        var tolerance = analysis.Model.Noise?.Sd > 0 ? NoiseGrid.ToleranceOnOneGrid : Tolerance;
        TransientResults Solve(ProblemAnalysis each) => new ExactRisks(each, open, tolerance, budget).Solve();
        var answers = open.Length == 0 ? [] : NoiseGrid.Solve(analysis, Solve);
        double Log10Risk(double horizon) =>
            open.Contains(horizon) ? Math.Min(0, answers[new(ResultKind.Risk, horizon)]) : double.NegativeInfinity;
        return Array.ConvertAll(horizons, horizon => Risk.Exact(horizon, Log10Risk(horizon)));
    }

    // Null where the transform does not give six digits.
    private static Risk[]? Invert(Passage passage, double[] horizons) =>
        NoAnswerException.Catch<Risk[]?>(
            () =>
            {
                var law = new PassageLaw(passage.TabulateRates(), passage.Cancellation);
                return Array.ConvertAll(horizons, horizon => Risk.Exact(horizon, law.Log10Within(horizon)));
            },
            _ => null
        );

    private TransientResults Solve()
    {
        Solution Absorbing(long[] bounds) => Solve(bounds, reflects: false);
        var found = TransientTruncation.Complete(analysis) is { } complete
            ? Absorbing(complete)
            : TransientTruncation.Find(
                new(analysis),
                analysis.Question.Start,
                budget,
                Absorbing,
                each => each.Risks.IsCut,
                Agree
            );
        return found.Evolution is { HasSmoothRates: true } evolution
            ? Evolution.Refine(found.Risks, steps => Follow(evolution, steps))
            : found.Risks;
    }

    // Under smooth rates the steps depend on the bounds, and so does their error: only equal bounds can be compared.
    private bool Agree(Solution lower, Solution higher) =>
        lower.Risks.Values.All(double.IsFinite)
        && (higher.Evolution?.HasSmoothRates == true ? IsSameReflected(higher) : lower.Risks.Agrees(higher.Risks, tolerance))
        && IsSameReflected(lower);

    private bool IsSameReflected(Solution solution) =>
        solution.Risks.Agrees(solution.Reflected ??= Solve(solution.Bounds, reflects: true).Risks, tolerance);

    private Solution Solve(long[] bounds, bool reflects)
    {
        if (IsSteady(analysis))
        {
            var chain = new Chain(analysis, bounds);
            var law = new ChainLaw(chain, reflects, hasTails: false, horizons.Length, budget) { Tolerance = tolerance };
            return new(bounds, Collect(Array.ConvertAll(horizons, horizon => law.At(new(horizon))), chain.IsCut), null);
        }

        var evolution = new Evolution(analysis, bounds, horizons, keepsEnded: false, reflects, budget);
        return new(bounds, Follow(evolution, 1), evolution);
    }

    private TransientResults Follow(Evolution evolution, int steps)
    {
        var chances = new PassageChances[horizons.Length];
        var untrusted = 0;
        foreach (var (index, snapshot) in evolution.Follow(steps, isWide: false).Index())
        {
            chances[index] = ChancesAt(snapshot);
            untrusted = chances[index].Risk.CompareTo(snapshot.Least) > 0 ? untrusted : index + 1;
        }

        foreach (var (index, snapshot) in evolution.Follow(steps, isWide: true).Take(untrusted).Index())
        {
            chances[index] = ChancesAt(snapshot);
        }

        return Collect(chances, evolution.IsCut);
    }

    private static PassageChances ChancesAt(StateLaw snapshot) =>
        new(snapshot.Masses[snapshot.Chain.Target], snapshot.Lost, default);

    private TransientResults Collect(PassageChances[] chances, bool[] isCut)
    {
        var matters = chances.Any(each => each.Lost.CompareTo(each.Risk * new WideNumber(tolerance)) > 0);
        var risks = new TransientResults { IsCut = Array.ConvertAll(isCut, each => each && matters) };
        foreach (var (horizon, each) in horizons.Zip(chances))
        {
            risks[new(ResultKind.Risk, horizon)] = each.Risk.Log10;
        }

        return risks;
    }

    private sealed record Solution(long[] Bounds, TransientResults Risks, Evolution? Evolution)
    {
        public TransientResults? Reflected { get; set; }
    }
}
