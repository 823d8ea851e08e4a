using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Core;

/// <summary>A number that a method can give at a point. Each is a column of <c>sweep.results</c>.</summary>
internal enum Quantity
{
    /// <summary>Of the time of the passages that succeed.</summary>
    Log10Mean,

    /// <summary>That time's standard deviation over its mean.</summary>
    Cv,

    /// <summary>The standard error of the mean, over the mean.</summary>
    RelativeError,
    Samples,

    /// <summary>Simulated in all, or for an exact solution the number expected in one run.</summary>
    Events,

    /// <summary>Of the chance that the target comes before failure.</summary>
    Log10Probability,
    ProbabilityRelativeError,

    /// <summary>Natural, of the counts under <c>data</c>. It is no part of the passage, and so is never reused with it.</summary>
    LogLikelihood,
}

internal static class Quantities
{
    public const int Count = 8;

    private static readonly string[] Columns =
    [
        "log10_mtc",
        "cv",
        "rel_stderr",
        "samples",
        "events",
        "log10_probability",
        "probability_rel_stderr",
        "log_likelihood",
    ];

    public static IReadOnlyList<Quantity> All { get; } = Enum.GetValues<Quantity>();

    /// <summary>Its name in the tables and views.</summary>
    public static string Column(this Quantity quantity) => Columns[(int)quantity];
}

/// <summary>A value for some of the quantities, held in place because a grid has millions of them.</summary>
internal struct QuantityValues : IEquatable<QuantityValues>
{
    private Numbers numbers;
    private int present;

    public double? this[Quantity quantity]
    {
        readonly get => (present & (1 << (int)quantity)) != 0 ? numbers[(int)quantity] : null;
        set
        {
            numbers[(int)quantity] = value ?? 0;
            present = value is null ? present & ~(1 << (int)quantity) : present | (1 << (int)quantity);
        }
    }

    public readonly bool Equals(QuantityValues other) =>
        present == other.present && ((ReadOnlySpan<double>)numbers).SequenceEqual(other.numbers);

    public override readonly bool Equals(object? obj) => obj is QuantityValues other && Equals(other);

    public override readonly int GetHashCode() => HashCode.Combine(present, numbers[0]);

    [InlineArray(Quantities.Count)]
    private struct Numbers
    {
        private double first;
    }
}
