using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Figures;

/// <summary>Which of a sweep's varying parameters go on the axes, and which are chosen with a selector.</summary>
/// <param name="IsGrid">Whether the points are combinations of the axes' values. If not, they are scattered.</param>
/// <param name="Axes">At most two for a grid. For scattered points, all that vary among them, the plane's two first.</param>
internal sealed record SweepShape(bool IsGrid, IReadOnlyList<Dimension> Axes, IReadOnlyList<Dimension> Sliced)
{
    /// <summary>The most points that can each have their name on an axis.</summary>
    public const int NamedLimit = 40;

    /// <param name="wanted">The axes that the user named, if any.</param>
    public static SweepShape Of(SweepResults results, IReadOnlyList<string> wanted)
    {
        var outline = results.Sweep.Outline;
        var free = results.Dimensions.Where(each => each.Varies && !each.IsLabel && !outline.IsDerived(each.Name)).ToList();
        var crossed = free.FindAll(each => outline.IsCrossed(each.Name) || each.Name == results.Response.OptionValues?.Name);
        var listed = free.Except(crossed).ToList();
        static double Product(List<Dimension> dimensions) =>
            dimensions.Aggregate(1.0, (product, each) => product * each.Values.Length);

        // A table of points may well spell out a grid, but a short one with names is better shown by name.
        var rows = Math.Max(outline.Rows, results.Count / Product(crossed));
        var isNamed = rows <= NamedLimit && results.Labels.Count > 0;
        var isGrid = !isNamed && (listed.Count < 2 || Product(listed) < 2 * rows);
        var candidates = isGrid ? free : listed;
        Dimension Find(string name) => candidates.Find(each => each.Name == name) ?? throw NotAnAxis(name, candidates);
        var named = wanted.Distinct().Select(Find).ToList();
        var axes =
            !isGrid ? [.. named.Union(listed.OrderByDescending(each => each.IsLogarithmic))]
            : named.Count > 0 ? named
            : [.. free.OrderBy(each => (each.Values.Length, each.IsLogarithmic)).Reverse().Take(2)];
        return new(isGrid, axes, [.. free.Except(axes)]);
    }

    private static StorageException NotAnAxis(string name, List<Dimension> candidates) =>
        new(
            InputCode.BadArgument.Text(),
            $"'{name}' cannot be an axis: it is not among the parameters that vary by themselves.\n"
                + Spelling.Suggest(name, [.. candidates.Select(each => each.Name)]),
            isBadInput: true
        );
}
