using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>A draw's law, moved by about so many of its sds.</summary>
internal readonly struct TiltedDraw
{
    // A tilt towards the end of a range stops at this share of the root of what was left, and moves no scale by more than e²⁰.
    private const double LeastRoot = 0.1;
    private const double LargestLogFactor = 20;

    private readonly DrawLaw law;

    // The new probability or mean of a count, the shift of a normal in sds, or the factor on a scale or on a beta's odds.
    private readonly double moved;

    public TiltedDraw(DrawLaw law, double sds)
    {
        this.law = law;
        var (kind, a, b) = law;
        static double Factor(double log) => DrawLaw.Exp(Math.Clamp(log, -LargestLogFactor, LargestLogFactor));

        // The root of a count varies by about a half whatever its mean, so even a chance of 1e-9 is moved into view.
        static double Shifted(double share, double shift) =>
            Math.Max(Math.Sqrt(share) + shift, LeastRoot * Math.Sqrt(share)) is var root ? root * root : 0;
        if (kind == DrawKind.Binomial)
        {
            var turn = sds / (2 * Math.Sqrt(a));
            var successes = Shifted(b, turn * Math.Sqrt(1 - b));
            var p = successes / (successes + Shifted(1 - b, -turn * Math.Sqrt(b)));
            moved = p is > 0 and < 1 ? p : b;
            return;
        }

        moved = kind switch
        {
            DrawKind.Poisson => Shifted(a, sds / 2),
            DrawKind.NegativeBinomial => Shifted(a, sds / 2 * Math.Sqrt(1 + (a / b))),
            DrawKind.Gamma => Factor(sds / Math.Sqrt(Math.Max(a, 4))),
            DrawKind.Beta => Factor(sds * Math.Sqrt((1 / a) + (1 / b))),
            DrawKind.Uniform => Factor(sds * Math.Sqrt(2)),
            _ => sds,
        };
    }

    public double Draw(Variates random)
    {
        var (kind, a, b) = law;
        var odds = moved;
        double WithOdds(double x) => odds * x / (1 - x + (odds * x));
        return kind switch
        {
            DrawKind.Binomial => (law with { B = moved }).Draw(random),
            DrawKind.Poisson or DrawKind.NegativeBinomial => (law with { A = moved }).Draw(random),
            DrawKind.Gamma => moved * law.Draw(random),
            DrawKind.Beta => WithOdds(law.Draw(random)),
            DrawKind.Uniform => a + ((b - a) * WithOdds(random.Uniform())),
            _ => (law with { A = a + (moved * b) }).Draw(random),
        };
    }

    /// <summary>The logarithm of a count's probability under the tilt over its true one, which is a straight line in the count.</summary>
    public (double Slope, double AtZero) Line =>
        law.Kind switch
        {
            DrawKind.Binomial when Log((1 - moved) / (1 - law.B)) is var each => (Log(moved / law.B) - each, law.A * each),
            DrawKind.NegativeBinomial when Log((law.A + law.B) / (moved + law.B)) is var each => (
                Log(moved / law.A) + each,
                law.B * each
            ),
            _ => (Log(moved / law.A), law.A - moved),
        };

    /// <summary>The logarithm of a continuous value's density under the tilt, over its true one.</summary>
    public double LogRatio(double x)
    {
        var (kind, a, b) = law;
        var odds = moved;
        double OfBeta(double left, double right, double share) =>
            (-left * Log(odds)) - ((left + right) * Log(1 - share + (share / odds)));
        return kind switch
        {
            DrawKind.Gamma => (x / b * (1 - (1 / moved))) - (a * Log(moved)),
            DrawKind.Beta => OfBeta(a, b, x),
            DrawKind.Uniform => OfBeta(1, 1, (x - a) / (b - a)),
            _ => moved * ((((kind == DrawKind.Normal ? x : Log(x)) - a) / b) - (moved / 2)),
        };
    }

    private static double Log(double ratio) => PortableMath.Log(Math.Clamp(ratio, 1e-300, 1e300));
}

/// <summary>Tilts every draw alike.</summary>
internal sealed class TiltedSource(double sds) : IDrawSource
{
    public double Draw(DrawLaw law, Variates random) => new TiltedDraw(law, sds).Draw(random);
}
