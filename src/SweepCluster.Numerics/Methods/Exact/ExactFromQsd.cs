using MathNet.Numerics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods.Qsd;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>
/// The passage from the quasi-stationary law. Its time is exponential with a mean τ, among the successes as among all runs, so
/// the risk by t is the chance times 1 − e^(−t/τ), and the quantile p is −τ·ln(1 − p).
/// </summary>
internal static class ExactFromQsd
{
    /// <exception cref="NoAnswerException">There is no such law, or it is out of reach.</exception>
    public static Estimate Solve(ProblemAnalysis analysis, double[] horizons, double[] shares)
    {
        Risk[]? Risks(Func<double, WideNumber> by) =>
            horizons.Length == 0 ? null : Array.ConvertAll(horizons, at => Risk.Exact(at, Math.Min(0, by(at).Log10)));
        var plain = QsdStart.FromPlainStart(analysis);
        if ((plain.NoMean ?? plain.FirstStates.NoMean) is { Code: ReasonCode.TargetUnreachable } unreachable)
        {
            return unreachable with { Risks = Risks(_ => default) };
        }

        var (law, note) = QsdStart.FindLaw(analysis);
        if (law.Chance.IsZero)
        {
            var never = Estimate.Undefined(
                ReasonCode.TargetUnreachable,
                $"the runs that last long can no longer reach the target, {analysis.Problem.DescribeTarget()}, so none from the "
                    + "quasi-stationary law does"
            );
            return never.With(Quantity.Log10Probability, double.NegativeInfinity) with { Risks = Risks(_ => default) };
        }

        var canFail = analysis.Question.Failure is not null;
        var chance = canFail ? law.Chance : new(1);
        Quantile QuantileAt(double share) => new(share, (law.Mean * new WideNumber(-SpecialFunctions.Log1p(-share))).Log10);
        var estimate = Estimate.Ok(law.Mean.Log10, cv: 1, events: law.Events.ToDouble()) with
        {
            Risks = Risks(horizon => chance * JumpSeries.Decay(new WideNumber(horizon) / law.Mean).Gone),
            Quantiles = shares.Length == 0 ? null : Array.ConvertAll(shares, QuantileAt),
        };
        return estimate
            .With(Quantity.Log10Probability, canFail ? Math.Min(0, chance.Log10) : null)
            .WithNote(CeilingEffect.DescribeMeeting(plain, law.Chain.IsCapped, "the mean time"))
            .WithNote(note);
    }
}
