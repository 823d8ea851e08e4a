namespace SweepCluster.Numerics.Core;

/// <summary>How far a price can be trusted, from the most to the least.</summary>
internal enum Certainty
{
    /// <summary>It is meant to be within a factor 3 of the cost.</summary>
    About,

    /// <summary>How much more it takes shows only during the work.</summary>
    AtLeast,

    /// <summary>So does whether the work is over a limit, so no answer is promised.</summary>
    MayBeSkipped,
}

/// <summary>Predicted CPU time. It follows from counts and never from a clock, so it is the same on every machine.</summary>
internal readonly record struct Price(double Seconds, Certainty Certainty = Certainty.About)
{
    public bool IsLowerBound => Certainty != Certainty.About;

    public static implicit operator Price(double seconds) => new(seconds);

    public static Price operator +(Price left, Price right) =>
        new Price(left.Seconds + right.Seconds, left.Certainty).NoSurerThan(right.Certainty);

    public static Price operator *(double times, Price price) => price with { Seconds = times * price.Seconds };

    public Price NoSurerThan(Certainty other) => other > Certainty ? this with { Certainty = other } : this;
}
