namespace SweepCluster.Numerics.Chains;

/// <summary>
/// What the first part of a search shows of the whole. Breadth first, the states fill a shape that widens in every direction
/// until it meets the bounds, and they grow as a power of its width.
/// </summary>
/// <param name="CrossSection">The widest, which errs low: it is that of the shape when it next meets a bound.</param>
internal readonly record struct SearchForecast(double States, double CrossSection)
{
    // Fewer nodes than this show no trend.
    private const int FewestNodes = 512;

    // The first nodes are compared with so many times more.
    private const int Growth = 8;

    // States that grow by at least this power of their box's volume fill it. Fewer do where a total is conserved.
    private const double FillsBox = 0.9;

    public static SearchForecast Of(StateSearch search)
    {
        var found = search.NodeCount;
        if (found < FewestNodes || search.HasStops)
        {
            return new(found, search.CrossSection);
        }

        // For each species that is still spreading, the logarithms of how much it has of late, and of how much it still can.
        var bounds = search.Bounds;
        var (early, late) = (FindBox(search, found / Growth), FindBox(search, found));
        static double Width(SizeBounds box, int species) => Math.Log(box.Highest[species] - (double)box.Lowest[species] + 1);
        var spreading = Enumerable
            .Range(0, bounds.Species)
            .Where(i => bounds.Tracks(i) && bounds.Highest[i] < long.MaxValue && Width(late, i) > Width(early, i))
            .Select(i => (Past: Width(late, i) - Width(early, i), Room: Math.Max(0, Width(bounds, i) - Width(late, i))))
            .ToArray();
        if (spreading.Length == 0)
        {
            return new(found, search.CrossSection);
        }

        var growth = Math.Log(Growth);
        var stretches = spreading.Min(each => each.Room / each.Past);
        var fills = growth >= FillsBox * spreading.Sum(each => each.Past);
        return new(
            found * Math.Exp(fills ? spreading.Sum(each => each.Room) : stretches * growth),
            search.CrossSection * Math.Exp(stretches * Math.Max(0, growth - spreading.Max(each => each.Past)))
        );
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
