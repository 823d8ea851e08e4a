using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Units;

/// <summary>
/// Counts the points that planning left unpriced, and keeps a sample of them: those whose indices have the smallest hashes. So
/// the sample is the same however the grid was cut into pieces, and any first part of it is a sample too.
/// </summary>
internal sealed class UnpricedPoints
{
    private const int SampleSize = 64;

    private readonly SortedSet<(ulong Hash, long Index)> sample = [];

    public long Count { get; private set; }

    public IEnumerable<long> Sample => sample.Select(each => each.Index);

    public void Add(long index)
    {
        Count++;
        Offer(index);
    }

    public void Add(UnpricedPoints more)
    {
        Count += more.Count;
        foreach (var index in more.Sample)
        {
            Offer(index);
        }
    }

    private void Offer(long index)
    {
        sample.Add((SplitMix.At(0, (ulong)index), index));
        if (sample.Count > SampleSize)
        {
            sample.Remove(sample.Max);
        }
    }
}
