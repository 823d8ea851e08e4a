using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>Which species have a say in a passage, as far as the formulas show without being evaluated.</summary>
internal static class Influence
{
    /// <summary>Whether nothing reads it and it never falls, so that it needs no place in the state.</summary>
    public static bool IsCounter(Problem problem, int species)
    {
        var definition = problem.Model.Definition;
        var position = definition.FirstSpecies + species;
        return definition.Species.Count > 1
            && !definition.Reads(position)
            && !ReadByExits(problem).Contains(position)
            && definition.Events.SelectMany(each => each.Changes).Where(change => change.Species == species).All(Rises);
    }

    /// <summary>Whether an exit reads it, or an event that changes a species that matters.</summary>
    public static bool Matters(Problem problem, int species)
    {
        var definition = problem.Model.Definition;
        var read = ReadByExits(problem);
        read.UnionWith(definition.Interventions.SelectMany(each => each.Formulas).SelectMany(formula => formula.Uses));
        for (var known = -1; known < read.Count;)
        {
            known = read.Count;
            foreach (var each in definition.Events)
            {
                if (each.Changes.Any(change => read.Contains(definition.FirstSpecies + change.Species)))
                {
                    read.UnionWith(each.Formulas.SelectMany(formula => formula.Uses));
                }
            }
        }

        return read.Contains(definition.FirstSpecies + species);
    }

    public static bool IsReadByExits(Problem problem, int species) =>
        ReadByExits(problem).Contains(problem.Model.Definition.FirstSpecies + species);

    private static HashSet<int> ReadByExits(Problem problem)
    {
        Exit?[] exits = [problem.Question.Target, problem.Question.Failure];
        return [.. exits.OfType<Exit>().SelectMany(exit => exit.ToFormula(problem.Model.Definition).Uses)];
    }

    private static bool Rises(Change change) =>
        change.Kind.IsGroup() || (change.Kind == JumpKind.Fixed && change.Size.Tree is Expression.Number { Value: >= 0 });
}
