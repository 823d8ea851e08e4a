using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Files;

/// <summary>All that the readers of parameters know about the model.</summary>
/// <param name="Names">What the model reads by itself. As keys and headers, these match in any case.</param>
/// <param name="Violation">What the named parameter must be, if the value is not that; otherwise null.</param>
internal sealed record ModelParameters(
    string Model,
    IReadOnlyList<string> Names,
    IReadOnlyList<string> Required,
    Func<string, double, string?> Violation
)
{
    public static ModelParameters Allee { get; } =
        new(AlleeModel.Name, AlleeModel.ParameterNames, ["B", "r", "N"], AlleeModel.Violation);

    /// <summary>Of the built-in model.</summary>
    public static IReadOnlyList<string> AlleeSpecies => AlleeModel.Shared.Species;

    /// <summary>For a model that reads parameters only through its formulas.</summary>
    public static ModelParameters Free { get; } = new("own", [], [], (_, _) => null);

    /// <summary>The keys that can have a value for each species.</summary>
    public static IReadOnlyList<string> SpeciesKeys { get; } = ["start", "max_size"];

    /// <summary>The keys that a column may stand in for, as a parameter of the same name.</summary>
    public IReadOnlyList<string> SizeKeys { get; private init; } = ["start", "target", "max_size"];

    /// <inheritdoc cref="IModelSource.Inputs"/>
    public IReadOnlyList<string> Inputs { get; private init; } = [];

    /// <summary>For a model of one's own. Species that it names have columns such as start.A.</summary>
    public static ModelParameters For(IModelSource model)
    {
        var arrays = model.Species.Select(Files.SpeciesKeys.ArrayOf);
        var named = model.Species is ["n"]
            ? []
            : SpeciesKeys.SelectMany(key => model.Species.Union(arrays).Select(name => $"{key}.{name}"));
        return Free with { SizeKeys = [.. Free.SizeKeys, .. named], Inputs = [.. model.Inputs] };
    }

    /// <summary>The model that a sweep's points are made from: its own, or else the built-in one.</summary>
    public static IModelFamily FamilyOf(ModelDefinition? own, IReadOnlyList<string> parameters) =>
        own is null ? new AlleeFamily(parameters) : own;

    /// <summary>What a size must be, if the value is not that; otherwise null.</summary>
    public static string? SizeViolation(double value) =>
        value is >= 0 and <= Numerics.Models.Model.SizeLimit && double.IsInteger(value)
            ? null
            : "a whole number from 0 to the limit of 1e15";

    /// <summary>The parameter that a key or a header means.</summary>
    public string Spell(string key) => Names.FirstOrDefault(name => name.Equals(key, StringComparison.OrdinalIgnoreCase)) ?? key;
}
