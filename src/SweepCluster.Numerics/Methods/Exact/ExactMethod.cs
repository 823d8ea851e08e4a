using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary><c>exact</c>: the reference. It suits every point, in time proportional to the number of states.</summary>
internal sealed class ExactMethod : IDirectMethod
{
    // The longest sum still takes only a second or so, and its rounding errors stay far below the ninth digit.
    private const long RungLimit = 100_000_000;
    private const long TransitionLimit = 300_000_000;
    private const double SecondsPerLaneRung = 3e-10;
    private const double SecondsPerRung = 1e-8;
    private const double SecondsPerOwnRung = 2.5e-7;
    private const double SecondsPerTransition = 1e-7;

    public string Name => "exact";

    public int AlgorithmVersion => 1;

    public IReadOnlyList<MethodOption> Options => [MethodOption.Horizons];

    public double PredictSeconds(Passage passage, MethodSettings settings) =>
        Decline(passage) is not null ? 0
        : !passage.IsSingleStep ? (passage.Transitions * SecondsPerTransition) + (passage.Rungs * SecondsPerOwnRung)
        : passage.Rungs
            * (
                (
                    passage.Model is not AlleeModel ? SecondsPerOwnRung
                    : ExactLanes.Suits(passage) ? SecondsPerLaneRung
                    : SecondsPerRung
                ) + (settings.List(MethodOption.Horizons).Length * PassageLaw.SecondsPerRung)
            );

    public Estimate? Decline(Passage passage) =>
        passage.Rungs > RungLimit
            ? Estimate.Skipped($"{NumberText.Rounded(passage.Rungs)} states are over the limit of 1e8; give a nearer target")
        : passage.Transitions > TransitionLimit
            ? Estimate.Skipped($"{NumberText.Rounded(passage.Transitions)} jumps are over the limit of 3e8; give a nearer target")
        : null;

    public Estimate Solve(Passage passage, MethodSettings settings)
    {
        if (Decline(passage) is { } refusal)
        {
            return refusal;
        }

        var moments = PassageMoments.Of(passage);
        var estimate = WithRisks(moments.ToEstimate(), passage, settings.List(MethodOption.Horizons));
        return estimate.Status == Status.Ok ? estimate.WithNote(Ceiling.DescribeEffect(passage, moments.Mean)) : estimate;
    }

    public Estimate?[] SolveTogether(IReadOnlyList<Passage?> passages, MethodSettings settings)
    {
        var estimates = new Estimate?[passages.Count];
        if (settings.List(MethodOption.Horizons).Length == 0)
        {
            int[] suited =
            [
                .. Enumerable
                    .Range(0, passages.Count)
                    .Where(i => passages[i] is { Rungs: <= RungLimit } each && ExactLanes.Suits(each)),
            ];
            Array.Sort(Array.ConvertAll(suited, i => passages[i]!.Target), suited);
            var moments = PassageMoments.OfSuited(Array.ConvertAll(suited, i => passages[i]!));
            for (var i = 0; i < suited.Length; i++)
            {
                estimates[suited[i]] = moments[i].ToEstimate();
            }
        }

        return estimates;
    }

    // The mean stands even where the risks cannot be given.
    private static Estimate WithRisks(Estimate mean, Passage passage, double[] horizons) =>
        horizons.Length == 0 || mean.Status != Status.Ok
            ? mean
            : MethodRequest.Try(
                () =>
                {
                    var law = new PassageLaw(passage);
                    return mean with
                    {
                        Risks = Array.ConvertAll(horizons, horizon => Risk.Exact(horizon, law.Log10Within(horizon))),
                    };
                },
                outcome => mean with { Reason = $"no exact risks: {outcome.Reason}" }
            );
}
