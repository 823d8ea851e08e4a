using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps;

/// <summary>A target or a failure as the file gives it.</summary>
/// <param name="Text">Null if it comes from a column of the points file.</param>
/// <param name="IsCondition">Whether it is a condition on the species, and not a size.</param>
/// <param name="Uses">The positions that it reads, among the parameters and then the species.</param>
/// <param name="Evaluate">Takes the values at those positions.</param>
public sealed record ExitRule(string? Text, bool IsCondition, IReadOnlyCollection<int> Uses, Func<double[], double> Evaluate);

/// <summary>
/// What a sweep's definition says and its rows do not, for whatever shows the sweep: the order of its parameters, which of them
/// follow from others, and what it asks.
/// </summary>
/// <param name="sweep">Null if this version cannot read the definition. The outline is then empty.</param>
public sealed class SweepOutline(SweepDefinition? sweep)
{
    private const int PlannedLimit = 100_000;

    /// <summary>The rows of its points file or sample, or else 1.</summary>
    public long Rows => sweep?.Grid.Parameters.Rows ?? 1;

    /// <summary>Of the parameters.</summary>
    public IReadOnlyList<string> Names => sweep?.Grid.Parameters.Names ?? [];

    public bool IsAllee => sweep is { Grid.OwnModel: null };

    public IReadOnlyList<string> Species => sweep?.Grid.OwnModel?.Species ?? ["n"];

    /// <summary>The species, and then the formulas that <c>define</c> names.</summary>
    public List<string> Variables => field ??= [.. Species, .. sweep?.Grid.OwnModel?.Observables.Select(each => each.Name) ?? []];

    /// <summary>Null for the default.</summary>
    public ExitRule? Target => ToExit(sweep?.Grid.Rules.Target);

    public ExitRule? Failure => ToExit(sweep?.Grid.Rules.Failure);

    /// <summary>The parameter that is solved for, if there is one.</summary>
    public (string Name, string Condition, bool IsLog)? Solved =>
        Parameters.FirstOrDefault(each => each.Solver is not null)?.Solver is { } solver
            ? (solver.Name, solver.Requirement.Formula.Text, solver.Range.IsLog)
            : null;

    /// <summary>Of each scenario, without those that only total effects need; null if no parameter is uncertain.</summary>
    public long? Draws => sweep?.Grid.Parameters.Draws?.Count;

    /// <summary>Whether the solved parameter has one value for all the draws of a scenario.</summary>
    public bool IsSolvedOverDraws => sweep?.Grid.Averaged is not null;

    public bool HasData => sweep?.Grid.Data is not null;

    /// <summary>False for a model of one's own that waits for nothing.</summary>
    public bool HasTarget => IsAllee || sweep?.Grid.Rules.Target is not null;

    /// <summary>The parameters that are fitted, each with whether its range is logarithmic.</summary>
    public IEnumerable<(string Name, bool IsLog)> Fitted =>
        Parameters.Where(each => each.Fit is not null).Select(each => (each.Name, each.Fit!.IsLog));

    /// <summary>The keys of a point's <c>params</c> that its scenario's do not have.</summary>
    public string[] OutsideScenario =>
        [
            .. sweep?.Grid.Parameters.OutsideScenario.Order().Select(at => Names[at]) ?? [],
            .. Draws is null ? [] : new[] { DrawSet.WeightName },
        ];

    /// <summary>The methods and then the outputs, in the catalog's order; every method if the outline is empty.</summary>
    public IEnumerable<string> Methods =>
        (sweep?.Methods.Select(request => request.Method) ?? MethodCatalog.All).Select(method => method.Name);

    public IEnumerable<string> SamplingMethods => sweep?.SamplingMethods.Select(request => request.Method.Name) ?? [];

    /// <summary>Of a model of one's own: its kinds of event, and the bits of its features.</summary>
    public (int Events, int Features) Dynamics =>
        (sweep?.Grid.OwnModel?.Events.Count ?? 0, (int?)sweep?.Grid.OwnModel?.Features ?? 0);

    private IReadOnlyList<Parameter> Parameters => sweep?.Grid.Parameters.All ?? [];

    private NameTable VariableTable => field ??= new(Variables);

    /// <summary>Among <see cref="Variables"/>; −1 for any other name.</summary>
    public int PlaceOf(string variable) => VariableTable.PositionOf(variable);

    /// <summary>As "carrying capacity K", or the name alone if the file has no label for it.</summary>
    public string LabelOf(string name) =>
        (sweep?.Labels.GetValueOrDefault(name) ?? sweep?.Labels.GetValueOrDefault(name.Split('[')[0])) is { Length: > 0 } words
            ? $"{words} {name}"
            : name;

    /// <summary>The words for a time, with its unit if the file gives one.</summary>
    public string WithTimeUnit(string words) =>
        sweep?.Labels.GetValueOrDefault("t") is { Length: > 0 } unit ? $"{words} ({unit})" : words;

    public bool IsSpecies(string variable) => PlaceOf(variable) is >= 0 and var place && place < Species.Count;

    /// <summary>The methods that have values for an option, such as horizons, with those values.</summary>
    public IEnumerable<(string Method, double[] Values)> ValuesOf(string option) =>
        from request in sweep?.Methods ?? []
        from each in request.Method.Options
        where each.Name == option && request.Settings.List(each).Length > 0
        select (request.Method.Name, request.Settings.List(each));

    public int PositionOf(string name) => Parameters.TakeWhile(each => each.Name != name).Count();

    public bool IsDerived(string name) =>
        Parameters.Any(each => each.Name == name && (each.Formula is not null || each.Solver is not null || each.Fit is not null));

    /// <summary>Whether each of its values meets every combination of the others, unlike a column of a table.</summary>
    public bool IsCrossed(string name) => AxisOf(name) is not null;

    public IEnumerable<double> PlannedValues(string name) => AxisOf(name) is { Count: <= PlannedLimit } axis ? axis.Values : [];

    /// <summary>Whether it is a species, or a named formula that is plainly never below 0 with these parameters.</summary>
    public bool IsNonNegative(string variable, double[] parameters)
    {
        if (PlaceOf(variable) < Species.Count)
        {
            return true;
        }

        var sizes = Species.Select(_ => new Interval(0, double.PositiveInfinity));
        Interval[] box = [.. parameters.Select(Interval.At), .. sizes, Interval.Everything, Interval.Everything];
        var named = sweep!.Grid.OwnModel!.Observables[PlaceOf(variable) - Species.Count];
        return Interval.Of(named.Formula.Tree, box).Low >= 0;
    }

    private static ExitRule? ToExit(Rule? rule)
    {
        if (rule?.Formula is not { } formula)
        {
            return null;
        }

        return new(formula.Text == rule.Key ? null : formula.Text, rule.IsCondition, formula.Uses, at => formula.Evaluate(at));
    }

    private Axis? AxisOf(string name) =>
        Parameters.FirstOrDefault(each => each.Name == name && !each.IsColumn && each.Solver is null && each.Fit is null)?.Axis;
}
