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
            && !definition.Updates.SelectMany(update => update.Results).Any(each => each.Species == species)
            && definition.Events.SelectMany(each => each.Changes).Where(change => change.Species == species).All(Rises);
    }

    /// <summary>For each species, whether an exit reads it, or an event that changes a species that matters.</summary>
    public static bool[] FindMattering(Problem problem)
    {
        var definition = problem.Model.Definition;
        var read = ReadByExits(problem);
        read.UnionWith(definition.Interventions.SelectMany(each => each.Formulas).Distinct().SelectMany(formula => formula.Uses));
        read.UnionWith(definition.Updates.SelectMany(update => update.Reader.Uses));
        var changing = definition
            .Events.SelectMany(each => each.Changes, (each, change) => (Event: each, change.Species))
            .ToLookup(each => definition.FirstSpecies + each.Species, each => each.Event);
        for (var waiting = new Queue<int>(read); waiting.TryDequeue(out var position);)
        {
            foreach (
                var use in changing[position]
                    .SelectMany(each => each.Formulas)
                    .SelectMany(formula => formula.Uses)
                    .Where(read.Add)
            )
            {
                waiting.Enqueue(use);
            }
        }

        return [.. Enumerable.Range(definition.FirstSpecies, definition.Species.Count).Select(read.Contains)];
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
