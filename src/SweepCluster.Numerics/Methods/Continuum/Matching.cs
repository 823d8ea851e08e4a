using MathNet.Numerics.Interpolation;
using SweepCluster.Numerics.Chains;

namespace SweepCluster.Numerics.Methods.Continuum;

/// <summary>
/// <c>matched</c>: the paper's method, numerically. The zero-flux distribution π, normalised up to the threshold n₂, is joined
/// there to the boundary layer: 1/τ = π(n₂)·√(D·f′/2π).
/// </summary>
internal static class Matching
{
    private const int PointsInterpolated = 4;

    public static double LogMean(Landscape landscape)
    {
        var (passage, threshold) = (landscape.Passage, landscape.FindBarrier().Threshold);
        var weights = ZeroFlux(Chain.Of(passage));
        WideNumber At(long rung) => weights.GetValueOrDefault((long)passage.SizeAt(rung));

        var first = (long)Math.Clamp(Math.Floor(threshold) - 1, 0, Math.Max(0, passage.Rungs - PointsInterpolated));
        var rungs = Enumerable.Range(0, PointsInterpolated).Select(i => (double)(first + i)).ToArray();
        if (rungs.Any(rung => At((long)rung).IsZero))
        {
            throw NoAnswerException.Skip("matched needs every size near the threshold to be reached again and again; use exact");
        }

        var log10 = NevillePolynomialInterpolation
            .InterpolateSorted(rungs, Array.ConvertAll(rungs, rung => At((long)rung).Log10))
            .Interpolate(threshold);
        var below = Enumerable.Range(0, (int)threshold + 1).Sum(rung => At(rung));
        var flux = landscape.At(threshold).Diffusion * landscape.DriftSlope(threshold) / (2 * Math.PI);
        var logMean = ((below.Log10 - log10) * Math.Log(10)) - (0.5 * Math.Log(flux));
        landscape.CheckNoSecondBarrier(threshold, logMean);
        return logMean;
    }

    // By size, and up to a factor: the stationary law when a jump to the target ends just short of it. That is the time spent in
    // each state between two visits to this last one.
    private static Dictionary<long, WideNumber> ZeroFlux(Chain chain)
    {
        var last = chain.IsUpward ? chain.Reached[^1] : chain.Reached[0];
        var (row, inflow) = (new List<Transition>(), new WideNumber[chain.Target + 1]);
        chain.ListTransitions(last, row);
        row.ForEach(transition => inflow[transition.To] = transition.Rate);
        var times = Elimination.Of(chain, except: last).Occupy(inflow);
        times[last] = new(1);
        return chain.Reached.ToDictionary(chain.SizeOf, state => times[state]);
    }
}
