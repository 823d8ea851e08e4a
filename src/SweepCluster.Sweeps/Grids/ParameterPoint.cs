using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>The parameters at one index of a grid.</summary>
internal sealed class ParameterPoint(ProblemFactory problems, long index, double[] values) : IParameterPoint
{
    public IReadOnlyList<string> Names => problems.Parameters.Names;

    public double[] Values => values;

    public ContentKey Key
    {
        get
        {
            var key = default(ContentKey);
            foreach (var position in Enumerable.Range(0, values.Length).OrderBy(at => Names[at], StringComparer.Ordinal))
            {
                key = key.With($"${Names[position]}", values[position]);
                key = problems.Parameters.FormulaAt(index, position)?.Digest(key, Names) ?? key;
            }

            return key;
        }
    }

    // A list that has formulas may have plain numbers too.
    public bool IsFormula(int position) => problems.Parameters.FormulaAt(index, position)?.Uses.Count > 0;

    public Model ModelWith(int position, double value) =>
        problems.Bind(problems.Parameters.Follow(index, values, position, value));
}
