using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>The parameters that have one value at every point, and so can decide a length, an index or a <c>where</c>.</summary>
/// <param name="node">The key <c>parameters</c>, which has not been checked yet.</param>
internal sealed class FixedParameters(Node? node)
{
    private readonly IReadOnlyList<(Scalar Key, Node Value)> entries = (node as Mapping)?.Entries ?? [];
    private readonly Dictionary<string, double?> values = [];

    /// <summary>All that the key names, whether they vary or not.</summary>
    public NameTable Names => field ??= new(entries.Take(ParameterParser.CountLimit + 1).Select(entry => entry.Key.Text));

    /// <summary>Those that have decided something.</summary>
    public IEnumerable<string> Used => values.Where(each => each.Value is not null).Select(each => each.Key);

    /// <exception cref="FormulaException">It varies.</exception>
    public double ValueOf(string name) =>
        Find(name)
        ?? throw new FormulaException(
            InputCode.BadDependence,
            $"{name} varies between points, but a length, an index or a where must be the same at all",
            $"Give {name} one value under parameters, and run a sweep for each. To switch an event on and off, multiply its "
                + $"rate by a condition, such as (i <= {name})."
        );

    private double? Find(string name)
    {
        if (values.TryGetValue(name, out var known))
        {
            return known;
        }

        // One that depends on itself finds this, and has no value.
        values[name] = null;
        var position = Names.PositionOf(name);
        var written = position < 0 ? null : new AxisNotation(name, Names).Expand(entries[position].Value);
        if ((written is Sequence { Items: [var only] } ? only : written) is not Scalar scalar)
        {
            return null;
        }

        var formula = scalar.AsFormula(name, Names);
        var inputs = Names.Select((each, at) => formula.Uses.Contains(at) ? Find(each) : 0).ToList();
        return values[name] = inputs.Contains(null) ? null : formula.Evaluate([.. inputs.Select(input => input!.Value)]);
    }
}
