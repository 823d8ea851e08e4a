using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary><c>exact</c>: the reference. It suits every point, in time proportional to the target and constant memory.</summary>
internal sealed class ExactMethod : IDirectMethod
{
    // The longest sum still takes only a second or so, and its rounding errors stay far below the ninth digit.
    private const long RungLimit = 100_000_000;
    private const double SecondsPerRung = 1e-8;

    public string Name => "exact";

    public int AlgorithmVersion => 1;

    public double PredictSeconds(Passage passage) => passage.Rungs > RungLimit ? 0 : passage.Rungs * SecondsPerRung;

    public Estimate? Decline(Passage passage) => passage.Rungs > RungLimit
        ? Estimate.Skipped($"{NumberText.Rounded(passage.Rungs)} states are over the limit of 1e8; give a nearer target")
        : null;

    public Estimate Solve(Passage passage) => Decline(passage) ?? Describe(ExactSum.Solve(passage));

    private static Estimate Describe(PassageMoments moments) =>
        Estimate.Ok(moments.Mean.Log10, moments.Cv, events: moments.Events.ToDouble());
}
