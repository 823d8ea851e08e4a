using MathNet.Numerics.LinearAlgebra;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;

namespace SweepCluster.Sweeps.Grids;

/// <summary>Says how a projection matrix was read, in the figures that its authors will have published with it.</summary>
internal static class MatrixNotes
{
    private const int MostPoints = 16;
    private const int Digits = 4;

    public static IEnumerable<SweepNote> Find(Grid grid)
    {
        if (grid.OwnModel is not { Step.Projection: { } cells } model)
        {
            yield break;
        }

        var reads = cells.SelectMany(row => row).SelectMany(cell => cell.Uses).ToHashSet();
        var found = new List<(double Rate, double[] Shares)>();
        foreach (var (_, problem) in grid.Survey(reads, MostPoints))
        {
            var state = new ModelState(problem.Model);
            state.MoveTo(problem.Question.Start);
            var matrix = Matrix<double>.Build.Dense(cells.Length, cells.Length, (to, from) => state.Evaluate(cells[to][from]));
            if (matrix.ForAll(double.IsFinite))
            {
                // The eigenvalue of largest size of a matrix without negative entries is real.
                var eigen = matrix.Evd();
                var leading = eigen.EigenValues.Index().MaxBy(each => each.Item.Real);
                var vector = eigen.EigenVectors.Column(leading.Index);
                found.Add((leading.Item.Real, [.. vector.Select(each => Math.Round(100 * Math.Abs(each) / vector.L1Norm()))]));
            }
        }

        if (found.Count > 0)
        {
            var (low, high) = (
                NumberText.Rounded(found.Min(each => each.Rate), Digits),
                NumberText.Rounded(found.Max(each => each.Rate), Digits)
            );
            var where = reads.Any(position => position >= model.FirstSpecies) ? " at the start" : "";
            var shares = model.Species.Zip(found[0].Shares, (stage, share) => $"{stage} {NumberText.Exact(share)}%");
            yield return new(
                InputCode.TableAssumption,
                $"The matrix is read from the column's stage to the row's. Its deterministic growth rate{where} is "
                    + $"{(low == high ? low : $"from {low} to {high} at the points tried")}, and the stable shares of its stages"
                    + $"{(low == high ? "" : " at the first")} are {string.Join(", ", shares)}."
            );
        }
    }
}
