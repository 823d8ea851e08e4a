using SweepCluster.Numerics;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Grids;

/// <summary>A parameter, which has either an axis of values or a formula of the others.</summary>
internal sealed record Parameter(string Name, int Line, Axis? Axis, Formula? Formula);

/// <summary>A sweep's parameters, in the file's order.</summary>
/// <param name="FormulaOrder">The positions of those with a formula, each after the ones that it reads.</param>
internal sealed record ParameterSet(IReadOnlyList<Parameter> All, IReadOnlyList<int> FormulaOrder)
{
    public IReadOnlyList<string> Names { get; } = [.. All.Select(parameter => parameter.Name)];

    /// <summary>The number of combinations, as a double because it may be absurd.</summary>
    public double Combinations => All.Aggregate(1.0, (product, parameter) => product * (parameter.Axis?.Count ?? 1));

    /// <summary>The parameter's position, or −1 if the sweep has none of that name.</summary>
    public int PositionOf(string name) => Names.ToList().IndexOf(name);

    /// <summary>Fills in the values of one combination. The last axis varies fastest.</summary>
    public void Evaluate(long index, Span<double> values)
    {
        for (var position = All.Count - 1; position >= 0; position--)
        {
            if (All[position].Axis is { } axis)
            {
                (index, var offset) = Math.DivRem(index, axis.Count);
                values[position] = axis[offset];
            }
        }

        for (var i = 0; i < FormulaOrder.Count; i++)
        {
            values[FormulaOrder[i]] = All[FormulaOrder[i]].Formula!.Evaluate(values) + 0.0;
        }
    }

    public string Describe(double[] values) => string.Join(", ", Names.Select((name, i) => $"{name} = {NumberText.Exact(values[i])}"));
}
