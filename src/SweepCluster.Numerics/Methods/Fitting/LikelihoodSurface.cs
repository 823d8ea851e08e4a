using SweepCluster.Numerics.Chains.Counts;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Fitting;

/// <summary>The likelihood at some values of the fitted parameters, within an allowance of work.</summary>
/// <param name="draw">Numbers the values of any parameters that are drawn and not fitted; 0 is their medians.</param>
internal delegate Likelihood LikelihoodAt(double[] values, double allowance, int draw);

/// <summary>
/// A log-likelihood over the fractions of the ranges, as the searches see it: minus infinity wherever it cannot be had. It keeps
/// the best point so far, and counts work and not time, so that a fit is the same on any machine.
/// </summary>
internal sealed class LikelihoodSurface(FitRange[] ranges, LikelihoodAt evaluate)
{
    /// <summary>Of one likelihood: about ten seconds. A fit takes many hundreds.</summary>
    public const double MostWork = 1e10;

    // Of all of them together: about an hour.
    private const double MostWorkInAll = 4e12;

    public FitRange[] Ranges => ranges;

    /// <summary>The work that one likelihood may take for now.</summary>
    public double Allowance { get; set; } = MostWork;

    public double Work { get; private set; }

    /// <summary>Null until a likelihood has been above 0.</summary>
    public (double[] At, Likelihood Likelihood)? Best { get; private set; }

    /// <summary>The latest point at which the likelihood was not known, and why.</summary>
    public Explanation? LastRefusal { get; private set; }

    public double this[double[] fractions] =>
        At(fractions).Log is var log && double.IsFinite(log) ? log : double.NegativeInfinity;

    public Likelihood At(double[] fractions, int draw = 0)
    {
        var found =
            Work < MostWorkInAll
                ? evaluate([.. ranges.Zip(fractions, (range, fraction) => range.At(fraction))], Allowance, draw)
                : Likelihood.Unknown(Estimate.Skipped(ReasonCode.TooMuchWork, "the fit is over the limit of 4e12 operations"));
        Work += found.Work;
        if (double.IsNaN(found.Log))
        {
            LastRefusal = found.Outcome.Explanation?.After($"at {Describe(fractions)}, ");
        }
        else if (draw == 0 && found.Log > (Best?.Likelihood.Log ?? double.NegativeInfinity))
        {
            Best = ([.. fractions], found);
        }

        return found;
    }

    public string Describe(double[] fractions) =>
        string.Join(
            ", ",
            ranges.Zip(fractions, (range, fraction) => $"{range.Name} = {NumberText.Rounded(range.At(fraction), 6)}")
        );
}
