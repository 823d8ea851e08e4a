using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Grids;

/// <summary>The distinct rows of a points file.</summary>
/// <param name="Replicates">For each row, the number of earlier ones that differ from it only in their labels.</param>
/// <param name="Content">Equal for files that differ only in encoding, delimiter or the spelling of numbers.</param>
internal sealed record PointTable(
    int Rows,
    IReadOnlyList<(string Name, Axis Values)> Parameters,
    IReadOnlyList<(string Name, List<string> Cells)> Labels,
    IReadOnlyList<int> Replicates,
    ContentKey Content
);
