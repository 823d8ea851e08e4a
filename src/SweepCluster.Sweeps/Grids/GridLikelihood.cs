using SweepCluster.Numerics.Chains.Counts;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>What the key <c>data</c> says.</summary>
/// <param name="Held">By position, the values that parameters had while the counts were made, whatever they have at a point.</param>
internal sealed record SweepData(int Line, CountData Counts, IReadOnlyDictionary<int, double> Held);

/// <summary>The likelihood of a sweep's counts at any values of its parameters.</summary>
internal sealed class GridLikelihood
{
    private readonly SweepData data;
    private readonly ParameterSet parameters;
    private readonly ProblemFactory problems;
    private readonly ProblemBuilder ceilings;
    private readonly bool hasTarget;
    private readonly ContentKey key;

    /// <param name="ownModel">Null for the Allee model.</param>
    public GridLikelihood(
        SweepData data,
        ParameterSet parameters,
        GridRules rules,
        ModelDefinition? ownModel,
        ProblemFactory problems
    )
    {
        this.data = data;
        this.parameters = parameters;
        this.problems = problems;
        ceilings = new(new Rule?[rules.Question.Start.Length], null, null, rules.Question.MaxSize);
        hasTarget = ownModel is null || rules.Target is not null;
        Inputs =
        [
            .. InputsOf(data, parameters, rules, problems.Family).OrderBy(at => parameters.Names[at], StringComparer.Ordinal),
        ];
        var names = ownModel?.Variables ?? [.. parameters.Names, "n", "t", "e"];
        key = data.Counts.Digest((ownModel?.Key ?? default).With("counts", CountLikelihood.AlgorithmVersion), names);
        key = ceilings.MaxSize.Aggregate(key, (sum, rule) => rule?.Formula.Digest(sum, names) ?? sum.With("none"));
    }

    /// <summary>The positions of the parameters that it reads, directly or not, in the order of their names.</summary>
    public int[] Inputs { get; }

    /// <summary>Whether it changes with a parameter.</summary>
    public bool Reads(int position) => Inputs.Contains(position) && !data.Held.ContainsKey(position);

    /// <inheritdoc cref="Inputs"/>
    public static HashSet<int> InputsOf(SweepData data, ParameterSet parameters, GridRules rules, IModelFamily family)
    {
        var formulas = data.Counts.Formulas.Concat(rules.Question.MaxSize.OfType<Rule>().Select(rule => rule.Formula));
        var read = family
            .Inputs.Concat(formulas.SelectMany(formula => formula.Uses))
            .Where(at => at >= 0 && at < parameters.All.Count);
        return parameters.WithInputs(read, data.Held.Keys);
    }

    /// <summary>Names the counts, the model and the values and formulas of its inputs.</summary>
    public ContentKey KeyOf(long index, double[] values)
    {
        var held = WhileCounting(index, values);
        return Inputs.Aggregate(key, (sum, at) =>
        {
            var valued = sum.With($"${parameters.Names[at]}", held[at]);
            return data.Held.ContainsKey(at) ? valued : parameters.FormulaAt(index, at)?.Digest(valued, parameters.Names) ?? valued;
        });
    }

    /// <exception cref="NoAnswerException">The model does not allow these values.</exception>
    public CountModel ModelAt(long index, double[] values)
    {
        var held = WhileCounting(index, values);
        var model = problems.Bind(held);
        return new(data.Counts, model, held, ceilings.Build(model, held).Question.MaxSize);
    }

    public Likelihood At(long index, double[] values, CancellationToken cancellation, double allowance = OperationBudget.Limit) =>
        NoAnswerException.Catch(
            () => new CountLikelihood(ModelAt(index, values), new(cancellation) { Allowance = allowance }, cancellation).Find(),
            why => Likelihood.Unknown(why)
        );

    /// <summary>At a point that has all its values. It is worked out once.</summary>
    public Likelihood Of(Point point) =>
        point.Analysis.Remember(this, () =>
        {
            using var stage = StageTracker.Enter("the likelihood");
            return At(point.Index, point.Values, point.Analysis.Cancellation);
        });

    /// <summary>Exact's answer at a point, with the likelihood. Without a target there is nothing else in it.</summary>
    public Estimate AddTo(Estimate exact, Point point)
    {
        if (point.IsUnsolved)
        {
            return exact;
        }

        var (log, outcome, _) = Of(point);

        // A draw that the counts rule out merely has no weight.
        outcome = parameters.Fitted.Length > 0 && outcome.Code == ReasonCode.ImpossibleCount ? new(Status.Ok) : outcome;
        var answer = hasTarget ? exact.WithNote(outcome.Explanation) : outcome;
        return answer.With(Quantity.LogLikelihood, double.IsNaN(log) ? null : log);
    }

    /// <summary>What takes the place of exact's refusal in a plan.</summary>
    public Estimate? Foresee(Estimate? refusal, Point point) =>
        hasTarget || point.IsUnsolved ? refusal
        : Of(point).Outcome is { Status: not Status.Ok } outcome ? outcome
        : null;

    private double[] WhileCounting(long index, double[] values) =>
        data.Held.Count == 0 ? values : parameters.Follow(index, values, data.Held);
}
