using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>The parameters at one index of a grid.</summary>
internal sealed class ParameterPoint(ProblemFactory problems, long index, double[] values) : IParameterPoint
{
    public IReadOnlyList<string> Names => problems.Parameters.Names;

    public double[] Values => values;

    public ContentKey Key => problems.Parameters.KeyOf(index, values);

    // A list that has formulas may have plain numbers too. A drawn value is as good as a given one, but the draw's number is none.
    public bool IsFormula(int position) =>
        position == problems.Parameters.DrawPosition
        || (!problems.Parameters.All[position].IsDrawn && problems.Parameters.FormulaAt(index, position)?.Uses.Count > 0);

    public Model ModelWith(int position, double value) =>
        problems.Bind(problems.Parameters.Follow(index, values, position, value));
}
