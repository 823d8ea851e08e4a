using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace SweepCluster.Numerics.Methods.Allee;

/// <summary>The paper's closed forms for ln τ. They need B &gt; 1 and r &gt; 0, and ignore K, the start and the target.</summary>
internal static class PaperFormula
{
    // B₂ₖ/(2k(2k−1)) for k = 1…6; from |z| = 15 on, the next term is below 1e-17.
    private static readonly double[] Stirling = [1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360];

    /// <summary>The central result: L + s + ln |Γ(1 + r/2B + i·√(γ² − r²/4B²))|². It also needs r ≤ 4NB.</summary>
    public static double Asymptotic(AlleeModel model) => LowLimit(model) + Shift(model) - LogA(model);

    /// <summary>ln A, where 1/A is that squared gamma function.</summary>
    public static double LogA(AlleeModel model)
    {
        var half = model.R / (2 * model.B);
        var gamma = Gamma(model);
        var z = new Complex(1 + half, Math.Sqrt(Math.Max(0, (gamma - half) * (gamma + half))));
        return -2 * LogAbsGamma(z);
    }

    /// <summary>γ ≪ 1: L = ln[B/(r(B−1))] + N·ln[B/(B−1)].</summary>
    public static double LowLimit(AlleeModel model) =>
        ((model.N + 1) * SpecialFunctions.Log1p(1 / (model.B - 1))) - Math.Log(model.R);

    /// <summary>γ ~ 1: L + ln[πγ/sinh πγ], the second term being ln |Γ(1 + iγ)|², which cannot overflow.</summary>
    public static double MidLimit(AlleeModel model) => LowLimit(model) + (2 * LogAbsGamma(new(1, Gamma(model))));

    /// <summary>γ ≫ 1, the WKB result: L + s + ln 2πγ − πγ + (r/B)·ln γ.</summary>
    public static double HighLimit(AlleeModel model)
    {
        var gamma = Gamma(model);
        return LowLimit(model)
            + Shift(model)
            + Math.Log(2 * Math.PI * gamma)
            - (Math.PI * gamma)
            + (model.R / model.B * Math.Log(gamma));
    }

    /// <summary>ln |Γ(z)| for Re z ≥ 1, by Stirling's series after stepping right with Γ(z+1) = z·Γ(z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LogAbsGamma(Complex z)
    {
        var squares = 1.0;
        var imaginarySquare = z.Imaginary * z.Imaginary;
        for (; (z.Real * z.Real) + imaginarySquare < 15 * 15; z += 1)
        {
            squares *= (z.Real * z.Real) + imaginarySquare;
        }

        var inverse = 1 / z;
        var series = inverse * Polynomial.Evaluate(inverse * inverse, Stirling);
        return (((z - 0.5) * Complex.Log(z)) - z + series).Real + Constants.LogSqrt2Pi - (0.5 * Math.Log(squares));
    }

    // s = (r/B)·[2B − 1 + ln((B−1)/N)]
    private static double Shift(AlleeModel model) => model.R / model.B * ((2 * model.B) - 1 + Math.Log((model.B - 1) / model.N));

    // Two roots, so that the smallest r loses no digits to underflow.
    private static double Gamma(AlleeModel model) => Math.Sqrt(model.N / model.B) * Math.Sqrt(model.R);
}
