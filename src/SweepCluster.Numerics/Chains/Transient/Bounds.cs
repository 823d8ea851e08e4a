namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Finds bounds for answers at given times, where the probability of having passed a bound limits the error.</summary>
internal static class Bounds
{
    private const long FirstMargin = 64;

    /// <summary>The answers within bounds that do not matter.</summary>
    /// <param name="isCut">False where too little has passed the bounds to matter.</param>
    /// <param name="agree">Whether a solution is good although more has, given one within larger bounds.</param>
    /// <exception cref="NoAnswerException">There are no such bounds.</exception>
    public static T Find<T>(Truncation truncation, long[] start, Func<long[], T> solve, Func<T, bool[]> isCut, Func<T, T, bool> agree)
    {
        // In a short time the population may come nowhere near a distant ceiling or stable state.
        var first = truncation.FirstBounds;
        for (var margin = FirstMargin; first.Where((bound, i) => bound < long.MaxValue && bound - start[i] > 8 * margin).Any(); margin *= 4)
        {
            var near = solve([.. first.Select((bound, i) => bound == long.MaxValue ? bound : Math.Min(bound, start[i] + margin))]);
            if (!isCut(near).Contains(true))
            {
                return near;
            }
        }

        return truncation.Grow(solve(first), solve, isCut, agree);
    }
}
