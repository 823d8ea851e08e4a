namespace SweepCluster.Numerics.Models;

/// <summary>A <see cref="ModelDefinition"/> with a value for every parameter.</summary>
internal abstract record Model
{
    /// <summary>The largest size that can be named; doubles hold whole numbers a little further.</summary>
    public const double SizeLimit = 1e15;

    public abstract ModelDefinition Definition { get; }

    /// <summary>Of the parameters, in the definition's order.</summary>
    public abstract double[] Values { get; }

    /// <summary>Equal for models with equal rates.</summary>
    public abstract ContentKey Key { get; }

    /// <summary>The states between which the environment switches; null if it does not.</summary>
    public MarkovEnvironment? Environment { get; init; }

    public Noise? Noise { get; init; }

    public double? Period { get; init; }

    public virtual Features Features => Definition.Features;

    /// <summary>
    /// Rounds to a whole size, halves up, even a half that floating point left a hair short, as in 50/(1.8 − 1).
    /// </summary>
    public static double RoundSize(double size) => Math.Floor(size + Math.Min(1e-12 * Math.Abs(size), 1e-6) + 0.5);

    /// <summary>Tabulates λ(n) and μ(n) from <paramref name="firstSize"/> on, for one species that moves in single steps.</summary>
    public abstract void TabulateRates(long firstSize, Span<double> births, Span<double> deaths);
}

/// <summary>A model that is nothing but its definition.</summary>
internal sealed record OwnModel : Model
{
    /// <exception cref="ModelException">A number that the parameters decide is not allowed.</exception>
    public OwnModel(ModelDefinition definition, double[] values, ContentKey key)
    {
        Definition = definition;
        Values = values;
        Key = key;
        Environment = (definition.Environment as SwitchingDefinition)?.Bind(values);
        Noise = (definition.Environment as NoiseDefinition)?.Bind(values);
        if (definition.Period is var (line, formula))
        {
            Period = formula.Evaluate(values);
            if (!(Period > 0 && double.IsFinite(Period.Value)))
            {
                throw new ModelException(line, $"the period is {NumberText.Exact(Period.Value)}", "Give a finite time above 0.");
            }
        }

        CheckGroups();
    }

    public override ModelDefinition Definition { get; }

    public override double[] Values { get; }

    public override ContentKey Key { get; }

    public override Features Features =>
        (Definition.Features & ~(Features.Environment | Features.Noise))
        | Features.OwnModel
        | Features.Environment.If(Environment is not null)
        | Features.Noise.If(Noise is not null);

    public override void TabulateRates(long firstSize, Span<double> births, Span<double> deaths)
    {
        births.Clear();
        deaths.Clear();
        var state = new ModelState(this);
        foreach (var each in Definition.Events.Where(each => each.Changes.Length > 0))
        {
            for (var i = 0; i < births.Length; i++)
            {
                state.Sizes[0] = firstSize + i;
                var rate = state.Rate(each);
                var jump = rate == 0 ? 0 : state.Jump(each, each.Changes[0]).Value;
                births[i] += jump > 0 ? rate : 0;
                deaths[i] += jump < 0 ? rate : 0;
            }
        }
    }

    private void CheckGroups()
    {
        foreach (var (line, name, formulas) in Definition.Shares)
        {
            var shares = Array.ConvertAll(formulas, formula => formula.Evaluate(Values));
            if (!(shares.All(share => share >= 0) && Math.Abs(shares.Sum() - 1) <= 1e-9))
            {
                var cause = $"the sizes of {name} have the probabilities {NumberText.List(shares)}";
                throw new ModelException(line, cause, "Give numbers from 0 to 1 that add up to 1.");
            }
        }

        foreach (var each in Definition.Events)
        {
            foreach (var change in each.Changes.Where(change => change.Kind is JumpKind.Geometric or JumpKind.Poisson))
            {
                var mean = change.Size.Evaluate(Values);
                var least = change.Kind == JumpKind.Geometric ? 1 : 0;
                if (!(mean >= least && mean <= 1e9))
                {
                    var cause = $"the groups of {each.Name} have the mean {NumberText.Exact(mean)}";
                    throw new ModelException(each.Line, cause, $"Give a mean from {least} to the limit of 1e9.");
                }
            }
        }
    }
}
