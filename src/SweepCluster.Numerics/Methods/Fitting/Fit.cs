using SweepCluster.Numerics.Chains.Counts;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;

namespace SweepCluster.Numerics.Methods.Fitting;

/// <summary>A parameter to estimate. The search and the prior see it as its fraction of the way along the range.</summary>
internal sealed record FitRange(string Name, double Guess, double From, double To, bool IsLog)
{
    public double At(double fraction) =>
        fraction <= 0 ? From
        : fraction >= 1 ? To
        : Math.Clamp(SolveRange.Between(From, To, fraction, IsLog), From, To);

    public double FractionOf(double value) =>
        Math.Clamp(IsLog ? Math.Log(value / From) / Math.Log(To / From) : (value - From) / (To - From), 0, 1);

    /// <summary>The derivative of the value by the fraction.</summary>
    public double SlopeAt(double fraction) => IsLog ? At(fraction) * Math.Log(To / From) : To - From;
}

/// <summary>What the counts say of one parameter.</summary>
/// <param name="StandardError">From the observed information; null where that does not apply.</param>
/// <param name="Low">The ends of the 95% interval by profile; null where the range ends first.</param>
/// <param name="Values">In rising order, at which the profile was taken.</param>
/// <param name="Profile">The largest log-likelihood at each.</param>
internal sealed record ParameterEstimate(
    double Value,
    double? StandardError,
    double? Low,
    double? High,
    Remark[] Remarks,
    double[] Values,
    double[] Profile
);

/// <summary>The maximum of a likelihood, or the reason for having none.</summary>
/// <param name="Remarks">That reason, or what holds for all the estimates.</param>
/// <param name="Estimates">In the order of the ranges; none unless the status is ok.</param>
internal sealed record Fit(Status Status, Remark[] Remarks, double LogLikelihood, ParameterEstimate[] Estimates)
{
    public const string AlgorithmName = "fit";

    /// <summary>Raised by any change to the values found, and so with the likelihood's.</summary>
    public const int AlgorithmVersion = 1000 + CountLikelihood.AlgorithmVersion;

    /// <summary>Null unless draws were asked for.</summary>
    public Proposal? Posterior { get; init; }

    public FittedCount[] Counts { get; init; } = [];

    /// <summary>The predicted time of the likelihoods that it took.</summary>
    public double Seconds { get; init; }

    public static Fit Refuse(Estimate why) => new(why.Status, Remark.Of(why.Explanation), double.NaN, []);

    /// <summary>Null if it has estimates.</summary>
    public Estimate? FindRefusal() => Status == Status.Ok ? null : new(Status, Remark.Join(Remarks));
}
