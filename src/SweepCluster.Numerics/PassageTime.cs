namespace SweepCluster.Numerics;

/// <summary>One method's answer, with the meanings that the columns of <c>sweep.results</c> have.</summary>
public sealed class PassageTime
{
    private readonly Estimate estimate;

    internal PassageTime(Estimate estimate) => this.estimate = estimate;

    /// <summary><c>ok</c>, <c>undefined</c>, <c>skipped</c> or <c>failed</c>.</summary>
    public string Status => estimate.Status.Word();

    /// <summary>Why there is no answer, and what to change.</summary>
    public string? Reason => estimate.Reason;

    /// <summary>log10 of the mean time; null unless the status is <c>ok</c>.</summary>
    public double? Log10Mean => estimate.Log10Mean;

    /// <summary>The standard deviation of the time over its mean, from the methods that give it.</summary>
    public double? Cv => estimate.Cv;

    /// <summary>The standard error of a stochastic mean, over that mean.</summary>
    public double? RelativeError => estimate.RelativeError;

    /// <summary>For each horizon, the chance that the passage is over by then, and its 95% interval.</summary>
    public IReadOnlyList<(double Horizon, double Probability, double Low, double High)> Risks =>
        [.. from risk in estimate.Risks ?? [] select (risk.Horizon, risk.Probability, risk.Low, risk.High)];
}
