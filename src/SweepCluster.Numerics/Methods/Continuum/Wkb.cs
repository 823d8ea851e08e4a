using MathNet.Numerics.Integration;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Continuum;

/// <summary>
/// <c>wkb</c>, with its prefactor (Escudero and Kamenev): τ = 2π·e^S/(D(n₂)·√(c₁c₂)), c = |f′|/D. It fails where the
/// population before the threshold is below one individual, which is what the paper is about.
/// </summary>
internal static class Wkb
{
    private const int NodesPerPanel = 12;
    private const int FewestPanels = 6;

    public static double LogMean(ContinuumModel model)
    {
        var (found, threshold) = model.FindBarrier();
        var well =
            found > 0
                ? found.Value
                : throw NoAnswerException.Skip(
                    ReasonCode.OutsideTheory,
                    "wkb needs a stable point before the threshold; use matched"
                );

        // In ln x, since for rare immigration the momentum changes over every decade from the well up.
        var span = Math.Log(threshold / well);
        var panels = FewestPanels + (int)span;
        var action = Enumerable
            .Range(0, panels)
            .Sum(panel =>
                GaussLegendreRule.Integrate(
                    u => well * Math.Exp(u) * Integrand(model, well * Math.Exp(u)),
                    span * panel / panels,
                    span * (panel + 1) / panels,
                    NodesPerPanel
                )
            );
        double LogCurvature(double x) => Math.Log(Math.Abs(model.DriftSlope(x))) - Math.Log(model.At(x).Diffusion);
        var logMean =
            action
            + Math.Log(2 * Math.PI / model.At(threshold).Diffusion)
            - (0.5 * (LogCurvature(well) + LogCurvature(threshold)));
        model.CheckNoSecondBarrier(threshold, logMean);
        return logMean;
    }

    // With H = p·G, the integrand p + (Hₙₚ + ½Hₚₚp′)/Hₚ is p + (Gₙₚ + ½Gₚₚp′)/Gₚ, p′ = −Gₙ/Gₚ, which is regular at both ends.
    private static double Integrand(ContinuumModel model, double x)
    {
        var rates = Enumerable.Range(0, model.EventCount).Select(i => model.Rate(i, x)).ToArray();
        var p = model.Momentum(x);
        var gn = 0.0;
        var gp = 0.0;
        var gnp = 0.0;
        var gpp = 0.0;
        for (var i = 0; i < rates.Length; i++)
        {
            var slope = model.Derivative(y => model.Rate(i, y), x);
            if (rates[i] != 0 || slope != 0)
            {
                var (excess, first, second) = model.Generating(i, p);
                var g = excess / p;
                var g1 = (first - g) / p;
                gn += slope * g;
                gp += rates[i] * g1;
                gnp += slope * g1;
                gpp += rates[i] * (second - (2 * g1)) / p;
            }
        }

        return p + ((gnp - (0.5 * gpp * gn / gp)) / gp);
    }
}
