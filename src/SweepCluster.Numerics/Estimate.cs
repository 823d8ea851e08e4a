namespace SweepCluster.Numerics;

/// <summary>How a method fared at a point.</summary>
internal enum Status
{
    Ok,

    /// <summary>No answer exists.</summary>
    Undefined,

    /// <summary>Over budget, or the method does not apply.</summary>
    Skipped,

    Failed,
}

internal static class StatusWords
{
    private static readonly string[] Words = ["ok", "undefined", "skipped", "failed"];

    /// <summary>The status as the views and commands spell it.</summary>
    public static string Word(this Status status) => Words[(int)status];
}

/// <summary>One method's answer at one point: a mean passage time, or the reason for having none. Never NaN.</summary>
/// <param name="Cv">The passage time's standard deviation over its mean.</param>
/// <param name="Events">Events simulated in all, or for the exact sum the number expected in one trajectory.</param>
internal sealed record Estimate(
    Status Status,
    string? Reason = null,
    double? Log10Mean = null,
    double? Cv = null,
    double? RelativeError = null,
    long? Samples = null,
    double? Events = null
)
{
    /// <summary>At the probabilities of <see cref="Sampling.TimeTally.Levels"/>.</summary>
    public double[]? Log10Quantiles { get; init; }

    public Risk[]? Risks { get; init; }

    public static Estimate Overflow { get; } =
        Failed("the rates or the spread of the time are beyond floating point here; use less extreme parameters");

    public static Estimate Ok(
        double log10Mean,
        double? cv = null,
        double? relativeError = null,
        long? samples = null,
        double? events = null
    ) =>
        double.IsFinite(log10Mean) && double.IsFinite(cv ?? 0) && double.IsFinite(relativeError ?? 0)
            ? new(Status.Ok, null, log10Mean, cv, relativeError, samples, double.IsFinite(events ?? 0) ? events : null)
            : Overflow;

    /// <summary>Adds to the reason something that the user should know of an answer.</summary>
    public Estimate WithNote(string? note) =>
        note is null ? this : this with { Reason = Reason is null ? note : $"{Reason}; also, {note}" };

    public static Estimate Undefined(string reason) => new(Status.Undefined, reason);

    public static Estimate Skipped(string reason) => new(Status.Skipped, reason);

    public static Estimate Failed(string reason) => new(Status.Failed, reason);
}
