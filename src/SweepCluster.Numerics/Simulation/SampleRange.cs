namespace SweepCluster.Numerics.Simulation;

/// <summary>The samples numbered from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
internal readonly record struct SampleRange(long First, long End)
{
    public long Count => End - First;
}
