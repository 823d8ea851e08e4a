using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>The uses of time and noise that only a simulation can follow.</summary>
internal static class ChainLimits
{
    /// <summary>Why no chain can follow the model through time; otherwise null.</summary>
    public static Estimate? FindRefusal(Model model, string alternative)
    {
        var definition = model.Definition;
        var time = definition.TimePosition;
        var noise = model.Noise?.Sd > 0 ? definition.EnvironmentPosition : -1;
        bool ReadsState(Formula formula) => formula.Uses.Any(use => use >= definition.FirstSpecies && use != time);
        bool IsOpaque(Expression node) => node is Expression.Callback callback && callback.Uses.Contains(time);
        Intervention[] triggers = [.. definition.Interventions.Where(each => each.Condition is not null)];
        var jumps = definition.Events.SelectMany(each => each.Changes, (_, change) => change.Size);
        var changes = jumps
            .Concat(definition.Interventions.SelectMany(each => each.Formulas))
            .Except(definition.Updates.Select(update => update.Reader));
        var steps = definition.Events.SelectMany(each => TimedRates.Switches(each.Rate.Tree, noise, includesCorners: false));
        Update[] updates = [.. definition.Updates];
        var written = definition.Formulas.Except(updates.Select(update => update.Reader));
        (bool Holds, string What)[] obstacles =
        [
            (triggers.Length > StateConditions.Limit && updates.Length > 0, "so many conditions beside a step or a draw"),
            (
                updates.Any(update => UpdateStage.Of(update, definition).Breaks.HasOtherSteps(noise)),
                "a formula that compares or rounds the noise, or a continuous draw together with a later count"
            ),
            (jumps.Any(jump => jump.Uses.Contains(time)), "a jump that reads t"),
            (written.Any(formula => formula.Tree.Nodes().Any(IsOpaque)), "a function in C# that reads t"),
            (
                triggers.Any(each => each.Formulas.Any(formula => formula.Uses.Contains(time)) && ReadsState(each.Condition!)),
                "an intervention that reads t and whose condition reads the state"
            ),
            (changes.Any(formula => formula.Uses.Contains(noise)), "a jump or an intervention that reads the noise"),
            (steps.Any(step => NoiseMesh.Moves(step, definition)), "a rate that compares the noise with the state or with t"),
        ];
        var what = Array.Find(obstacles, each => each.Holds).What;
        return what is null
            ? null
            : Estimate.Skipped(ReasonCode.NeedsSimulation, $"no exact solution follows {what}; use {alternative}");
    }
}
