namespace SweepCluster.Numerics.Chains;

/// <summary>Foresees from the first part of a search how many states the whole will find.</summary>
internal static class SearchForecast
{
    // Fewer nodes than this show no trend.
    private const int FewestNodes = 512;

    // The first nodes are compared with so many times more.
    private const int Growth = 8;

    /// <summary>
    /// Breadth first, the states fill a shape that widens alike in every direction, and so grow as a power of its width. That
    /// goes on at least until the shape meets a bound that it has not yet met, so the count errs low.
    /// </summary>
    public static double CountStates(StateSearch search)
    {
        var found = search.NodeCount;
        if (found < FewestNodes || search.HasLines)
        {
            return found;
        }

        var bounds = search.Bounds;
        var early = FindBox(search, found / Growth);
        var late = FindBox(search, found);
        static double Width(SizeBounds box, int species) => box.Highest[species] - (double)box.Lowest[species] + 1;
        var widening = Enumerable
            .Range(0, bounds.Species)
            .Where(i => bounds.Tracks(i) && bounds.Highest[i] < long.MaxValue && Width(late, i) < Width(bounds, i))
            .Select(i => (Past: Width(late, i) / Width(early, i), Room: Width(bounds, i) / Width(late, i)))
            .Where(each => each.Past > 1)
            .Select(each => Math.Log(each.Room) / Math.Log(each.Past));
        return found * Math.Pow(Growth, widening.DefaultIfEmpty(0).Min());
    }

    private static SizeBounds FindBox(StateSearch search, int nodes)
    {
        var box = new SizeBounds(search.SizesOf(0).ToArray(), search.SizesOf(0).ToArray());
        for (var node = 1; node < nodes; node++)
        {
            var sizes = search.SizesOf(node);
            for (var i = 0; i < sizes.Length; i++)
            {
                box.Lowest[i] = Math.Min(box.Lowest[i], sizes[i]);
                box.Highest[i] = Math.Max(box.Highest[i], sizes[i]);
            }
        }

        return box;
    }
}
