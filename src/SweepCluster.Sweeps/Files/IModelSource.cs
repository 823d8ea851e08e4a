using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>A model of one's own, as far as it can be read before the sweep's parameters are known.</summary>
internal interface IModelSource
{
    IReadOnlyList<string> Species { get; }

    /// <summary>The names that a parameter or a column can give a value to, besides those in the sweep file's formulas.</summary>
    IEnumerable<string> Inputs { get; }

    /// <param name="notes">Collects what is allowed but likely a mistake.</param>
    ParsedModel Parse(ParameterSet parameters, QuestionParser question, List<SweepNote> notes);
}

/// <param name="Scope">For the formulas outside the model, such as the target.</param>
internal sealed record ParsedModel(ModelDefinition Definition, ModelScope Scope)
{
    /// <summary>The size at which a species starts unless the sweep says otherwise; null for 0.</summary>
    public Func<int, Rule?> DefaultStart { get; init; } = _ => null;
}
