using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// The steps that one round of a pilot takes from each cell. Where another route has the larger factor, a step counts for so much
/// less, so that each route has the counts that its own factors would give.
/// </summary>
internal sealed class VisitCounts(SplittingFactors factors)
{
    /// <summary>By route and cell.</summary>
    public double[][] Steps { get; } = Array.ConvertAll(factors.Routes, cells => new double[cells.Count]);

    /// <summary>By route: the steps that led to another cell.</summary>
    public double[] CellChanges { get; } = new double[factors.Routes.Length];

    /// <param name="factor">That of the state which has these cells.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSteps(ReadOnlySpan<int> cells, double factor, long steps)
    {
        for (var route = 0; route < cells.Length; route++)
        {
            Steps[route][cells[route]] += steps * factors.ByCell[route][cells[route]] / factor;
        }
    }

    /// <param name="factor">That of the state which was left.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddMove(ReadOnlySpan<int> from, double factor, ReadOnlySpan<int> to, bool hasEnded)
    {
        for (var route = 0; route < from.Length; route++)
        {
            if (hasEnded || from[route] != to[route])
            {
                CellChanges[route] += factors.ByCell[route][from[route]] / factor;
            }
        }
    }
}
