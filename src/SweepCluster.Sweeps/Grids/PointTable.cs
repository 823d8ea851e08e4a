using SweepCluster.Numerics;

namespace SweepCluster.Sweeps.Grids;

/// <summary>The distinct rows of a points file.</summary>
/// <param name="Repeats">The rows that were left out for being the same as an earlier one, labels and all.</param>
/// <param name="Content">Equal for files that differ only in encoding, delimiter or the spelling of numbers.</param>
internal sealed record PointTable(
    int Rows,
    IReadOnlyList<(string Name, Axis Values)> Parameters,
    IReadOnlyList<(string Name, List<string> Cells)> Labels,
    int Repeats,
    ContentKey Content
);
