using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Sbml;

namespace SweepCluster.Sweeps.Grids;

/// <summary>Makes the model and the question of a point from the values of its parameters.</summary>
/// <param name="ownModel">Null for the Allee model.</param>
internal sealed class ProblemFactory(ParameterSet parameters, GridRules rules, ModelDefinition? ownModel)
{
    private readonly int[] alleePositions = [.. AlleeModel.ParameterNames.Select(parameters.PositionOf)];

    /// <summary>The positions of the parameters that the model reads itself.</summary>
    public IEnumerable<int> ModelInputs => ownModel?.Formulas.SelectMany(formula => formula.Uses) ?? alleePositions;

    public ParameterSet Parameters => parameters;

    /// <exception cref="SweepFileException">A formula gives a value that is not allowed.</exception>
    public Problem Create(long index, double[] values, CancellationToken cancellation)
    {
        foreach (var position in parameters.FormulaOrder)
        {
            var parameter = parameters.All[position];
            var value = values[position];
            var violation = ownModel is null ? AlleeModel.Violation(parameter.Name, value) : null;
            if ((violation ?? (double.IsNaN(value) ? "a number" : null)) is { } wanted)
            {
                throw Error(parameter.Name, parameter.Line, value, values, wanted);
            }
        }

        try
        {
            var problem = ownModel is null ? CreateAllee(values, cancellation) : CreateOwn(ownModel, values, cancellation);
            problem.Parameters = new ParameterPoint(this, index, values);
            return problem;
        }
        catch (ModelException error)
        {
            var cause = values.Length == 0 ? error.Cause : $"{error.Cause}, for {parameters.Describe(values)}";
            throw new SweepFileException(error.Line, cause, error.Fix);
        }
    }

    /// <summary>The model alone.</summary>
    /// <exception cref="NoAnswerException">It does not allow these values.</exception>
    public Model Bind(double[] values)
    {
        foreach (var (name, value) in parameters.Names.Zip(values))
        {
            var violation = ownModel is null ? AlleeModel.Violation(name, value) : null;
            if ((violation ?? (double.IsNaN(value) ? "a number" : null)) is { } wanted)
            {
                throw new NoAnswerException(Estimate.Failed(ReasonCode.BadParameter, $"{name} must be {wanted}"));
            }
        }

        return ownModel?.Bind(values) ?? AlleeAt(values);
    }

    public AlleeModel AlleeAt(double[] values)
    {
        double Value(int which) => alleePositions[which] < 0 ? double.PositiveInfinity : values[alleePositions[which]];
        return new(Value(0), Value(1), Value(2), Value(3));
    }

    public SweepFileException Error(string key, int line, double value, double[] values, string wanted) =>
        new(
            line,
            $"{key} is {NumberText.Exact(value)}{(values.Length > 0 ? $" at {parameters.Describe(values)}" : "")}",
            $"Make it {wanted}, or leave such points out with where."
        );

    private Problem CreateOwn(ModelDefinition definition, double[] values, CancellationToken cancellation)
    {
        var start = Array.ConvertAll(rules.Start, rule => SizeOf(rule, values) ?? 0);
        var model = definition.Bind(values);
        var problem = new Problem(model, Ask(model, start, values), cancellation);
        problem.Check();
        return problem;
    }

    private Problem CreateAllee(double[] values, CancellationToken cancellation)
    {
        var model = AlleeAt(values);
        var start = SizeOf(rules.Start[0], values);
        if (rules.Target is { IsCondition: true })
        {
            var first = start ?? model.DefaultStart;
            return first <= Model.SizeLimit
                ? new(model, Ask(model, [(long)first], values), cancellation)
                : throw Error("start", rules.Target.Line, first, values, "a whole number from 0 to the limit of 1e15");
        }

        var failure = rules.Failure is null ? null : FailureFor(model, values);
        return Problem.Create(
            model,
            start,
            SizeOf(rules.Target, values),
            SizeOf(rules.MaxSize[0], values),
            failure,
            cancellation
        );
    }

    private Question Ask(Model model, long[] start, double[] values)
    {
        var target = rules.Target switch
        {
            null => null,
            { IsCondition: true } => ConditionOf(rules.Target, model, start, values),
            _ => SizeExit.From(start[0], SizeOf(rules.Target, values)!.Value),
        };
        var ceilings = Array.ConvertAll(rules.MaxSize, rule => SizeOf(rule, values));
        var question = new Question(start, target, null, ceilings.Any(size => size is not null) ? ceilings : null);
        return rules.Failure is null ? question : question with { Failure = FailureFor(model, values)(question) };
    }

    private Func<Question, Exit> FailureFor(Model model, double[] values) =>
        question =>
            rules.Failure!.IsCondition
                ? ConditionOf(rules.Failure, model, question.Start, values)
                : question.FailureAt(SizeOf(rules.Failure, values)!.Value);

    // The Allee model knows only its own four parameters, so a condition takes the values of the sweep's with it.
    private Exit ConditionOf(Rule rule, Model model, long[] start, double[] values)
    {
        var condition = rule.Formula;
        if (ownModel is null)
        {
            var size = new Expression.Variable(model.Definition.FirstSpecies);
            var tree = condition.Tree.Substitute(at => at < values.Length ? new Expression.Number(values[at]) : size);
            condition = new(condition.Text, tree);
        }

        return Exit.Of(condition, rule.Line, model, start);
    }

    private long AmountOf(Rule rule, double amount, double[] values)
    {
        var whole = Math.Round(amount);
        if (whole is >= 0 and <= Model.SizeLimit && Amounts.IsWhole(amount))
        {
            return (long)whole;
        }

        var point = rule.Formula.Uses.Count > 0 ? $" at {parameters.Describe(values)}" : "";
        var fault = whole is >= 0 and <= Model.SizeLimit ? "a fractional amount" : "not a number from 0 to the limit of 1e15";
        throw new SweepFileException(
            rule.Line,
            $"{rule.Key} is {NumberText.Exact(amount)}{point}, {fault}",
            "Give a whole number of molecules, in this file or under start. "
                + "A concentration is multiplied by its compartment's size, which parameters can set."
        )
        {
            SourceFile = rule.ModelFile,
        };
    }

    // A formula is rounded, so that K*(1 - 1/B) can be a target. A plain number with a fraction is a mistake.
    private long? SizeOf(Rule? rule, double[] values)
    {
        if (rule is null)
        {
            return null;
        }

        var size = rule.Formula.Evaluate(values);
        if (rule.ModelFile is not null)
        {
            return AmountOf(rule, size, values);
        }

        return size is >= 0 and <= Model.SizeLimit && (rule.Formula.Uses.Count > 0 || double.IsInteger(size))
            ? (long)Arithmetic.Round(size)
            : throw Error(rule.Key, rule.Line, size, values, "a whole number from 0 to the limit of 1e15");
    }
}
