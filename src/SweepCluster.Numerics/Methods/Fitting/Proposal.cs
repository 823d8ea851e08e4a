using MathNet.Numerics.LinearAlgebra;

namespace SweepCluster.Numerics.Methods.Fitting;

/// <summary>One part of a mixture: a centre plus a lower triangular matrix times independent t variates.</summary>
internal sealed record ProposalPart(double Share, double[] Centre, double[][] Root)
{
    // A t variate with four degrees of freedom, on this scale, is nearest to a normal one of sd 1.
    private const double Scale = 0.9;

    public static ProposalPart Of(double share, Vector<double> centre, Matrix<double> covariance) =>
        new(share, centre.ToArray(), (covariance.Cholesky().Factor * Scale).ToRowArrays());

    public double[] Draw(ReadOnlySpan<double> uniforms)
    {
        double[] logits = [.. Centre];
        for (var j = 0; j < logits.Length; j++)
        {
            // With four degrees of freedom the quantile has a closed form.
            var root = Math.Sqrt(4 * uniforms[j] * (1 - uniforms[j]));
            var variate = Math.Sign(uniforms[j] - 0.5) * 2 * Math.Sqrt(Math.Max(0, (Math.Cos(Math.Acos(root) / 3) / root) - 1));
            for (var i = j; i < logits.Length; i++)
            {
                logits[i] += Root[i][j] * variate;
            }
        }

        return logits;
    }

    /// <summary>Times its share.</summary>
    public double LogDensity(double[] logits)
    {
        Span<double> variates = stackalloc double[logits.Length];
        var log = Math.Log(Share);
        for (var i = 0; i < logits.Length; i++)
        {
            var rest = logits[i] - Centre[i];
            for (var j = 0; j < i; j++)
            {
                rest -= Root[i][j] * variates[j];
            }

            variates[i] = rest / Root[i][i];
            log += Math.Log(3 / (8 * Root[i][i])) - (2.5 * Math.Log(1 + (variates[i] * variates[i] / 4)));
        }

        return log;
    }
}

/// <summary>
/// A heavy-tailed law near the posterior, from which draws are made and then weighted. It is a law of the logits of the ranges'
/// fractions, so no draw falls outside a range.
/// </summary>
/// <param name="LogEvidence">About the logarithm of the likelihood's mean under the prior, by which weights average 1.</param>
internal sealed record Proposal(ProposalPart[] Parts, double LogEvidence = 0)
{
    public static double LogSum(IEnumerable<double> logs)
    {
        var all = logs.ToList();
        var most = all.Max();
        return double.IsFinite(most) ? most + Math.Log(all.Sum(log => Math.Exp(log - most))) : most;
    }

    /// <summary>Of fractions that are uniform, as their logits have it.</summary>
    public static double LogPrior(double[] logits) => logits.Sum(z => -Math.Abs(z) - (2 * Math.Log(1 + Math.Exp(-Math.Abs(z)))));

    /// <param name="uniforms">One for each parameter, and a last that picks the part.</param>
    public double[] Draw(ReadOnlySpan<double> uniforms)
    {
        var (rest, place) = (uniforms[^1], 0);
        for (; place + 1 < Parts.Length && rest >= Parts[place].Share; place++)
        {
            rest -= Parts[place].Share;
        }

        return Parts[place].Draw(uniforms);
    }

    public double LogDensity(double[] logits) => LogSum(Parts.Select(part => part.LogDensity(logits)));

    public double WeightOf(double[] logits, double logLikelihood) =>
        Math.Exp(logLikelihood + LogPrior(logits) - LogDensity(logits) - LogEvidence);
}
