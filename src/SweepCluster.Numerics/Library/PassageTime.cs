using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics;

/// <summary>One method's answer, with the meanings that the columns of <c>sweep.results</c> have.</summary>
public sealed class PassageTime
{
    internal PassageTime(Estimate estimate) => Estimate = estimate;

    /// <summary><c>ok</c>, <c>undefined</c>, <c>skipped</c> or <c>failed</c>.</summary>
    public string Status => Estimate.Status.Word();

    /// <summary>Why there is no answer, and what to change.</summary>
    public string? Reason => Estimate.Reason;

    /// <summary>The kind of reason, such as <c>infinite_mean</c>. Unlike the reason's words, it never changes.</summary>
    public string? Code => Estimate.CodeTexts.FirstOrDefault();

    /// <summary>log10 of the mean time of the passages that succeed; null unless the status is <c>ok</c>.</summary>
    public double? Log10Mean => Estimate.Log10Mean;

    /// <summary>The standard deviation of the time over its mean, from the methods that give it.</summary>
    public double? Cv => Estimate.Cv;

    /// <summary>The standard error of a stochastic mean, over that mean.</summary>
    public double? RelativeError => Estimate.RelativeError;

    /// <summary>log10 of the chance that the target comes before failure; null if there is no failure.</summary>
    public double? Log10Probability => Estimate.Log10Probability;

    /// <summary>The standard error of a stochastic chance, over that chance.</summary>
    public double? ProbabilityRelativeError => Estimate[Quantity.ProbabilityRelativeError];

    /// <summary>For each share, log10 of the time by which so many of the passages that succeed are over.</summary>
    public IReadOnlyList<(double Share, double Log10Time)> Quantiles =>
        [.. from quantile in Estimate.Quantiles ?? [] select (quantile.Probability, quantile.Log10Time)];

    /// <summary>For each horizon, log10 of the chance of success by then, which holds even one below 1e-307.</summary>
    public IReadOnlyList<(double Horizon, double Log10Probability)> Log10Risks =>
        [.. from risk in Estimate.Risks ?? [] select (risk.Horizon, risk.Log10Probability)];

    /// <summary>For each horizon, the chance that the passage is over by then, and its 95% interval.</summary>
    public IReadOnlyList<(double Horizon, double Probability, double Low, double High)> Risks =>
        [.. from risk in Estimate.Risks ?? [] select (risk.Horizon, risk.Probability, risk.Low, risk.High)];

    internal Estimate Estimate { get; }
}
