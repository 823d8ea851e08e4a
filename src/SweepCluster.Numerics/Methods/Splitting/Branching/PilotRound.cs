using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>The replicates that a pilot has drawn with one set of factors.</summary>
/// <param name="Runs">In each replicate.</param>
/// <param name="Survivors">Null unless the goal is the mean.</param>
/// <param name="Excursions">Null unless the goal is the mean.</param>
internal sealed record PilotRound(
    List<Replicate> Replicates,
    SplittingFactors Factors,
    double Runs,
    double StepsPerRun,
    Survivors? Survivors,
    Excursions? Excursions
)
{
    private readonly List<WideNumber[]> probabilities = Replicates.ConvertAll(replicate => replicate.Cumulative());

    public bool SizesDrift => Survivors?.AreDrifting == true;

    public MeanTime Mean => field ??= new(ReplicateMoments.Of(MeanTime.TermCount, Replicates.ConvertAll(MeanTime.Terms)));

    /// <summary>Whether the mean has a tail in which the runs wait at least so long.</summary>
    public bool Outlasts(double time) => Mean.HasTail && Mean.Wait >= time;

    public double VarianceOfProbability(int time)
    {
        var moments = ReplicateMoments.Of(1, probabilities.ConvertAll(each => new[] { each[time] }));
        return moments.Mean(0).IsZero ? double.PositiveInfinity : moments.RelativeVariance([1]);
    }
}
