using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Reports.Data;

/// <summary>
/// What a sweep's definition says and its rows do not: the order of its parameters, which of them follow from others, and
/// the values that have no result yet. It is empty if this version cannot read the definition.
/// </summary>
internal sealed class Outline(IReadOnlyList<Parameter> parameters)
{
    /// <summary>Whether the points are combinations of each parameter's values, not a sample or a list.</summary>
    public bool IsProduct => parameters.Count > 0 && parameters.All(each => each.Axis is not null || each.Formula is not null);

    public static Outline Of(SweepInfo sweep)
    {
        try
        {
            return new(SweepParser.Parse(sweep.Definition, sweep.Name).Grid.Parameters.All);
        }
        catch (SweepFileException)
        {
            return new([]);
        }
    }

    public int PositionOf(string name) => parameters.TakeWhile(each => each.Name != name).Count();

    public bool IsDerived(string name) => parameters.Any(each => each.Name == name && each.Formula is not null);

    public IEnumerable<double> PlannedValues(string name) =>
        IsProduct && parameters.FirstOrDefault(each => each.Name == name)?.Axis is { Count: <= 100_000 } axis ? axis.Values : [];
}
