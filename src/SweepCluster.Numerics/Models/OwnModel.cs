using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Models;

/// <summary>A model that is nothing but its definition.</summary>
internal sealed record OwnModel : Model
{
    /// <exception cref="ModelException">A number that the parameters decide is not allowed.</exception>
    public OwnModel(ModelDefinition definition, double[] values, ContentKey key)
    {
        Definition = definition;
        Values = values;
        Key = key;
        Switching = (definition.Environment as SwitchingDefinition)?.Bind(values);
        OwnNoise = (definition.Environment as NoiseDefinition)?.Bind(values);
        if (definition.Period is var (line, formula))
        {
            Period = formula.Evaluate(values);
            if (!(Period > 0 && double.IsFinite(Period.Value)))
            {
                throw new ModelException(
                    ReasonCode.BadPeriod,
                    line,
                    $"the period is {NumberText.Exact(Period.Value)}",
                    "Give a finite time above 0."
                );
            }
        }

        if (definition.Step is { } step)
        {
            Every = step.Every.Evaluate(values);
            if (!(Every > 0 && double.IsFinite(Every.Value)))
            {
                var cause = $"the time between steps is {NumberText.Exact(Every.Value)}";
                throw new ModelException(ReasonCode.BadParameter, step.Line, cause, "Give every a finite time above 0.");
            }
        }

        CheckGroups();
    }

    public override ModelDefinition Definition { get; }

    public override double[] Values { get; }

    public override ContentKey Key { get; }

    public override MarkovEnvironment? Environment => Switching;

    public override Noise? Noise => OwnNoise;

    public override double? Period { get; }

    public override double? Every { get; }

    public override Features Features =>
        (Definition.Features & ~(Features.Environment | Features.Noise))
        | Features.OwnModel
        | Features.Environment.If(Environment is not null)
        | Features.Noise.If(Noise is not null);

    private MarkovEnvironment? Switching { get; init; }

    private Noise? OwnNoise { get; init; }

    /// <summary>The model with a switching environment, or with none, in place of its noise.</summary>
    public OwnModel WithoutNoise(MarkovEnvironment? environment) => this with { Switching = environment, OwnNoise = null };

    private void CheckGroups()
    {
        foreach (var (line, name, formulas) in Definition.Shares)
        {
            var shares = Array.ConvertAll(formulas, formula => formula.Evaluate(Values));
            if (!(shares.All(share => share >= 0) && Math.Abs(shares.Sum() - 1) <= 1e-9))
            {
                var cause = $"the sizes of {name} have the probabilities {NumberText.List(shares)}";
                throw new ModelException(ReasonCode.BadParameter, line, cause, "Give numbers from 0 to 1 that add up to 1.");
            }
        }

        if (Definition.HasPlainSteps)
        {
            return;
        }

        foreach (var each in Definition.Events)
        {
            foreach (var change in each.Changes.Where(change => change.Kind.IsGroup()))
            {
                var mean = change.Size.Evaluate(Values);
                var least = change.Kind.Least();
                if (!(mean >= least && mean <= 1e9))
                {
                    var cause = $"the groups of {each.Name} have the mean {NumberText.Exact(mean)}";
                    throw new ModelException(
                        ReasonCode.BadParameter,
                        each.Line,
                        cause,
                        $"Give a mean from {least} to the limit of 1e9."
                    );
                }
            }
        }
    }
}
