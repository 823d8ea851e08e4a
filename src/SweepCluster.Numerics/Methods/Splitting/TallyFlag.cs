namespace SweepCluster.Numerics.Methods.Splitting;

/// <summary>
/// What a tally must tell beside its sums, since it is summarised without the problem. Each is stored as the number of a bin,
/// so the numbers must never change. A tally with none holds the guided mean.
/// </summary>
internal enum TallyFlag
{
    BranchingMean = 1,
    Chance = 2,
    HorizonsLeftOut = 3,
}
