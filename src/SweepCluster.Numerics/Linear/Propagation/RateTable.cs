namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>A single-step passage as two rates per index below the target.</summary>
internal sealed record RateTable(double[] Toward, double[] Away, int Start)
{
    public int Length => Toward.Length;

    /// <summary>
    /// The first of the <paramref name="size"/> neighbouring states with the most events, and their share of all.
    /// </summary>
    public (int First, double Share, double EventsPerRun) BusiestWindow(int size)
    {
        // Every step down from n+1 is made good by a step up from n, and one more is needed if n is at or past the start.
        Span<double> recent = stackalloc double[size];
        double downs = 0,
            total = 0,
            inWindow = 0,
            most = 0;
        var first = 0;
        for (var index = Length - 1; index >= 0; index--)
        {
            var ups = downs + (index >= Start ? 1 : 0);
            downs = ups * Away[index] / Toward[index];
            total += ups + downs;
            inWindow += ups + downs - recent[index % size];
            recent[index % size] = ups + downs;
            if (inWindow >= most)
            {
                most = inWindow;
                first = index;
            }
        }

        return (first, most / total, total);
    }
}
