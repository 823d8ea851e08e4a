using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Methods.Qsd;

/// <summary>One step of an <see cref="InverseIteration"/>.</summary>
/// <param name="Before">The last guess.</param>
/// <param name="Masses">The next guess.</param>
/// <param name="Mean">The mean time to an exit from the last guess.</param>
internal sealed record IterationStep(WideNumber[] Before, WideNumber[] Masses, WideNumber Mean)
{
    /// <summary>By how much a state's last mass was above its new one, as a share of that.</summary>
    public double Fall(int state) => (Before[state] / Masses[state]).ToDouble() - 1;
}

/// <summary>
/// Nears a chain's quasi-stationary law: the time spent in each state, from the latest guess, is the next guess. The error
/// shrinks by the ratio of the relaxation time to the passage time at each step, and nothing is subtracted.
/// </summary>
internal static class InverseIteration
{
    // Steps times transitions: some seconds.
    private const double WorkLimit = 3e8;
    private const int StepLimit = 20_000;

    /// <summary>The steps that are worth trying with so many transitions.</summary>
    public static int CountSteps(long transitions, int fewest) =>
        (int)Math.Ceiling(Math.Clamp(WorkLimit / transitions, fewest, StepLimit));

    /// <summary>The steps from the chain's start, without end.</summary>
    public static IEnumerable<IterationStep> Steps(MarkovChain chain)
    {
        var elimination = IElimination.Of(chain);
        var masses = chain.Initial();
        while (true)
        {
            chain.Cancellation.ThrowIfCancellationRequested();
            var times = elimination.Occupy(masses);
            var total = times.Sum();
            var step = new IterationStep(masses, Array.ConvertAll(times, time => time / total), total);
            masses = step.Masses;
            yield return step;
        }
    }
}
