using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>
/// The law of one draw at given arguments. It is never by its moments, and one that leaves nothing to chance is a value.
/// <see cref="Draw"/> gives one outcome, and <see cref="DrawOutcomes"/> lists all.
/// </summary>
internal readonly record struct DrawLaw(DrawKind Kind, double A, double B = 0)
{
    /// <summary>A probability that is this near to its range misses it by rounding.</summary>
    public const double ProbabilitySlack = 1e-12;

    /// <summary>The same for a count and a whole number.</summary>
    public const double CountSlack = 1e-9;

    // Beyond this, the exponential is 0 or infinite in doubles.
    private const double LargestExponent = 800;

    /// <summary>For arguments without a fault.</summary>
    public static DrawLaw Of(DrawKind kind, double x, double y) =>
        kind switch
        {
            DrawKind.Value => new(kind, x),
            DrawKind.Probability => new(DrawKind.Value, Math.Clamp(x, 0, 1)),
            DrawKind.Binomial when y <= 0 || y >= 1 || x < 0.5 => new(DrawKind.Value, y > 0 ? Math.Round(x) + 0.0 : 0),
            DrawKind.Binomial => new(kind, Math.Round(x), y),
            DrawKind.Poisson or DrawKind.NegativeBinomial or DrawKind.Gamma when x == 0 => default,
            DrawKind.NegativeBinomial when double.IsInfinity(y) => new(DrawKind.Poisson, x),
            DrawKind.Uniform when x == y => new(DrawKind.Value, x),
            DrawKind.LogNormal when y == 0 => new(DrawKind.Value, Exp(x)),
            DrawKind.Normal or >= DrawKind.LogNormalByMoments when y == 0 => new(DrawKind.Value, x),
            DrawKind.LogNormalByMoments => LogNormalOf(x, Log1p(y * y / (x * x))),
            DrawKind.BetaByMoments => BetaOf(x, (x * (1 - x) / (y * y)) - 1),
            DrawKind.GammaByMoments => new(DrawKind.Gamma, x * x / (y * y), y * y / x),
            _ => new(kind, x, y),
        };

    /// <summary>What is wrong with the arguments, to follow the name of the entry, and how to fix it; otherwise null.</summary>
    public static (string Cause, string Fix)? FindFault(DrawKind kind, double x, double y)
    {
        const string InRange = "Keep it from 0 to 1. For one that varies from year to year, draw it from a beta.";
        const string Positive = "Give finite numbers above 0.";
        static string Text(double number) => NumberText.Rounded(number, 10);
        static bool IsProbability(double p) => p is >= -ProbabilitySlack and <= 1 + ProbabilitySlack;
        static bool IsPositive(double number) => number is > 0 and <= double.MaxValue;
        return kind switch
        {
            DrawKind.Probability when !IsProbability(x) => ($"is {Text(x)}", "Keep it from 0 to 1."),
            DrawKind.Binomial when !(IsWhole(x) && x is > -CountSlack and <= Model.SizeLimit) => (
                $"has a binomial of {Text(x)} trials",
                "Give it a whole number from 0 to 1e15 first, and then the probability, as in binomial(n, 0.8)."
            ),
            DrawKind.Binomial when x >= 0.5 && !IsProbability(y) => ($"has the probability {Text(y)}", InRange),
            DrawKind.Poisson or DrawKind.NegativeBinomial when !(x is >= 0 and <= double.MaxValue) => (
                $"has a count with the mean {Text(x)}",
                "Keep it finite and not below 0, as with max(0, ...)."
            ),
            DrawKind.NegativeBinomial when x > 0 && !(y > 0) => ($"has a negative binomial of the size {Text(y)}", Positive),
            DrawKind.Uniform when !(x <= y && double.IsFinite(y - x)) => (
                $"has a uniform from {Text(x)} to {Text(y)}",
                "Give finite ends, the lower first."
            ),
            DrawKind.Normal or DrawKind.LogNormal or >= DrawKind.LogNormalByMoments when !(y >= 0 && double.IsFinite(x + y)) => (
                $"has a draw with the mean {Text(x)} and the sd {Text(y)}",
                "Give a finite mean, and a finite sd of 0 or more."
            ),
            DrawKind.Beta when !(IsPositive(x) && IsPositive(y)) => ($"has a beta of {Text(x)} and {Text(y)}", Positive),
            DrawKind.Gamma when !((x == 0 || IsPositive(x)) && IsPositive(y)) => (
                $"has a gamma with the shape {Text(x)} and the scale {Text(y)}",
                Positive
            ),
            DrawKind.BetaByMoments when !(x is >= 0 and <= 1) => ($"has a beta with the mean {Text(x)}", "Keep it from 0 to 1."),
            DrawKind.BetaByMoments when y > 0 && y * y >= x * (1 - x) => (
                $"has a beta with the sd {Text(y)}, too large for its mean of {Text(x)}",
                $"Give an sd below sqrt(mean*(1 - mean)), which is {NumberText.Rounded(Math.Sqrt(x * (1 - x)), 4)}."
            ),
            DrawKind.LogNormalByMoments or DrawKind.GammaByMoments when x < 0 || (x == 0 && y > 0) => (
                $"has a positive draw with the mean {Text(x)} and the sd {Text(y)}",
                "Give a mean above 0."
            ),
            _ => null,
        };
    }

    /// <summary>Within rounding, as 0.1*30 is.</summary>
    public static bool IsWhole(double number) => Math.Abs(number - Math.Round(number)) <= CountSlack;

    public static double Exp(double x) => PortableMath.Exp(Math.Clamp(x, -LargestExponent, LargestExponent)).ToDouble();

    /// <summary>ln(1 + x) with all its digits near 0.</summary>
    public static double Log1p(double x) =>
        Math.Abs(x) < 0.25 && x / (2 + x) is var s ? 2 * (s + PortableMath.ArtanhExcess(s)) : PortableMath.Log(1 + x);

    public double Draw(Variates random) =>
        Kind switch
        {
            DrawKind.Binomial => random.Binomial(A, B),
            DrawKind.Poisson => random.Poisson(A),
            DrawKind.NegativeBinomial => random.Poisson(A / B * Gamma(B, random)),
            DrawKind.Uniform => A + ((B - A) * random.Uniform()),
            DrawKind.Normal => A + (B * random.Normal()),
            DrawKind.LogNormal => Exp(A + (B * random.Normal())),
            DrawKind.Beta => 1 / (1 + Exp(LogGamma(B, random) - LogGamma(A, random))),
            DrawKind.Gamma => B * Gamma(A, random),
            _ => A,
        };

    private static DrawLaw LogNormalOf(double mean, double variance) =>
        new(DrawKind.LogNormal, PortableMath.Log(mean) - (variance / 2), Math.Sqrt(variance));

    private static DrawLaw BetaOf(double mean, double sumOfShapes) =>
        double.IsFinite(sumOfShapes)
            ? new(DrawKind.Beta, mean * sumOfShapes, (1 - mean) * sumOfShapes)
            : new(DrawKind.Value, mean);

    private static double Gamma(double shape, Variates random) => shape >= 1 ? random.Gamma(shape) : Exp(LogGamma(shape, random));

    // Under the shape 1, a variate is one of the shape + 1 times U^(1/shape), which may be far below a double's range.
    private static double LogGamma(double shape, Variates random) =>
        shape >= 1
            ? PortableMath.Log(random.Gamma(shape))
            : PortableMath.Log(random.Gamma(shape + 1)) - (random.Exponential() / shape);
}
