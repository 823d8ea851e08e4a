using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// The largest size of a passage down. Raising a ceiling until the answer stops moving is not enough: a second stable state far
/// above the start, however seldom reached, may hold the population for so long that it sets the mean. So the drift is first
/// followed up to the largest size, and only ceilings above its last change of sign are trusted.
/// </summary>
internal static class Ceiling
{
    /// <summary>So many sizes above the start are searched for one at which the rates themselves stop the population.</summary>
    public const long SizesSearched = 20_000;

    private const double Tolerance = 1e-11;
    private const long SmallestMargin = 32;
    private const long LargestMargin = 1 << 20;
    private const long TransitionLimit = 30_000_000;

    /// <summary>The passage under a ceiling that does not change its mean or variance.</summary>
    /// <param name="under">The passage under a ceiling.</param>
    /// <exception cref="NoAnswerException">There is no such ceiling.</exception>
    public static Passage Find(IModel model, long start, Func<long, Passage> under)
    {
        var (lastTurn, endsUpward) = FollowDrift(model, start);
        if (endsUpward || lastTurn > start + SizesSearched)
        {
            var searched = under(start + SizesSearched);
            if (!searched.IsCapped)
            {
                return searched;
            }
        }

        var margin = Math.Max(SmallestMargin, (lastTurn - start) / 8);
        var lower = under(lastTurn + margin);
        var lowerMoments = PassageMoments.ForPlanning(lower);
        while (lower.IsCapped && margin < Math.Max(LargestMargin, lastTurn - start) && lower.Transitions < TransitionLimit)
        {
            margin *= 2;
            var higher = under(lastTurn + margin);
            var moments = PassageMoments.ForPlanning(higher);

            // Against a drift that stays upward, as with catastrophes, the way back from the ceiling must stay short.
            var growth = endsUpward ? (TimeFromCeiling(higher) / TimeFromCeiling(lower)).ToDouble() : 1;
            if (growth > 1e6)
            {
                throw new NoAnswerException(
                    Estimate.Undefined("the population may grow for ever, so the mean time is infinite; give max_size, a ceiling")
                );
            }

            if (growth < 1.5 && Agree(lowerMoments.Mean, moments.Mean) && Agree(lowerMoments.Variance, moments.Variance))
            {
                return higher with { IsCapped = false };
            }

            lower = higher;
            lowerMoments = moments;
        }

        return lower.IsCapped
            ? throw NoAnswerException.Skip(
                $"the time still depends on the ceiling at size {lower.Wall}, and may be infinite without one; give max_size"
            )
            : lower;
    }

    /// <summary>What to say of the user's ceiling if it changes the mean; otherwise null.</summary>
    public static string? DescribeEffect(Passage passage, WideNumber mean)
    {
        if (!passage.IsCapped)
        {
            return null;
        }

        var (lastTurn, _) = FollowDrift(passage.Model, passage.Wall);
        var raised = passage.Wall + Math.Max(SmallestMargin, Math.Min(passage.Rungs, LargestMargin));
        var other = MeanUnder(passage, raised);
        if (other is null && passage.Start < passage.Wall)
        {
            // The rates make no sense above the ceiling, so it is judged from below.
            raised = passage.Wall - 1;
            other = MeanUnder(passage, raised);
        }

        if (other is not { } changed)
        {
            return $"the population meets max_size = {passage.Wall}, which may change the answer";
        }

        var change = Math.Abs((changed / mean).ToDouble() - 1);
        if (change > 1e-9)
        {
            var digits = Math.Clamp(2 - (int)Math.Log10(Math.Min(1, change)), 3, 12);
            return $"max_size = {passage.Wall} changes the answer: with {raised} the mean time is "
                + $"{NumberText.PowerOfTen(changed.Log10, digits)}; leave max_size out unless the ceiling is real";
        }

        return lastTurn > passage.Wall
            ? $"max_size = {passage.Wall} cuts off larger sizes at which the population would grow, which may change the answer"
            : null;
    }

    private static bool Agree(WideNumber left, WideNumber right) => Math.Abs((left / right).ToDouble() - 1) < Tolerance;

    private static WideNumber TimeFromCeiling(Passage passage) =>
        PassageMoments.ForPlanning(passage with { Start = passage.Wall }).Mean;

    private static WideNumber? MeanUnder(Passage passage, long ceiling) =>
        MethodRequest.Try(
            () =>
            {
                var moved = passage.Model is OwnModel own
                    ? Problem.Pose(own, passage.Start, passage.Target, ceiling).Passage
                    : passage with { Wall = ceiling };
                return moved is null ? (WideNumber?)null : PassageMoments.ForPlanning(moved).Mean;
            },
            _ => null
        );

    // In steps of a tenth of the distance, as far as the rates make sense. The drift is upward if it is in any environment.
    private static (long LastTurn, bool EndsUpward) FollowDrift(IModel model, long from)
    {
        var events = model.Events;
        var environments = model.Environment?.Values ?? [0];
        var lastTurn = from;
        var wasUpward = false;
        for (var distance = 0L; from + distance <= Problem.SizeLimit; distance += 1 + (distance / 10))
        {
            var size = from + distance;
            var isUpward = false;
            foreach (var environment in environments)
            {
                var drift = RelativeDrift(events, size, environment);
                if (double.IsNaN(drift))
                {
                    return (wasUpward ? size : lastTurn, false);
                }

                isUpward |= drift > 1e-9;
            }

            lastTurn = isUpward == wasUpward ? lastTurn : size;
            wasUpward = isUpward;
        }

        return (lastTurn, wasUpward);
    }

    // Σ k·w over Σ |k|·w; NaN where a rate is negative or not finite.
    private static double RelativeDrift(IReadOnlyList<ModelEvent> events, long size, double environment)
    {
        var drift = 0.0;
        var traffic = double.Epsilon;
        foreach (var each in events)
        {
            var rate = each.Rate(size, environment);
            var jump = rate == 0 ? 0 : each.Jump is FixedJump given ? given.Size(size, environment) : each.Jump.Generating(0).Slope;
            drift += rate >= 0 ? rate * jump : double.NaN;
            traffic += rate * Math.Abs(jump);
        }

        return drift / traffic;
    }
}
