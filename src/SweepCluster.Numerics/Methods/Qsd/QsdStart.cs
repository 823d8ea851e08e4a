using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Qsd;

/// <summary><c>start_from: qsd</c>: whether a problem has such a law, and the law within bounds that do not matter.</summary>
internal static class QsdStart
{
    // Above the error of two laws, and well below the ninth digit.
    private const double Tolerance = 2e-10;

    /// <summary>The same problem from its plain start, which says what states there are. Any other problem is its own.</summary>
    public static ProblemAnalysis FromPlainStart(ProblemAnalysis analysis) =>
        analysis.Question.StartsFromQsd
            ? analysis.Remember(typeof(QsdStart), () =>
                analysis.Of(analysis.Model, analysis.Question with { StartsFromQsd = false })
            )
            : analysis;

    /// <summary>Why no method can start from that law, if the model shows it; otherwise null.</summary>
    public static Estimate? FindRefusal(ProblemAnalysis analysis)
    {
        static Estimate NoLaw(string cause) =>
            Estimate.Skipped(ReasonCode.NoSteadyLaw, $"{cause}, so there is no quasi-stationary law; leave out start_from");
        var features = analysis.Problem.Features;
        return analysis.NoAnswer is { } noAnswer ? noAnswer.WithoutValues()
            : (features & (Features.Seasons | Features.Trend)) != 0 ? NoLaw("the rates read t")
            : InterventionSchedule.IsUsedBy(analysis.Model.Definition) ? NoLaw("an intervention depends on the time")
            : (features & (Features.Noise | Features.Interventions)) != 0
                ? Estimate.Skipped(
                    ReasonCode.UnsupportedModel,
                    "the quasi-stationary law is not computed under noise or interventions; leave out start_from"
                )
            : null;
    }

    /// <exception cref="NoAnswerException">There is none, or it is out of reach.</exception>
    public static (QuasiStationaryLaw Law, Explanation? Note) FindLaw(ProblemAnalysis analysis)
    {
        var plain = FromPlainStart(analysis);
        bool Agree(QuasiStationaryLaw lower, QuasiStationaryLaw higher) =>
            lower.Mean.IsWithin(Tolerance, higher.Mean)
            && lower.Chance.IsWithin(Tolerance, plain.Question.Failure is null ? new(1) : higher.Chance);
        (QuasiStationaryLaw, Chain, double[]) Solve(SizeBounds bounds)
        {
            var law = QuasiStationaryLaw.Find(plain, bounds);
            var losses = BoundLosses.Count(law.Chain, Array.ConvertAll(law.Masses, mass => mass * law.Mean));
            var bearable = new WideNumber(Tolerance) * (law.Chance.IsZero ? new(1) : law.Chance);
            return (law, law.Chain, Truncation.Excess(losses.ByBound(law.Chain.IsCut), bearable));
        }

        return plain.PassageBounds.ForLongRuns<QuasiStationaryLaw>("the mean time", bounds => Solve(bounds), Agree);
    }
}
