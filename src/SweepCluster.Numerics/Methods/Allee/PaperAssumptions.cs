using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Allee;

/// <summary>What the paper's formula takes for granted. Each bound is about where it costs the formula 10%.</summary>
internal static class PaperAssumptions
{
    public static IEnumerable<string> Failing(AlleeModel model, double log10Mean)
    {
        if (FixedPoints.Of(model with { K = double.PositiveInfinity }).Threshold is not { } threshold)
        {
            yield return "the formula needs an Allee threshold, and these rates have none";
            yield break;
        }

        // The first term that the formula's exponent leaves out is of order r²/N.
        if (model.R * model.R / model.N > 0.04)
        {
            yield return "the formula needs r far below the square root of N, "
                + $"and r²/N = {NumberText.Rounded(model.R * model.R / model.N)}";
        }

        if (threshold < 5)
        {
            yield return $"the formula needs a threshold of many individuals, and it is {NumberText.Rounded(threshold)}";
        }

        var log10Arrivals = Math.Log10(model.R) + log10Mean;
        if (log10Arrivals < 2)
        {
            yield return "the formula needs colonization to be rare, "
                + $"and it takes only {NumberText.PowerOfTen(log10Arrivals, 2)} immigrants";
        }

        var crowding = model.B * threshold * threshold / (2 * model.K);
        if (crowding > 0.1)
        {
            var factor = NumberText.PowerOfTen(crowding / Math.Log(10), 2);
            yield return $"the formula leaves out the finite K, which lengthens the time by about a factor {factor}";
        }
    }
}
