using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics;

/// <summary>Reads what a <see cref="Scenario"/> is given into the rules of its question.</summary>
internal static class QuestionParts
{
    public static ProblemBuilder From(ModelParts model, IEnumerable<(string Species, Term Size)> sizes)
    {
        var start = new Rule?[model.Species.Count];
        foreach (var (species, size) in sizes)
        {
            Arguments.Require(start[model.PositionOf(species)] is null, $"The start of {species} is given twice.");
            start[model.PositionOf(species)] = ParseSize(model, size);
        }

        return new(start, null, null, new Rule?[start.Length]);
    }

    public static Rule ParseSize(ModelParts model, Term size)
    {
        var formula = size.Parse(model.Parameters);
        var number = formula.Uses.Count > 0 ? 0 : formula.Evaluate([]);
        var isAllowed = number is >= 0 and <= Model.SizeLimit && double.IsInteger(number);
        Arguments.Require(isAllowed, "Sizes are whole, and run from 0 to 1e15.");
        return new("size", 0, formula);
    }

    public static Rule ParseExit(ModelParts model, Term exit)
    {
        var formula = exit.Parse(model.SizeVariables);
        var isSize = model.Species.Count == 1 && !formula.Uses.Contains(model.Parameters.Count);
        Arguments.Require(
            formula.IsCondition || isSize,
            $"'{formula.Text}' is not a condition. Compare something, as in {model.Species[0]} >= 50."
        );
        return formula.IsCondition ? new("condition", 0, formula) { IsCondition = true } : ParseSize(model, exit);
    }
}
