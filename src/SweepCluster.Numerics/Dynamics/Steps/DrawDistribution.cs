using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>The quantiles of a draw's law, and the chance or the density of one outcome.</summary>
internal static class DrawDistribution
{
    // Past this the exponential of a logit or a logarithm is 0 or infinite.
    private const double FarthestLog = 750;
    private const double Accuracy = 1e-13;
    private const int MostIterations = 200;

    // Above this size, the difference of two lnΓ would lose the digits of a negative binomial.
    private const double LargeSize = 1e6;

    // A formula meets a count that it misses by rounding.
    private const double Slack = 1e-9;

    /// <summary>The least value that a share u of the outcomes do not pass, for u strictly between 0 and 1.</summary>
    public static double Quantile(this DrawLaw law, double u)
    {
        var (kind, a, b) = law;
        return kind switch
        {
            DrawKind.Uniform => a + ((b - a) * u),
            DrawKind.Normal => Normal.InvCDF(a, b, u),
            DrawKind.LogNormal => DrawLaw.Exp(Normal.InvCDF(a, b, u)),
            DrawKind.Gamma => b * DrawLaw.Exp(LogOfGammaQuantile(a, u)),
            DrawKind.Beta => Logistic(LogitOfBetaQuantile(a, b, u)),
            DrawKind.Poisson => LeastCount(k => SpecialFunctions.GammaUpperRegularized(k + 1, a) >= u, a),
            DrawKind.Binomial => LeastCount(k => k >= a || SpecialFunctions.BetaRegularized(a - k, k + 1, 1 - b) >= u, a * b),
            DrawKind.NegativeBinomial => LeastCount(k => SpecialFunctions.BetaRegularized(b, k + 1, b / (a + b)) >= u, a),
            _ => a,
        };
    }

    /// <summary>The natural logarithm of an outcome's chance, or for a continuous law of its density.</summary>
    public static double LogChance(this DrawLaw law, double x)
    {
        var (kind, a, b) = law;
        return kind switch
        {
            DrawKind.Value when Math.Abs(x - a) <= Slack * Math.Max(1, Math.Abs(x)) => 0,
            DrawKind.Binomial when x <= a => LogChoose(a, x) + (x * Math.Log(b)) + ((a - x) * DrawLaw.Log1p(-b)),
            DrawKind.Poisson => (x * Math.Log(a)) - a - SpecialFunctions.GammaLn(x + 1),
            DrawKind.NegativeBinomial => LogRising(b, x)
                + (x * Math.Log(a))
                - ((b + x) * DrawLaw.Log1p(a / b))
                - SpecialFunctions.GammaLn(x + 1),
            DrawKind.Uniform when x >= a && x <= b => -Math.Log(b - a),
            DrawKind.Normal => Normal.PDFLn(a, b, x),
            DrawKind.LogNormal when x > 0 => Normal.PDFLn(a, b, Math.Log(x)) - Math.Log(x),
            DrawKind.Gamma when x > 0 => Gamma.PDFLn(a, 1 / b, x),
            DrawKind.Beta when x is > 0 and < 1 => Beta.PDFLn(a, b, x),
            _ => double.NegativeInfinity,
        };
    }

    public static double Logistic(double logit) => 1 / (1 + DrawLaw.Exp(-logit));

    private static double LogChoose(double n, double k) =>
        SpecialFunctions.GammaLn(n + 1) - SpecialFunctions.GammaLn(k + 1) - SpecialFunctions.GammaLn(n - k + 1);

    // ln[Γ(size + k)/(Γ(size)·size^k)], for a large size by Stirling's series.
    private static double LogRising(double size, double k) =>
        size < LargeSize
            ? SpecialFunctions.GammaLn(size + k) - SpecialFunctions.GammaLn(size) - (k * Math.Log(size))
            : ((size + k - 0.5) * DrawLaw.Log1p(k / size)) - k - (k / (12 * size * (size + k)));

    private static double LogOfGammaQuantile(double shape, double u) =>
        Invert(
            log =>
                u < 0.5
                    ? (SpecialFunctions.GammaLowerRegularized(shape, DrawLaw.Exp(log)) / u) - 1
                    : 1 - (SpecialFunctions.GammaUpperRegularized(shape, DrawLaw.Exp(log)) / (1 - u)),
            Math.Log(shape),
            Math.Sqrt(1 / shape)
        );

    private static double LogitOfBetaQuantile(double a, double b, double u) =>
        Invert(
            logit =>
                logit < 0
                    ? (SpecialFunctions.BetaRegularized(a, b, Logistic(logit)) - u) / Math.Min(u, 1 - u)
                    : (1 - u - SpecialFunctions.BetaRegularized(b, a, Logistic(-logit))) / Math.Min(u, 1 - u),
            Math.Log(a / b),
            Math.Sqrt((1 / a) + (1 / b))
        );

    // MathNet's own inverses have an absolute accuracy, which is all of a small quantile.
    private static double Invert(Func<double, double> rising, double centre, double spread)
    {
        var direction = rising(centre) > 0 ? -1 : 1;
        var near = centre;
        for (var step = Math.Min(spread, 1); Math.Abs(near) < FarthestLog; step *= 2)
        {
            var far = Math.Clamp(near + (direction * step), -FarthestLog, FarthestLog);
            if (rising(far) * direction >= 0)
            {
                return Brent.FindRoot(rising, Math.Min(near, far), Math.Max(near, far), Accuracy, MostIterations);
            }

            near = far;
        }

        return near;
    }

    private static double LeastCount(Func<double, bool> isEnough, double mean)
    {
        var (low, high) = (-1.0, Math.Ceiling(mean));
        while (double.IsFinite(high) && !isEnough(high))
        {
            (low, high) = (high, (2 * high) + 1);
        }

        for (double middle; (middle = Math.Floor((low + high) / 2)) > low && middle < high;)
        {
            (low, high) = isEnough(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
