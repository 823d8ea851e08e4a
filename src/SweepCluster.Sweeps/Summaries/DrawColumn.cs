using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Summaries;

/// <summary>Something that each draw has, and that is summarised.</summary>
/// <param name="Place">Among a scenario's summaries.</param>
public sealed record DrawQuantity(int Place, string Method, string Name, double? Horizon = null)
{
    public const string Mean = "log10_mtc";
    public const string Probability = "probability";
    public const string Risk = "risk";

    /// <summary>Whether it is a solved parameter, and so is read from the points.</summary>
    public bool IsParameter { get; init; }

    /// <summary>Whether a summary's quantity is no parameter.</summary>
    public static bool IsOfPassage(string name) => name is Mean or Probability or Risk;
}

/// <summary>One quantity at consecutive grid indices. A value is NaN where a point lacks it.</summary>
internal sealed class DrawColumn
{
    public DrawColumn(DrawQuantity quantity, int count)
    {
        Quantity = quantity;
        Values = new double[count];
        Errors = new double[count];
        Array.Fill(Values, double.NaN);
    }

    public DrawQuantity Quantity { get; }

    public double[] Values { get; }

    /// <summary>The standard error of each value; 0 if it is exact.</summary>
    public double[] Errors { get; }

    /// <summary>The runs behind each value that is a share of them; null if none is.</summary>
    public double[]? Runs { get; private set; }

    public void Take(int at, DrawResult result)
    {
        if (Quantity.Horizon is { } horizon)
        {
            if (Array.BinarySearch(result.Horizons ?? [], horizon) is >= 0 and var place)
            {
                TakeRisk(at, result.Risks.AsSpan(4 * place), result.Samples);
            }
        }
        else if (Quantity.Name == DrawQuantity.Mean)
        {
            (Values[at], Errors[at]) = (result.Log10Mtc ?? double.NaN, (result.RelStderr ?? 0) / Math.Log(10));
        }
        else if (result.Log10Probability is { } log10)
        {
            Values[at] = PortableMath.Exp(Math.Max(log10, -400) * Math.Log(10)).ToDouble();
            Errors[at] = Values[at] * (result.ProbabilityRelStderr ?? 0);
        }
    }

    // A share of the runs has a binomial error. Any other simulated risk has an interval that is symmetric in the logarithm.
    private void TakeRisk(int at, ReadOnlySpan<double> risk, long? samples)
    {
        const double Rounding = 1e-6;
        var (p, low, high) = (risk[0], risk[1], risk[2]);
        Values[at] = p;
        if (low < high && samples is { } runs && Math.Abs((p * runs) - Math.Round(p * runs)) <= Rounding * Math.Min(1, p * runs))
        {
            (Runs ??= new double[Values.Length])[at] = runs;
            Errors[at] = Math.Sqrt(p * (1 - p) / Math.Max(1, runs - 1));
        }
        else if (low < high && low > 0)
        {
            Errors[at] = p * PortableMath.Log(p / low) / Numerics.Core.Risk.NormalQuantile;
        }
    }
}
