using MathNet.Numerics.Interpolation;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Methods.Continuum;

/// <summary>
/// <c>matched</c>: the paper's method, numerically. The zero-flux distribution π, normalised up to the threshold n₂, is joined
/// there to the boundary layer: 1/τ = π(n₂)·√(D·f′/2π).
/// </summary>
internal static class Matching
{
    private const int PointsInterpolated = 4;

    public static double LogMean(ContinuumModel model)
    {
        var passage = model.Passage;
        var threshold = model.FindBarrier().Threshold;
        var chain = model.Analysis.States.Chain;
        var weights = ZeroFlux(chain, passage.IsUpward);
        WideNumber At(long index)
        {
            var state = chain.Find([(long)passage.SizeAt(index), 0]);
            return state < 0 ? default : weights[state];
        }

        var first = (long)Math.Clamp(Math.Floor(threshold) - 1, 0, Math.Max(0, passage.Length - PointsInterpolated));
        var states = Enumerable.Range(0, PointsInterpolated).Select(i => (double)(first + i)).ToArray();
        if (states.Any(index => At((long)index).IsZero))
        {
            throw NoAnswerException.Skip(
                ReasonCode.OutsideTheory,
                "matched needs every size near the threshold to be reached again and again; use exact"
            );
        }

        var log10 = NevillePolynomialInterpolation
            .InterpolateSorted(states, Array.ConvertAll(states, index => At((long)index).Log10))
            .Interpolate(threshold);
        var below = Enumerable.Range(0, (int)threshold + 1).Sum(index => At(index));
        var flux = model.At(threshold).Diffusion * model.DriftSlope(threshold) / (2 * Math.PI);
        var logMean = ((below.Log10 - log10) * Math.Log(10)) - (0.5 * Math.Log(flux));
        model.CheckNoSecondBarrier(threshold, logMean);
        return logMean;
    }

    // By state, and up to a factor: the stationary law when a jump to the target ends just short of it. That is the time spent in
    // each state between two visits to this last one.
    private static WideNumber[] ZeroFlux(Chain chain, bool isUpward)
    {
        var last = isUpward ? chain.Count - 1 : 0;
        var row = new List<Transition>();
        var inflow = new WideNumber[chain.Length];
        chain.ListTransitions(last, row);
        row.ForEach(transition => inflow[transition.To] = transition.Rate);
        var times = IElimination.Of(chain, except: last).Occupy(inflow);
        times[last] = new(1);
        return times;
    }
}
