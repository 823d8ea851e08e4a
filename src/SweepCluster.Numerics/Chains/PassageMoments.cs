using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Chains;

/// <summary>The mean and variance of the time of the passages that succeed, and the mean number of events in any run.</summary>
internal readonly record struct PassageMoments(WideNumber Mean, WideNumber Variance, WideNumber Events)
{
    // Beside the chance and the second moment: far below what a bound may leave out, even summed over all the states.
    private const double NegligibleLoss = 1e-30;

    /// <summary>That the target comes first.</summary>
    public WideNumber Probability { get; init; } = new(1);

    /// <summary>The longest mean time from any state, if a chain was solved.</summary>
    public WideNumber Longest { get; init; }

    /// <summary>What the bounds leave out; null where no jump passes one.</summary>
    public BoundLosses? Losses { get; init; }

    public double Cv => (Variance.Sqrt() / Mean).ToDouble();

    /// <summary>
    /// With A minus the generator and w the rates into the target, A·h = w gives the chance, A·g = h the mean time g/h of the
    /// successes, and A·g₂ = 2g their second moment g₂/h. Taking the squared mean from that is the one subtraction, and costs
    /// few digits: the cv of a time made of k waits is at least 1/√k.
    /// </summary>
    public static PassageMoments Of(Chain chain)
    {
        var elimination = IElimination.Of(chain);
        var (leaving, toTarget) = chain.SumRates();
        var chances = chain.CanFail ? elimination.Expect(state => toTarget[state]) : null;
        var chance = chances is null ? new(1) : chain.AtStart(chances);
        var times = elimination.Expect(state => chances?[state] ?? new(1));
        var mean = chain.AtStart(times) / chance;
        var square = chain.AtStart(elimination.Expect(state => times[state] + times[state])) / chance;
        var longest = times.Max();
        var negligible = new WideNumber(NegligibleLoss) * chance * square / (square + (longest * longest));
        return new(mean, square.Less(mean * mean), chain.AtStart(elimination.Expect(state => leaving[state])))
        {
            Probability = chance,
            Longest = longest,
            Losses = chain.IsCut.Contains(true)
                ? BoundLosses.Count(chain, elimination.Occupy(chain.Initial(), negligible))
                : null,
        };
    }

    public Estimate ToEstimate() => Estimate.Ok(Mean.Log10, Cv, events: Events.ToDouble());
}
