namespace SweepCluster.Sweeps.Units;

/// <summary>The units of the grid indices from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
/// <param name="Units">Made as they are enumerated, since one point may have millions of batches.</param>
/// <param name="NextLength">The number of indices that would fill a piece, if those that follow are like these.</param>
public sealed record PlanPiece(long First, long End, PlanSummary Summary, IEnumerable<WorkUnit> Units, long NextLength);
