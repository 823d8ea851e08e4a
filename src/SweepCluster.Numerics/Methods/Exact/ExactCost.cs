using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods.Qsd;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>Predicts the time and the memory that <c>exact</c> takes at a point.</summary>
internal static class ExactCost
{
    // Where runs pass the first bounds, wider ones are tried too, as a rule.
    private const double SolvesWithinBounds = 2;
    private const double GrowthOfMemory = 4;

    // A passage that can fail is quick if it succeeds, and its quantiles take a longer search.
    private const int SearchesOfQuickPassage = 3;

    // The quasi-stationary law needs a chain even for single steps, and at least some twenty solutions with one elimination.
    private const double QsdSecondsPerTransition = 8e-7;
    private const double QsdBytesPerTransition = 200;
    private const double EliminationsPerQsd = 2;
    private const double LeastShareOfQsd = 0.5;

    // Of a chain of one species and its elimination. Its jumps to a line of states are not kept.
    private const double BytesPerNarrowState = 500;

    /// <param name="raisesCeilings">Whether it is solved again to see what a max_size does.</param>
    public static Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings, bool raisesCeilings = true)
    {
        var horizons = settings.List(MethodOption.Horizons);
        var quantiles = settings.List(MethodOption.Quantiles);
        if (analysis.Model.Every is not null)
        {
            return NoAnswerException.Catch(() => PredictSteps(analysis, settings), _ => new(0, Certainty.MayBeSkipped));
        }

        if (analysis.Question.StartsFromQsd)
        {
            return PredictQsd(QsdStart.FromPlainStart(analysis));
        }

        if (analysis.Problem.IsHomogeneous && horizons.Length + quantiles.Length == 0)
        {
            return PredictMoments(analysis, raisesCeilings);
        }

        if (analysis.Passage is { IsSingleStep: true } passage && quantiles.Length == 0)
        {
            return PredictMoments(analysis) + (passage.Length * horizons.Length * PassageLaw.SecondsPerState);
        }

        // Where the states are too many, finding that out is all the work.
        var hasMoments = analysis.Problem.IsHomogeneous && settings.WantsMean;
        var moments = hasMoments
            ? NoAnswerException.Catch(() => PredictMoments(analysis, raisesCeilings), _ => analysis.StatesSeconds)
            : 0;
        return moments
            + NoAnswerException.Catch(() => PredictRest(analysis, settings, raisesCeilings), _ => new(0, Certainty.MayBeSkipped));
    }

    public static double PredictBytes(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (analysis.Model.Every is not null)
        {
            var last = settings.WantsMean ? double.PositiveInfinity : settings.List(MethodOption.Horizons).Max();
            return NoAnswerException.Catch(() => StepCost.Of(analysis, last).Bytes, _ => 0);
        }

        if (analysis.Question.StartsFromQsd)
        {
            return PredictQsdBytes(QsdStart.FromPlainStart(analysis));
        }

        var horizons = settings.List(MethodOption.Horizons);
        var passage = analysis.Passage is { IsSingleStep: true } ? analysis.Passage : null;
        var hasChain = passage is null && analysis.Problem.IsHomogeneous && settings.WantsMean;
        var moments = hasChain ? NoAnswerException.Catch(() => BytesOfMoments(analysis), _ => 0) : 0;
        if (
            analysis.Problem.IsHomogeneous
            && settings.List(MethodOption.Quantiles).Length == 0
            && (horizons.Length == 0 || passage is not null)
        )
        {
            return moments + (horizons.Length == 0 ? 0 : passage!.RateTableBytes);
        }

        return moments + NoAnswerException.Catch(() => Search(analysis, horizons).Bytes, _ => 0);
    }

    /// <summary>
    /// Of the quasi-stationary law. Its steps are as many as the sizes are slow to relax, which only they show. Where a species
    /// has no bound, the moments are found first.
    /// </summary>
    public static Price PredictQsd(ProblemAnalysis plain)
    {
        var states = plain.FirstStates;
        var once = (QsdSecondsPerTransition * states.Transitions) + (EliminationsPerQsd * states.PredictSeconds());
        var isCut = states.IsCut.Contains(true);
        var law = plain.Passage is null || isCut ? new Price(LeastShareOfQsd * once, Certainty.AtLeast) : once;
        return isCut ? PredictMoments(plain) + law : law;
    }

    public static double PredictQsdBytes(ProblemAnalysis plain) =>
        (plain.Passage is { IsSingleStep: true } ? 0 : BytesOfMoments(plain))
        + (QsdBytesPerTransition * plain.FirstStates.Transitions);

    /// <summary>Of finding the states of the moments, and solving them.</summary>
    public static Price PredictMoments(ProblemAnalysis analysis, bool raisesCeilings = false)
    {
        if (analysis.Passage is { } passage)
        {
            return StateSpace.PredictSeconds(passage) + (passage.IsUpward ? 0 : analysis.StatesSeconds);
        }

        // The bounds of one species are settled by now, and the solutions that this took are counted.
        var states = analysis.FirstStates;
        var once = states.PredictSeconds();
        if (analysis.IsOneDimensional || states.NoMean is not null || !states.IsCut.Contains(true))
        {
            var again = raisesCeilings ? CeilingEffect.PredictGrowth(analysis, states.IsCapped) : 0;
            return analysis.StatesSeconds + ((1 + again) * once);
        }

        var certainty = LikelyBounds.Judge(analysis.PassageBounds.Starting, states.Bounds, states.IsCut, states.Count);
        return new(analysis.StatesSeconds + (SolvesWithinBounds * once), certainty);
    }

    private static Price PredictSteps(ProblemAnalysis analysis, MethodSettings settings)
    {
        var horizons = settings.List(MethodOption.Horizons);
        var passage = ExactPassage.FindRefusal(analysis) is null;
        var ofRisks =
            horizons.Length == 0 ? 0
            : passage && ExactSteps.IsLate(analysis, horizons.Max()) ? StepCost.Of(analysis).Passage
            : StepCost.Of(analysis, horizons.Max()).UpTo(horizons.Max());
        return ofRisks + (passage && settings.WantsMean ? StepCost.Of(analysis).Passage : 0);
    }

    private static double BytesOfMoments(ProblemAnalysis analysis)
    {
        var states = analysis.FirstStates;
        var bytes = Math.Max(states.Bytes, BytesPerNarrowState * states.Count);
        return states.IsCut.Contains(true) && !analysis.IsOneDimensional ? GrowthOfMemory * bytes : bytes;
    }

    private static TransientCost Search(ProblemAnalysis analysis, double[] horizons) =>
        TransientCost.Of(analysis, horizons.Append(0).Max(), keepsEnded: false, VisitedSizes.Find);

    private static Price PredictRest(ProblemAnalysis analysis, MethodSettings settings, bool raisesCeilings)
    {
        var end = analysis.NaturalBounds.FindEndingDate();
        var horizons = Array.ConvertAll(settings.List(MethodOption.Horizons), horizon => Math.Min(horizon, end));
        var quantiles = settings.List(MethodOption.Quantiles).Length;
        var cost = Search(analysis, horizons);
        var risks = horizons.Length == 0 ? 0 : PredictRisks(analysis, horizons);
        if (raisesCeilings && horizons.Length > 0)
        {
            risks += CeilingEffect.PredictRisks(analysis, cost.Chain.IsCapped, risks, raised => PredictRisks(raised, horizons));
        }

        var hasPassage =
            settings.WantsMean
            && (
                analysis.Problem.IsHomogeneous
                || NoAnswerException.Catch(() => ExactPassage.FindRefusal(analysis), why => why) is null
            );
        if (!analysis.IsSteady)
        {
            var passage = hasPassage ? cost.Seconds(isRefined => cost.SolvePeriod(quantiles, isRefined)) : 0;
            passage = passage.NoSurerThan(hasPassage && cost.MayOutgrowPeriodMatrix ? Certainty.MayBeSkipped : Certainty.About);
            return passage + risks;
        }

        var price = analysis.Problem.IsHomogeneous || !hasPassage ? 0 : cost.Seconds(_ => cost.Eliminate);
        return price + risks + (quantiles > 0 ? cost.Seconds(_ => PredictQuantiles(cost, quantiles)) : 0);
    }

    private static Price PredictRisks(ProblemAnalysis analysis, double[] horizons)
    {
        var cost = Search(analysis, horizons);
        return cost.Seconds(isRefined => analysis.IsSteady ? cost.Passage(horizons) : cost.Evolve(horizons, null, isRefined));
    }

    // When they lie is not known beforehand.
    private static double PredictQuantiles(TransientCost cost, int count)
    {
        var tried = count * (cost.Chain.CanFail ? SearchesOfQuickPassage : 1) * ExactPassage.TimesPerQuantile;
        return cost.Eliminate + cost.Passage([.. Enumerable.Repeat(double.PositiveInfinity, tried)]);
    }
}
