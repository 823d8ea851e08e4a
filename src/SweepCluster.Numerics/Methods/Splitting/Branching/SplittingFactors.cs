using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// The factor of each cell of each route. A state lies in one cell of every route and has the largest of their factors, so no
/// route gets fewer copies than it would alone.
/// </summary>
internal sealed record SplittingFactors(Cells[] Routes, double[][] ByCell)
{
    /// <param name="cells">Receives the state's cell in each route.</param>
    /// <param name="progresses">For each route, its progress if that is known, or else NaN; empty if none is.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Find(ModelState state, Span<int> cells, ReadOnlySpan<double> progresses = default)
    {
        var largest = 1.0;
        for (var route = 0; route < Routes.Length; route++)
        {
            cells[route] = Routes[route].Find(state, progresses.IsEmpty ? double.NaN : progresses[route]);
            largest = Math.Max(largest, ByCell[route][cells[route]]);
        }

        return largest;
    }
}
