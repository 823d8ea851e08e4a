using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;

namespace SweepCluster.Numerics.Methods.Qsd;

/// <summary>
/// The law of the runs that are still open long after the start, within given bounds. From it the time to an exit is exponential,
/// and says nothing of which exit that is.
/// </summary>
/// <param name="Masses">Of the chain's states; 0 in those that are left for good.</param>
/// <param name="Mean">One over the decay rate.</param>
/// <param name="Chance">That the exit is the target.</param>
/// <param name="Events">Expected in a run.</param>
internal sealed record QuasiStationaryLaw(Chain Chain, WideNumber[] Masses, WideNumber Mean, WideNumber Chance, WideNumber Events)
{
    // The error that is left is the last change times about a 25th of the steps that it took to get so small. So the change must
    // be below the first number, and after so many steps smaller in proportion, which keeps the error under 1e-10.
    private const double Settled = 1e-11;
    private const double QuickSteps = 100;

    // Even for the largest chain these take only as long as a dozen eliminations.
    private const int FewestSteps = 200;

    /// <exception cref="NoAnswerException">There is none, or it is out of reach.</exception>
    public static QuasiStationaryLaw Find(ProblemAnalysis analysis, SizeBounds bounds)
    {
        // A run that can no longer succeed is still open until it fails. So is one past a bound, which therefore reflects.
        var chain = new Chain(analysis, Chain.Complete(new(analysis, bounds)), KeptStates.LeadingToExit);
        var reflecting = chain.Edited((_, row) => RateMatrix.MergeEnds(chain, row, reflects: true));
        var mostSteps = InverseIteration.CountSteps(chain.Transitions, FewestSteps);
        foreach (var (count, step) in InverseIteration.Steps(reflecting).Take(mostSteps).Index())
        {
            if (FindLimit(reflecting, step, Settled / Math.Max(1, count / QuickSteps)) is { } masses)
            {
                var (leaving, toTarget) = reflecting.SumRates();
                WideNumber InOneRun(WideNumber[] rates) => step.Mean * chain.States.Sum(state => masses[state] * rates[state]);
                return new(chain, masses, step.Mean, InOneRun(toTarget), InOneRun(leaving));
            }
        }

        throw NoAnswerException.Skip(
            ReasonCode.NoSteadyLaw,
            "the sizes settle into no quasi-stationary law, or too slowly to give its digits, as where the passage ends as fast "
                + "as they relax; leave out start_from"
        );
    }

    // Null unless the step has converged. No state may still gain, however improbable: it may lie in a deeper well that takes
    // over in the end. A state may still lose if it is left for good, that is, if no settled state leads to it.
    private static WideNumber[]? FindLimit(MarkovChain chain, IterationStep step, double tolerance)
    {
        if (!chain.States.All(state => step.Fall(state) > -tolerance))
        {
            return null;
        }

        bool IsFalling(int state) => state < chain.Count && step.Fall(state) >= tolerance;
        var row = new List<Transition>();
        bool LeadsToFalling(int state)
        {
            chain.ListTransitions(state, row);
            return row.Exists(each => IsFalling(each.To));
        }

        var falling = chain.States.Where(IsFalling).Sum(state => step.Masses[state]);
        var isLimit =
            falling.IsZero
            || (falling.ToDouble() < tolerance && !chain.States.Any(state => !IsFalling(state) && LeadsToFalling(state)));
        return isLimit ? [.. step.Masses.Select((mass, state) => IsFalling(state) ? default : mass)] : null;
    }
}
