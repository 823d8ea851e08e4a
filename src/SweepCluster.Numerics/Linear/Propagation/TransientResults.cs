using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

internal enum ResultKind
{
    Chance,
    Mean,
    Cv,
    Risk,
    Quantile,

    /// <summary>The share of the successes that come after a time.</summary>
    Tail,

    /// <summary>The probability of one size of one species at a time.</summary>
    Size,

    /// <summary>The share of the successes that last at least so long.</summary>
    Lasting,

    /// <summary>Of one species' size so long before a success.</summary>
    MeanSize,
    CvOfSize,
}

/// <param name="Argument">A time, or the probability of a quantile.</param>
internal readonly record struct ResultKey(ResultKind Kind, double Argument = 0, int Species = 0, long Size = 0);

/// <summary>
/// The log10 of each number in a solution, so that solutions on different grids can be compared and extrapolated.
/// </summary>
internal sealed class TransientResults : Dictionary<ResultKey, double>
{
    // A tail or a size that is less likely than this is left out if it does not converge.
    private const double LeastNeeded = -10.5;

    /// <summary>What to say of bounds that could not be shown not to matter; otherwise null.</summary>
    public Explanation? Note { get; private set; }

    /// <summary>For each species, whether its max_size was met; empty if that is not known.</summary>
    public bool[] IsCapped { get; private set; } = [];

    /// <summary>Why something that was asked for is missing; otherwise null.</summary>
    public Explanation? Omission { get; set; }

    public static bool IsNeeded(ResultKey key, double log) =>
        key.Kind is not (ResultKind.Tail or ResultKind.Size) || log > LeastNeeded;

    public static WideNumber PowerOfTen(double log) => double.IsFinite(log) ? PortableMath.Exp(log * Math.Log(10)) : default;

    public static bool AreClose(double left, double right, double tolerance) =>
        left == right || Math.Abs(left - right) <= tolerance;

    /// <summary>These, with what there is to say of the states that they were found on.</summary>
    public TransientResults With(Explanation? note, bool[] isCapped)
    {
        (Note, IsCapped) = (note, isCapped);
        return this;
    }

    /// <summary>Whether all that either needs is the same in both.</summary>
    public bool Agrees(TransientResults other, double tolerance) =>
        IsFoundIn(other, tolerance) && other.IsFoundIn(this, tolerance);

    /// <summary>Removes what is not the same in the other.</summary>
    public void KeepAgreeing(TransientResults other, double tolerance)
    {
        foreach (var key in Keys.Where(key => !other.Has(key, this[key], tolerance)).ToArray())
        {
            Remove(key);
        }
    }

    private bool Has(ResultKey key, double log, double tolerance) =>
        TryGetValue(key, out var own) && AreClose(own, log, tolerance);

    private bool IsFoundIn(TransientResults other, double tolerance) =>
        this.All(each => !IsNeeded(each.Key, each.Value) || other.Has(each.Key, each.Value, tolerance));
}
