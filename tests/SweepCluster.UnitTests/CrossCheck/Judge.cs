using SweepCluster.Numerics.Core;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>Holds one method's numbers to their bounds, and keeps the disagreements.</summary>
/// <param name="falseAlarm">The chance that one correct simulated number is out of its bound.</param>
internal sealed class Judge(double falseAlarm)
{
    // Every bound below is passed on either side with a chance of at most exp(−surprise).
    private readonly double surprise = Math.Log(2 / falseAlarm);

    public List<string> Disagreements { get; } = [];

    /// <summary>The kinds of number that were held to a bound, such as "risk".</summary>
    public HashSet<string> Compared { get; } = [];

    private double Sigmas => Math.Sqrt(2 * surprise);

    public void Require(bool holds, string complaint)
    {
        if (!holds)
        {
            Disagreements.Add(complaint);
        }
    }

    /// <param name="what">Its first word is the kind of number.</param>
    public void Check(string what, bool holds, string complaint)
    {
        Compared.Add(what.Split(' ')[0]);
        Require(holds, $"{what} {complaint}");
    }

    public void Near(string what, double value, double expected, double bound) =>
        Check(what, Math.Abs(value - expected) <= bound, $"is {value:G12}, not {expected:G12} ± {bound:G2}");

    /// <summary>Within an error in log10, beside the reference's own.</summary>
    public void Digits(string what, double value, double expected, double error, double floor = ReferenceSolver.Negligible) =>
        Near(what, value, expected, (Math.Abs(expected) * error * Math.Log(10)) + floor);

    /// <summary>The share of independent runs in which something with this chance happened.</summary>
    public void Share(string what, double share, double chance, double runs) =>
        Check(what, IsLikely(share, chance, runs), $"is {share:G6} of {runs} runs, with a chance of {chance:G6}");

    /// <summary>Chernoff's bound, which holds at any count.</summary>
    public bool IsLikely(double share, double chance, double runs)
    {
        static double Part(double p, double q) => p <= 0 ? 0 : p * Math.Log(p / Math.Max(q, 1e-300));
        return runs * (Part(share, chance) + Part(1 - share, 1 - chance)) <= surprise;
    }

    /// <summary>Bernstein's bound: so many standard errors, and a term for what one far value can add.</summary>
    /// <param name="reach">The largest distance from the mean, or the scale of an exponential tail.</param>
    public void Mean(string what, double mean, double expected, double variance, double reach, double runs) =>
        Near(what, mean, expected, (Sigmas * Math.Sqrt(Math.Max(0, variance) / runs)) + (surprise * reach / runs) + 1e-9);

    /// <summary>The largest of so many values whose tail is exponential with this scale.</summary>
    public double Largest(double scale, double runs) => scale * (surprise + Math.Log(runs));

    /// <summary>From weighted runs, whose variance only the method knows. Their errors are even in the logarithm.</summary>
    public void Weighted(string what, double value, double expected, double relativeError) =>
        Check(
            what,
            Math.Abs(Math.Log(value / expected)) <= (Sigmas * relativeError) + 1e-6,
            $"is {value:G6} with a relative error of {relativeError:G2}, not {expected:G6}"
        );

    /// <summary>The same from a 95% interval. With no hits or no misses, its far end is ln 40 over the number of runs.</summary>
    public void Weighted(string what, Risk risk, double expected)
    {
        var (value, end) = (risk.Probability, expected < risk.Probability ? risk.Low : risk.High);
        if (value is 0 or 1)
        {
            Near(what, value, expected, (Math.Abs(end - value) * surprise / Math.Log(40)) + 1e-9);
        }
        else
        {
            // An interval that is cut off at 1 shows its width only below.
            Weighted(what, value, expected, Math.Abs(Math.Log((end < 1 ? end : risk.Low) / value)) / Risk.NormalQuantile);
        }
    }
}
