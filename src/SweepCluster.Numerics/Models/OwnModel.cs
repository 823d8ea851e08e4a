using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;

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

        CheckGroups();
    }

    public override ModelDefinition Definition { get; }

    public override double[] Values { get; }

    public override ContentKey Key { get; }

    public override MarkovEnvironment? Environment => Switching;

    public override Noise? Noise => OwnNoise;

    public override double? Period { get; }

    public override Features Features =>
        (Definition.Features & ~(Features.Environment | Features.Noise))
        | Features.OwnModel
        | Features.Environment.If(Environment is not null)
        | Features.Noise.If(Noise is not null);

    private MarkovEnvironment? Switching { get; init; }

    private Noise? OwnNoise { get; init; }

    /// <summary>The model with a switching environment, or with none, in place of its noise.</summary>
    public OwnModel WithoutNoise(MarkovEnvironment? environment) => this with { Switching = environment, OwnNoise = null };

    public override void TabulateRates(long firstSize, Span<double> births, Span<double> deaths)
    {
        births.Clear();
        deaths.Clear();
        if (Definition.HasPlainSteps)
        {
            TabulateColumns(firstSize, births, deaths);
            return;
        }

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

    // A rate below 0 makes its sum NaN, for the caller to find.
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TabulateColumns(long firstSize, Span<double> births, Span<double> deaths)
    {
        Span<double> variables = stackalloc double[Definition.Variables.Count];
        Span<double> column = stackalloc double[ColumnEvaluator.Length];
        variables.Clear();
        Values.CopyTo(variables);
        for (var first = 0; first < births.Length; first += column.Length)
        {
            var count = Math.Min(column.Length, births.Length - first);
            for (var place = 0; place < Definition.Events.Count; place++)
            {
                var each = Definition.Events[place];
                var sums = (each.Changes[0].Size.Evaluate(variables) > 0 ? births : deaths).Slice(first, count);
                ColumnEvaluator.Evaluate(each.Rate, variables, Definition.FirstSpecies, firstSize + first, count, column);
                AddRates(column, sums);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRates(Span<double> rates, Span<double> sums)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= sums.Length; i += Vector<double>.Count)
        {
            var rate = new Vector<double>(rates[i..]);
            var isAllowed = Vector.GreaterThanOrEqual(rate, Vector<double>.Zero);
            var sum = new Vector<double>(sums[i..]) + Vector.ConditionalSelect(isAllowed, rate, Vector.Create(double.NaN));
            sum.CopyTo(sums[i..]);
        }

        for (; i < sums.Length; i++)
        {
            sums[i] += rates[i] >= 0 ? rates[i] : double.NaN;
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
