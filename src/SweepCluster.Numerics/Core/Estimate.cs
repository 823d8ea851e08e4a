namespace SweepCluster.Numerics.Core;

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

/// <summary>The time by which so large a share of the passages that succeed are over.</summary>
internal readonly record struct Quantile(double Probability, double Log10Time);

/// <summary>One method's answer at one point: named quantities, or the reason for having none. Never NaN.</summary>
/// <param name="Status">Of the mean, or of the chance where only that is given. Risks may stand beside any status.</param>
internal sealed record Estimate(Status Status, Explanation? Explanation = null)
{
    private QuantityValues values;

    public string? Reason => Explanation?.ToString();

    /// <summary>Of the reason's first statement, which is the cause of any status but ok.</summary>
    public ReasonCode? Code => Explanation?.Code;

    /// <summary>Of all the reason's statements, as the views and commands spell them.</summary>
    public IEnumerable<string> CodeTexts => Explanation?.Codes.Select(code => code.Text()) ?? [];

    public double? this[Quantity quantity] => values[quantity];

    public double? Log10Mean => this[Quantity.Log10Mean];

    public double? Cv => this[Quantity.Cv];

    public double? RelativeError => this[Quantity.RelativeError];

    public long? Samples => (long?)this[Quantity.Samples];

    public double? Events => this[Quantity.Events];

    public double? Log10Probability => this[Quantity.Log10Probability];

    public Quantile[]? Quantiles { get; init; }

    public Risk[]? Risks { get; init; }

    private QuantityValues Values
    {
        init => values = value;
    }

    public static Estimate Overflow { get; } =
        Failed(
            ReasonCode.BeyondDouble,
            "the rates or the spread of the time are beyond floating point here; use less extreme parameters"
        );

    public static Estimate Ok(
        double log10Mean,
        double? cv = null,
        double? relativeError = null,
        long? samples = null,
        double? events = null
    )
    {
        if (!(double.IsFinite(log10Mean) && double.IsFinite(cv ?? 0) && double.IsFinite(relativeError ?? 0)))
        {
            return Overflow;
        }

        var estimate = new Estimate(Status.Ok);
        estimate.values[Quantity.Log10Mean] = log10Mean;
        estimate.values[Quantity.Cv] = cv;
        estimate.values[Quantity.RelativeError] = relativeError;
        estimate.values[Quantity.Samples] = samples;
        estimate.values[Quantity.Events] = double.IsFinite(events ?? 0) ? events : null;
        return estimate;
    }

    public Estimate With(Quantity quantity, double? value)
    {
        var changed = values;
        changed[quantity] = value;
        return this with { Values = changed };
    }

    /// <summary>Adds to the reason something that the user should know of an answer.</summary>
    public Estimate WithNote(Explanation? note) =>
        note is null ? this : this with { Explanation = Explanation?.Append(note) ?? note };

    /// <summary>The status and the reason, with none of the numbers.</summary>
    public Estimate WithoutValues() => new(Status, Explanation);

    public static Estimate Undefined(ReasonCode code, string reason) => new(Status.Undefined, new(code, reason));

    public static Estimate Skipped(ReasonCode code, string reason) => new(Status.Skipped, new(code, reason));

    public static Estimate Failed(ReasonCode code, string reason) => new(Status.Failed, new(code, reason));
}
