using MathNet.Numerics;
using SweepCluster.Numerics.Chains;

namespace SweepCluster.Numerics.Methods.Allee;

/// <summary>
/// The paper's closed forms for ln πₙ, the quasi-stationary distribution. Like its formula for τ, they ignore K.
/// </summary>
internal static class PaperCurves
{
    public static IEnumerable<(string Name, int FirstSize, Func<int, double> Log)> For(Passage passage)
    {
        if (passage is not { Model: AlleeModel given, IsUpward: true })
        {
            yield break;
        }

        var model = given with { K = double.PositiveInfinity };
        yield return ("zero_flux", 0, ZeroFlux(model, (int)passage.Target));
        if (FixedPoints.Of(model).Threshold is not { } threshold)
        {
            yield break;
        }

        // The layer's width in sizes is √((λ + μ)/(λ′ − μ′)), and its flux 1/τ.
        var b = model.B;
        var scale = model.N;
        var logMean = PaperFormula.Asymptotic(model);
        var logA = PaperFormula.LogA(model);
        var slope = (b * threshold * (threshold + (2 * scale)) / ((threshold + scale) * (threshold + scale))) - 1;
        var width = Math.Sqrt(2 * threshold / slope);

        // The paper prints both the term in r and the quadratic one with the wrong sign; as here, it joins the layer.
        double NearThreshold(int n) =>
            (0.5 * Math.Log(2 * Math.PI * b / scale))
            - logMean
            + ((b - 1) * (b - 1) * (threshold - n) * (threshold - n) / (2 * b * scale));
        yield return ("tail", 1, n => Math.Abs(n - threshold) <= width / 4 ? NearThreshold(n) : Tail(model, logA, n / scale));
        yield return (
            "boundary_layer",
            0,
            n => Math.Log(Constants.SqrtPi / (width * slope)) - logMean + LogScaledErfc((n - threshold) / width)
        );
    }

    /// <summary>ln(e^(x²)·erfc x). From 20 on the asymptotic series is good to 1e-13.</summary>
    public static double LogScaledErfc(double x)
    {
        var z = 1 / (2 * x * x);
        return x < 20
            ? (x * x) + Math.Log(SpecialFunctions.Erfc(x))
            : Math.Log(Polynomial.Evaluate(-z, [1, 1, 3, 15, 105, 945]) / (x * Constants.SqrtPi));
    }

    // π₀ = e^−r and πₙ₊₁ = πₙ·λₙ/μₙ₊₁.
    private static Func<int, double> ZeroFlux(AlleeModel model, int sizes)
    {
        var births = new double[sizes];
        var deaths = new double[sizes];
        var logs = new double[sizes];
        model.TabulateRates(0, births, deaths);
        logs[0] = -model.R;
        for (var n = 1; n < sizes; n++)
        {
            logs[n] = logs[n - 1] + Math.Log(births[n - 1] / deaths[n]);
        }

        return n => logs[n];
    }

    // Stirling's form of the zero-flux solution, at q = n/N.
    private static double Tail(AlleeModel model, double logA, double q)
    {
        var (b, r, scale, _) = model;
        return Math.Log(r / b)
            + logA
            + (0.5 * Math.Log(2 * Math.PI * (q + 1) / (scale * q * q * q)))
            + (scale * ((q * Math.Log(b * q / (q + 1))) - Math.Log(q + 1)))
            - (r / b * (b + (1 / q) - Math.Log(scale * q)));
    }
}
