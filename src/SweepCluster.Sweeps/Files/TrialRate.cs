using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Files;

/// <summary>Tries a rate out at one size of one species, before the other sizes and the parameters are known.</summary>
internal sealed class TrialRate(Expression rate, int parameters, int species)
{
    // Neither 0 nor 1, at which a factor such as 1 − p would vanish.
    private const double AnyParameter = 0.37;

    // For the other species and the time: few and many, for rates with a threshold.
    private static readonly double[] OtherSizes = [3, 1000];

    public bool IsAboveZeroAt(int position, double size) => OtherSizes.Any(others => At(position, size, others) > 0);

    /// <summary>Whether it is 0 without this species, and not 0 all the same.</summary>
    public bool Needs(int position) =>
        OtherSizes.All(others => At(position, 0, others) == 0)
        && OtherSizes.Any(others => OtherSizes.Any(size => At(position, size + 1, others) is > 0 or < 0));

    private double At(int position, double size, double others)
    {
        // After the species come t and e.
        double[] values = [.. Enumerable.Repeat(AnyParameter, parameters), .. Enumerable.Repeat(others, species + 2)];
        values[parameters + position] = size;
        return RoundOff.Evaluate(rate, values);
    }
}
