using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Reports.Data;

/// <summary>
/// What a sweep's definition says and its rows do not: the order of its parameters, which of them follow from others, and
/// the values that have no result yet. It is empty if this version cannot read the definition.
/// </summary>
public sealed record GridInfo(SweepDefinition? Definition)
{
    private const int PlannedLimit = 100_000;

    /// <summary>The rows of its points file or sample, or else 1.</summary>
    public long Rows => Definition?.Grid.Parameters.Rows ?? 1;

    public IReadOnlyList<string> Names => Definition?.Grid.Parameters.Names ?? [];

    public IReadOnlyList<string> Species => Definition?.Grid.OwnModel?.Species ?? ["n"];

    /// <summary>The species, and then the formulas that <c>define</c> names.</summary>
    public List<string> Variables => field ??= [.. Species, .. Observables.Select(each => each.Name)];

    internal IReadOnlyList<Observable> Observables => Definition?.Grid.OwnModel?.Observables ?? [];

    /// <summary>The parameter that is solved for, if there is one.</summary>
    internal Parameter? Solved => Parameters.FirstOrDefault(each => each.Solver is not null);

    /// <summary>The names of the methods that are compared with exact, or would be.</summary>
    public IEnumerable<string> OtherMethods =>
        (Definition?.Methods.Select(request => request.Method) ?? MethodCatalog.All)
            .Except([MethodCatalog.Reference])
            .Select(each => each.Name);

    private IReadOnlyList<Parameter> Parameters => Definition?.Grid.Parameters.All ?? [];

    public static GridInfo Of(SweepInfo sweep)
    {
        try
        {
            return new(SweepParser.Parse(sweep.Definition, sweep.Name, new(sweep.Overrides, sweep.PointsFile, sweep.ModelFile)));
        }
        catch (SweepFileException)
        {
            return new(Definition: null);
        }
    }

    public int PositionOf(string name) => Parameters.TakeWhile(each => each.Name != name).Count();

    public bool IsDerived(string name) =>
        Parameters.Any(each => each.Name == name && (each.Formula is not null || each.Solver is not null));

    /// <summary>Whether each of its values meets every combination of the others, unlike a column of a table.</summary>
    public bool IsCrossed(string name) => AxisOf(name) is not null;

    public IEnumerable<double> PlannedValues(string name) => AxisOf(name) is { Count: <= PlannedLimit } axis ? axis.Values : [];

    private Axis? AxisOf(string name) =>
        Parameters.FirstOrDefault(each => each.Name == name && !each.IsColumn && each.Solver is null)?.Axis;
}
