using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Sensitivity;

/// <summary>
/// The slope of a function at 0, by central differences with a Richardson step. The step is halved until two such slopes agree
/// and the slopes from the two sides agree too, since at a kink central differences converge all the same. Where only one
/// side can be evaluated, that side's slope is taken.
/// </summary>
/// <param name="lastStep">Differences over a shorter step would be noise.</param>
internal sealed class Derivative(double firstStep, double lastStep, double tolerance)
{
    /// <summary>For a mean or a chance, which has eleven digits or more.</summary>
    public static Derivative OfMoments { get; } = new(1.0 / (1 << 9), 1.0 / (1 << 19), 2e-7);

    /// <summary>For a risk, which has about eight.</summary>
    public static Derivative OfRisks { get; } = new(1.0 / (1 << 7), 1.0 / (1 << 15), 5e-6);

    /// <param name="change">The function less its value at 0; null where it has no value.</param>
    /// <exception cref="NoAnswerException">It has no slope there.</exception>
    public double AtZero(Func<double, double?> change)
    {
        // The difference quotients of each side, since the last step at which it had no value.
        List<double> right = [];
        List<double> left = [];
        for (var step = firstStep; step >= lastStep; step /= 2)
        {
            Extend(right, change(step) / step);
            Extend(left, change(-step) / -step);
            if (right.Count >= 3 && left.Count >= 3)
            {
                double Central(int back) => (right[^back] + left[^back]) / 2;
                var slope = ((4 * Central(1)) - Central(2)) / 3;
                if (Agree(slope, ((4 * Central(2)) - Central(3)) / 3) && Agree(OneSided(right, 1), OneSided(left, 1), 5))
                {
                    return slope;
                }
            }

            var fromRight = Converged(right);
            var fromLeft = Converged(left);
            if (fromRight is { } rising && fromLeft is { } falling && !Agree(rising, falling, 50))
            {
                var below = NumberText.Rounded(falling, 6);
                throw NoSlope($"there is a kink, with {below} below the value and {NumberText.Rounded(rising, 6)} above");
            }

            if ((left.Count == 0 || right.Count == 0) && (fromRight ?? fromLeft) is { } only)
            {
                return only;
            }
        }

        throw NoSlope("the result jumps at this value, or bends too sharply for a slope");
    }

    private static NoAnswerException NoSlope(string reason) => new(Estimate.Undefined(ReasonCode.NoElasticity, reason));

    private bool Agree(double first, double second, double factor = 1) =>
        Math.Abs(first - second) <= factor * tolerance * Math.Max(1, Math.Abs(first));

    private static void Extend(List<double> quotients, double? next)
    {
        if (next is { } quotient)
        {
            quotients.Add(quotient);
        }
        else
        {
            quotients.Clear();
        }
    }

    // Two Richardson steps, which leave an error of the step's cube.
    private static double OneSided(List<double> quotients, int back) =>
        ((8 * quotients[^back]) - (6 * quotients[^(back + 1)]) + quotients[^(back + 2)]) / 3;

    private double? Converged(List<double> quotients) =>
        quotients.Count >= 4 && Agree(OneSided(quotients, 1), OneSided(quotients, 2)) ? OneSided(quotients, 1) : null;
}
