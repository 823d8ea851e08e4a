using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>A combination of parameter values that passed <c>where</c>, and what is asked there.</summary>
public sealed record Point
{
    /// <summary>The key of <see cref="Weight"/> in <c>params</c>.</summary>
    public const string WeightName = DrawSet.WeightName;

    internal Point(long index, double[] values, ProblemAnalysis analysis)
    {
        Index = index;
        Values = values;
        Analysis = analysis;
    }

    /// <summary>Its place among all combinations, those that <c>where</c> drops included.</summary>
    public long Index { get; init; }

    public double[] Values { get; init; }

    public IReadOnlyList<(string Name, string Text)> Labels { get; init; } = [];

    /// <summary>Of a draw, if the draws do not count alike; NaN if it is not known. A direct unit finds it.</summary>
    public double? Weight { get; init; }

    /// <summary>Null unless it is one number.</summary>
    public long? Start => Problem.Start;

    /// <summary>Null unless it is one number.</summary>
    public long? Target => Problem.Target;

    /// <summary>Whether a parameter that is solved for or fitted has no value.</summary>
    public bool IsUnsolved => Problem.IsUnsolved;

    /// <summary>The parameters of the Allee model; null for any other.</summary>
    public (double B, double R, double N, double K)? Allee => Model is { } model ? (model.B, model.R, model.N, model.K) : null;

    /// <inheritdoc cref="AlleeModel.Gamma"/>
    public double? Gamma => Model?.Gamma;

    /// <inheritdoc cref="AlleeModel.Regime"/>
    public string? Regime => Model?.Regime;

    /// <summary>Whether it has a passage, whose results other sweeps may share. A direct unit finds that out.</summary>
    public bool HasPassage { get; private set; }

    /// <summary>
    /// Equal wherever the same passage is asked for, in any sweep. Null without one, and for the paper's question, of which
    /// B, r, N, K, the start and the target say it all.
    /// </summary>
    public Guid? PassageId { get; private set; }

    internal ProblemAnalysis Analysis { get; }

    internal Problem Problem => Analysis.Problem;

    private AlleeModel? Model => Problem.Model as AlleeModel;

    /// <summary>
    /// Sets <see cref="HasPassage"/> and <see cref="PassageId"/>, which may take a search and several solutions.
    /// </summary>
    internal void FindPassage()
    {
        if (!HasPassage && Analysis.NoAnswer is null)
        {
            PassageId = Model is not null && Analysis.Passage is { IsUpward: true } ? null : Analysis.FindPassageKey()?.ToGuid();
            HasPassage = true;
        }
    }

    /// <summary>As "start 2, target 250, failure n == 0".</summary>
    public string DescribeQuestion()
    {
        var definition = Problem.Model.Definition;
        var sizes = definition.Species.Zip(Problem.Question.Start, (species, size) => $"{species} = {size}");
        var start =
            definition.Species.Count > 1 ? $"{{{string.Join(", ", sizes)}}}"
            : Start is null ? "none"
            : $"{Start}";
        var target = Target is null ? Problem.DescribeTarget() : $"{Target}";
        var failure = Problem.Question.Failure is { } exit ? $", failure {exit.ToFormula(definition).Text}" : "";
        var law = Problem.Question.StartsFromQsd ? "from the quasi-stationary law reached from " : "";
        return $"start {law}{start}, target {target}{failure}";
    }
}
