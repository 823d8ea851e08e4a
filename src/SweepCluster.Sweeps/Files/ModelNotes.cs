using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Files;

/// <summary>Finds what a model of one's own may say, but seldom means to.</summary>
internal static class ModelNotes
{
    public static IEnumerable<SweepNote> Find(ModelDefinition model) =>
        [.. OnSpecies(model), .. OnTime(model), .. OnEnvironment(model)];

    private static IEnumerable<SweepNote> OnSpecies(ModelDefinition model)
    {
        var changes = model.Events.SelectMany(each => each.Changes).ToArray();
        var species = Enumerable.Range(0, model.Species.Count);
        if (
            changes.Length > 0
            && !species.Any(each => model.Reads(model.FirstSpecies + each))
            && changes.All(change => change.Kind != JumpKind.Loss)
        )
        {
            var sizes = model.Species is [var only] ? $"the population size, {only}" : "the size of any species";
            var twin = model.Parameters.FirstOrDefault(name => model.Species.Contains(name, StringComparer.OrdinalIgnoreCase));
            var hint = twin is null ? "" : $" {twin} is a parameter, and stays the same as the population changes.";
            yield return new(
                InputCode.SuspectFormula,
                $"No rate reads {sizes}, so every event is as frequent at any size.{hint}"
            );
        }

        var assigned = model.Assignments.Select(each => each.Species);
        var idle = species.Except(changes.Select(change => change.Species)).Except(assigned).Select(each => model.Species[each]);
        foreach (var same in idle.GroupBy(SpeciesKeys.ArrayOf))
        {
            var others = same.Count() > 1 ? $" The same goes for {same.Count() - 1} more of {same.Key}." : "";
            yield return new(
                InputCode.NoEffect,
                $"Nothing changes the species {same.First()}, so it keeps the size that it starts with.{others}"
            );
        }
    }

    public static IEnumerable<SweepNote> OnTime(ModelDefinition model)
    {
        if (model.Period is { } period && !model.Features.HasFlag(Features.Seasons))
        {
            var isTaken = model.Variables.Count(name => name == "t") > 1;
            var hint = isTaken ? " Here t is a name of your own; rename it to read the time." : "";
            yield return new(
                InputCode.NoEffect,
                $"No rate reads the time, t, so the period (line {period.Line}) changes nothing.{hint}"
            );
        }
    }

    private static IEnumerable<SweepNote> OnEnvironment(ModelDefinition model)
    {
        if (model.Environment is not null && !model.Reads(model.EnvironmentPosition))
        {
            yield return new(InputCode.NoEffect, "No rate reads the environment's value, e, so the environment changes nothing.");
        }

        var environment = new Variable(model.EnvironmentPosition);
        var formulas = model.Formulas.Where(each => each.Uses.Contains(environment.Position));
        foreach (var formula in formulas.Where(each => each.Tree.Nodes().Any(node => IsExponential(node, environment))))
        {
            yield return new(
                InputCode.SuspectFormula,
                $"In '{formula.Text}', e is the environment's value and not 2.718. For the exponential, write exp(...)."
            );
        }
    }

    // e^2 is as likely to be the environment's square.
    private static bool IsExponential(Expression node, Variable environment) =>
        node is Call { Operation: Operation.Power } power
        && power.First == environment
        && power.Second is not Number { Value: 2 };
}
