using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Outputs;

/// <summary>What the simulated outputs record of a state: each species, and then each named formula.</summary>
internal sealed class RecordedVariables(ModelDefinition definition)
{
    private readonly Observable[] observables = [.. definition.Observables];

    public string[] Names { get; } = [.. definition.Species, .. definition.Observables.Select(each => each.Name)];

    public void Read(ModelState state, Span<double> values)
    {
        var sizes = state.Sizes;
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = i < sizes.Length ? sizes[i] : state.Evaluate(observables[i - sizes.Length].Formula);
        }
    }

    /// <summary>A variable's rows, without those at which a named formula is not a finite number.</summary>
    public Series ToSeries(int variable, string label, double[] x, double[] y, double[]? z = null)
    {
        int[] rows = [.. Enumerable.Range(0, x.Length).Where(row => double.IsFinite(y[row] + (z?[row] ?? 0)))];
        double[] Kept(double[] column) => rows.Length == x.Length ? column : Array.ConvertAll(rows, row => column[row]);
        return new(label, Kept(x), Kept(y), z is null ? null : Kept(z)) { Variable = Names[variable] };
    }
}
