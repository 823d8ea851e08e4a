using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>Finds the time at which a rising function is 0, in logarithms, so that it may be beyond a double.</summary>
internal static class QuantileSearch
{
    private const double Accuracy = 2e-9;
    private const double LongestStep = 40;
    private const int MostSteps = 200;

    /// <summary>ln(−ln(1 − share)), which is straight in ln t for an exponential time. The smaller of the two gives it.</summary>
    /// <param name="rest">1 − share.</param>
    public static double LogHazard(WideNumber share, double rest)
    {
        var rounded = share.ToDouble();
        return rounded < 1e-17 ? Ln(share) : Math.Log(rounded < 0.5 ? -SpecialFunctions.Log1p(-rounded) : -Math.Log(rest));
    }

    public static double Ln(WideNumber number) => number.Log10 * Math.Log(10);

    /// <param name="excess">Of ln t; about as steep as ln t or steeper, except where it is flat.</param>
    /// <returns>log10 of the time.</returns>
    /// <exception cref="NoAnswerException">None was found.</exception>
    public static double Solve(Func<double, double> excess, double guess)
    {
        var known = new Dictionary<double, double>();
        double At(double log) =>
            known.TryGetValue(log, out var value) ? value : known[log] = Math.Clamp(excess(log), -LongestStep, LongestStep);
        var near = guess;
        var stretch = 1.0;
        for (var step = 0; step < MostSteps; step++)
        {
            if (Math.Abs(At(near)) < Accuracy)
            {
                return near / Math.Log(10);
            }

            var far = near - Math.Clamp(stretch * At(near), -LongestStep * stretch, LongestStep * stretch);
            if (At(near) * At(far) < 0 && Math.Abs(At(far)) >= Accuracy)
            {
                return Brent.TryFindRoot(At, Math.Min(near, far), Math.Max(near, far), Accuracy, MostSteps, out var root)
                    ? root / Math.Log(10)
                    : throw NotFound();
            }

            near = far;
            stretch *= 2;
        }

        throw NotFound();
    }

    private static NoAnswerException NotFound() =>
        NoAnswerException.Skip(ReasonCode.NotConverged, "the search for a quantile did not converge; use ssa");
}
