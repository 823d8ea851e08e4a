namespace SweepCluster.Numerics.Chains;

/// <summary>What the solutions within two sets of bounds show together.</summary>
internal enum Agreement
{
    /// <summary>They differ, or their being equal means nothing.</summary>
    None,

    /// <summary>They are equal, but the rates may do something new beyond the wider bounds.</summary>
    Unconfirmed,

    /// <summary>They are equal, and the formulas show that nothing further out can matter.</summary>
    Confirmed,
}

/// <summary>A solution within bounds, with an account of what they leave out.</summary>
/// <param name="Excess">
/// For each bound, log10 of what passes it over what the answer can bear. It is infinite where that is not known.
/// </param>
/// <param name="Seconds">What the solution is predicted to take, which is the same on every machine.</param>
internal sealed record Truncated<T>(T Solution, SizeBounds Bounds, double[] Excess, double Seconds)
{
    public bool LeavesOutLittle => !Excess.Any(excess => excess > 0);

    /// <summary>The bounds that more passes than the answer can bear.</summary>
    public IEnumerable<int> Exceeded => Enumerable.Range(0, Excess.Length).Where(bound => Excess[bound] > 0);
}
