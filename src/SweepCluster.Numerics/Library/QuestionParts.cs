using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics;

/// <summary>What a <see cref="Scenario"/> asks, as formulas of the parameters. Null means the default.</summary>
/// <param name="Start">For each species.</param>
/// <param name="MaxSize">For each species.</param>
internal sealed record QuestionParts(Formula?[] Start, Formula?[] MaxSize, Formula? Target = null, Formula? Failure = null)
{
    public static QuestionParts From(ModelParts model, IEnumerable<(string Species, Term Size)> sizes)
    {
        var start = new Formula?[model.Species.Count];
        foreach (var (species, size) in sizes)
        {
            Arguments.Require(start[model.PositionOf(species)] is null, $"The start of {species} is given twice.");
            start[model.PositionOf(species)] = ParseSize(model, size);
        }

        return new(start, new Formula?[start.Length]);
    }

    public static Formula ParseSize(ModelParts model, Term size)
    {
        var formula = size.Parse(model.Parameters);
        var number = formula.Uses.Count > 0 ? 0 : formula.Evaluate([]);
        var isAllowed = number is >= 0 and <= Model.SizeLimit && double.IsInteger(number);
        Arguments.Require(isAllowed, "Sizes are whole, and run from 0 to 1e15.");
        return formula;
    }

    public static Formula ParseExit(ModelParts model, Term exit)
    {
        var formula = exit.Parse(model.SizeVariables);
        var isSize = model.Species.Count == 1 && !formula.Uses.Contains(model.Parameters.Count);
        Arguments.Require(
            formula.IsCondition || isSize,
            $"'{formula.Text}' is not a condition. Compare something, as in {model.Species[0]} >= 50."
        );
        return formula.IsCondition ? formula : ParseSize(model, exit);
    }

    /// <exception cref="NoAnswerException">A size or an event makes no sense with these values.</exception>
    public Problem CreateProblem(Model model, double[] values, CancellationToken cancellation)
    {
        var given = Array.ConvertAll(Start, size => SizeOf(size, values));
        var ceilings = Array.ConvertAll(MaxSize, size => SizeOf(size, values));
        Exit ConditionOf(Formula condition, long[] start) => Exit.Of(ForModel(condition, model, values), 0, model, start);
        Func<Question, Exit>? failure = Failure is null
            ? null
            : asked => Failure.IsCondition ? ConditionOf(Failure, asked.Start) : asked.FailureAt(SizeOf(Failure, values)!.Value);
        if (model is AlleeModel allee && Target?.IsCondition != true)
        {
            return Problem.Create(allee, given[0], SizeOf(Target, values), ceilings[0], failure, cancellation);
        }

        var byDefault = model is AlleeModel { DefaultStart: var first } ? (long)Math.Min(first, Model.SizeLimit) : 0;
        var sizes = Array.ConvertAll(given, size => size ?? byDefault);
        var target =
            Target is null ? null
            : Target.IsCondition ? ConditionOf(Target, sizes)
            : SizeExit.From(sizes[0], SizeOf(Target, values)!.Value);
        var question = new Question(sizes, target, null, ceilings.Any(ceiling => ceiling is not null) ? ceilings : null);
        var problem = new Problem(model, question with { Failure = failure?.Invoke(question) }, cancellation);
        problem.Check();
        return problem;
    }

    // The Allee model has its four parameters only, so any others are put in as numbers.
    private static Formula ForModel(Formula condition, Model model, double[] values)
    {
        var shift = values.Length - model.Definition.FirstSpecies;
        Expression Replace(int position) =>
            position < values.Length ? new Expression.Number(values[position]) : new Expression.Variable(position - shift);
        return new(condition.Text, condition.Tree.Substitute(Replace));
    }

    private static long? SizeOf(Formula? formula, double[] values)
    {
        if (formula is null)
        {
            return null;
        }

        var size = formula.Evaluate(values);
        return size is >= 0 and <= Model.SizeLimit
            ? (long)Arithmetic.Round(size)
            : throw new NoAnswerException(
                Estimate.Failed(
                    ReasonCode.BadSize,
                    $"the size '{formula.Text}' is {NumberText.Exact(size)}; keep it from 0 to 1e15"
                )
            );
    }
}
