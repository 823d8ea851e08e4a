using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Guesses, for a price, how far the bounds will be moved.</summary>
internal static class LikelyBounds
{
    private const double FarthestTail = 1e6;

    // The sizes are read in steps of this share of their distance.
    private const long StepsPerDistance = 10;

    // Tails that matter to a rare passage seldom make a range wider than this.
    private const double LikelyWidening = 3;
    private const double StatesSurelyInReach = 1_000_000;

    /// <summary>How sure a price from so many states within some bounds is.</summary>
    /// <param name="isCut">For each bound, whether runs pass it.</param>
    public static Certainty Judge(StartingBounds starting, SizeBounds bounds, bool[] isCut, long states)
    {
        var cutSpecies = bounds.CountSpecies(isCut);
        return cutSpecies == 0 ? Certainty.About
            : !starting.Stable.ComesBack || states * Math.Pow(LikelyWidening, cutSpecies) > StatesSurelyInReach
                ? Certainty.MayBeSkipped
            : Enumerable.Range(0, bounds.Species).Count(bounds.Tracks) > 1 ? Certainty.AtLeast
            : Certainty.About;
    }

    /// <summary>The first bounds, moved out to a margin beyond the sizes that runs have taken.</summary>
    /// <param name="widest">Past which none is moved; null for no limit.</param>
    public static SizeBounds Around(SizeBounds first, SizeBounds visited, SizeBounds? widest) =>
        new(
            [
                .. first.Lowest.Select(
                    (size, i) =>
                        Math.Clamp(
                            visited.Lowest[i] - StartingBounds.MarginAt(visited.Lowest[i]),
                            Math.Min(size, widest?.Lowest[i] ?? 0),
                            size
                        )
                ),
            ],
            [
                .. first.Highest.Select(
                    (size, i) =>
                        first.Tracks(i)
                            ? Math.Clamp(
                                visited.Highest[i] + StartingBounds.MarginAt(visited.Highest[i]),
                                size,
                                Math.Max(size, widest?.Highest[i] ?? long.MaxValue)
                            )
                            : size
                ),
            ]
        );

    /// <summary>About the size that is so much less likely than the last stable state; 0 if there is none.</summary>
    public static long FindTail(Problem problem, long lastStable, double rarity)
    {
        var state = new ModelState(problem.Model) { Environment = problem.Model.Environment?.Values.Max() ?? 0 };
        var log = 0.0;
        for (var distance = 0L; distance < FarthestTail; distance += 1 + (distance / StepsPerDistance))
        {
            state.Sizes[0] = lastStable + distance;
            var (up, down) = (double.Epsilon, double.Epsilon);
            foreach (var each in problem.Model.Definition.Events.Where(each => each.Changes.Length > 0))
            {
                var jump = new Jump(each.Changes[0].Kind, state.Evaluate(each.Changes[0].Size));
                var flow = state.Evaluate(each.Rate) * jump.Mean(state.Sizes[0]);
                (up, down) = (up + Math.Max(0, flow), down + Math.Max(0, -flow));
            }

            log += (1 + (distance / StepsPerDistance)) * Math.Log(up / down);
            if (log < Math.Log(rarity))
            {
                return lastStable + distance;
            }
        }

        return 0;
    }
}
