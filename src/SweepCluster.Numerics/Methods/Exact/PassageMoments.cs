using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>The passage time's mean and variance, and the mean number of events on the way.</summary>
internal readonly record struct PassageMoments(WideNumber Mean, WideNumber Variance, WideNumber Events)
{
    public double Cv => (Variance.Sqrt() / Mean).ToDouble();

    public static PassageMoments Of(Passage passage) =>
        ExactLanes.Suits(passage) ? OfSuited([passage])[0]
        : passage.IsSingleStep ? ExactSum.Solve(passage)
        : Of(Chain.Of(passage));

    /// <summary>Many passages that suit <see cref="ExactLanes"/>, which is quickest if neighbours have like targets.</summary>
    public static PassageMoments[] OfSuited(ReadOnlySpan<Passage> passages)
    {
        var moments = new PassageMoments[passages.Length];
        for (var first = 0; first < passages.Length; first += ExactLanes.Count)
        {
            var count = Math.Min(ExactLanes.Count, passages.Length - first);
            ExactLanes.Solve(passages.Slice(first, count), moments.AsSpan(first, count));
        }

        return moments;
    }

    /// <summary>
    /// E[T²] is the mean of a reward of twice the time that is left. Taking the squared mean from it is the one subtraction, and
    /// costs few digits: the cv of a time made of k waits is at least 1/√k.
    /// </summary>
    public static PassageMoments Of(Chain chain)
    {
        var (elimination, leaving) = (Elimination.Of(chain), chain.LeavingRates());
        var times = elimination.Expect(_ => new(1));
        var (mean, square) = (chain.AtStart(times), chain.AtStart(elimination.Expect(state => times[state] + times[state])));
        return new(mean, square.Less(mean * mean), chain.AtStart(elimination.Expect(state => leaving[state])));
    }

    /// <summary>The moments by which a stochastic method plans its effort.</summary>
    /// <exception cref="NoAnswerException">There are none.</exception>
    public static PassageMoments ForPlanning(Passage passage)
    {
        var moments = MethodCatalog.Exact.Decline(passage) is { } refusal ? throw new NoAnswerException(refusal) : Of(passage);
        return moments.ToEstimate() is { Status: not Status.Ok } failure ? throw new NoAnswerException(failure) : moments;
    }

    public Estimate ToEstimate() => Estimate.Ok(Mean.Log10, Cv, events: Events.ToDouble());
}
