using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Continuum;

/// <summary>
/// <c>diffusion</c>: the Fokker-Planck estimate, which the paper warns is exponentially wrong for rare passages. With U′ = f/D,
/// τ = ∫ I dy from the start to the target, where I(y) = e^(−U(y))·∫ e^U/D dz from the far end.
/// </summary>
internal static class Diffusion
{
    // |U′| ≤ 2, so Simpson's rule is good to 1e-6 with this step. Near an end, where D may be tiny, steps shrink with the
    // distance.
    private const double LongestStep = 0.125;
    private const double Grading = 0.08;
    private const double NearestToTarget = 1e-7;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LogMean(ContinuumModel model)
    {
        var start = (double)model.Passage.StartIndex;
        var end = model.Passage.Length - NearestToTarget;
        var nearFarEnd = Math.Min(1, model.At(0).Diffusion / model.At(1).Diffusion);
        var left = Local(model, 0);
        var inner = default(WideNumber);
        var mean = default(WideNumber);
        for (var x = 0.0; x < end;)
        {
            var step = Math.Min(LongestStep, Grading * Math.Min(x + nearFarEnd, end + NearestToTarget - x));
            var next = Math.Min(x + step, x < start ? start : end);
            var h = next - x;
            var middle = Local(model, (x + next) / 2);
            var right = Local(model, next);
            if (!(h > 0 && middle.Weight > 0 && right.Weight > 0))
            {
                return double.NaN;
            }

            // U and the inner integral over half the step and over all of it, both from the parabola through three points.
            var halfRise = Math.Exp(Half(h, left.PotentialSlope, middle.PotentialSlope, right.PotentialSlope));
            var rise = Math.Exp(Whole(h, left.PotentialSlope, middle.PotentialSlope, right.PotentialSlope));
            var a = left.Weight;
            var b = middle.Weight * halfRise;
            var c = right.Weight * rise;
            var halfway = (inner + new WideNumber(Half(h, a, b, c))) / new WideNumber(halfRise);
            var after = (inner + new WideNumber(Whole(h, a, b, c))) / new WideNumber(rise);
            mean += x >= start ? new WideNumber(h / 6) * (inner + (new WideNumber(4) * halfway) + after) : default;
            x = next;
            left = right;
            inner = after;
        }

        return mean.Log10 * Math.Log(10);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double PotentialSlope, double Weight) Local(ContinuumModel model, double x)
    {
        var (drift, diffusion) = model.At(x);
        return (drift / diffusion, 1 / diffusion);
    }

    private static double Half(double h, double left, double middle, double right) =>
        h * ((5 * left) + (8 * middle) - right) / 24;

    private static double Whole(double h, double left, double middle, double right) => h * (left + (4 * middle) + right) / 6;
}
