using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// The factor of each cell of each route. A state lies in one cell of every route and has the largest of their factors, so no
/// route gets fewer copies than it would alone.
/// </summary>
internal sealed record SplittingFactors(Cells[] Routes, double[][] ByCell)
{
    /// <summary>Whether a <see cref="StepCache"/> suits the problem, and paths stay in a cell for so long that it pays.</summary>
    public bool WantsCache { get; init; }

    /// <param name="cells">Receives the state's cell in each route.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Find(ModelState state, Span<int> cells)
    {
        var largest = 1.0;
        for (var route = 0; route < Routes.Length; route++)
        {
            cells[route] = Routes[route].Find(state);
            largest = Math.Max(largest, ByCell[route][cells[route]]);
        }

        return largest;
    }
}
