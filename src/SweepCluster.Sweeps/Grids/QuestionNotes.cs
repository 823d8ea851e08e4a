using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Sensitivity;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>Finds where a grid's start, target, failure and ceilings may not be read as they were meant.</summary>
internal static class QuestionNotes
{
    // They are looked at before any work starts, and take a few microseconds each.
    private const int MostPoints = 20_000;

    /// <summary>A size is to be reached from the start, and so may lie above it at some points and below it at others.</summary>
    public static IEnumerable<SweepNote> OnDirection(Grid grid)
    {
        var rules = grid.Rules;

        // Beside a target that is a size, a failure that is one takes its side from that.
        var isTarget = rules.Target is { IsCondition: false };
        if ((isTarget ? rules.Target : rules.Failure) is not { IsCondition: false } rule)
        {
            return [];
        }

        // The built-in model starts at round(r) by default.
        IEnumerable<int> readByStart = rules.Question.Start[0]?.Formula.Uses.ToArray() ?? [grid.Parameters.PositionOf("r")];
        (long Start, long Size)? upward = null;
        (long Start, long Size)? downward = null;
        foreach (var (_, problem) in grid.Survey([.. readByStart, .. rule.Formula.Uses], MostPoints))
        {
            var start = problem.Question.Start[0];
            if ((isTarget ? problem.Question.Target : problem.Question.Failure) is SizeExit exit && exit.Size != start)
            {
                upward ??= exit.IsUpward ? (start, exit.Size) : null;
                downward ??= exit.IsUpward ? null : (start, exit.Size);
            }

            if (upward is { } up && downward is { } down)
            {
                var n = problem.Model.Definition.Species[0];
                var size = rule.Formula.Text == rule.Key ? "level" : rule.Formula.Text;
                var text =
                    $"The {rule.Key} lies on both sides of the start: from {up.Start} it means a rise to {up.Size}, and from "
                    + $"{down.Start} a fall to {down.Size}, so those points answer different questions. "
                    + $"For one question, write {rule.Key}: {n} <= {size} or {rule.Key}: {n} >= {size}"
                    + (size == rule.Formula.Text ? "." : $", and give the sizes to a parameter {size}.");
                return [new(InputCode.DirectionVaries, text)];
            }
        }

        return [];
    }

    /// <summary>The parameters that <c>sensitivity</c> would move, but that have no part in the model.</summary>
    public static IEnumerable<SweepNote> OnHeldParameters(Grid grid, IEnumerable<MethodRequest> methods)
    {
        if (methods.FirstOrDefault(request => request.Method is SensitivityOutput) is not { } sensitivity)
        {
            return [];
        }

        var named = sensitivity.Settings.List(SensitivityOutput.Parameters);
        bool IsAsked(int at) =>
            named.Length > 0
                ? named.Contains(at)
                : grid.Parameters.All[at] is { IsDrawn: true } or { Formula: not { Uses.Count: > 0 } };
        var names = string.Join(", ", grid.QuestionOnly.Where(IsAsked).Select(at => grid.Parameters.Names[at]));
        var text =
            $"There is no elasticity for {names}: the start, the target, the "
                + $"failure{(grid.Parameters.Structural.Length > 0 ? ", indices" : "")} "
            + "and max_size are whole sizes and are held "
            + "fixed, and nothing else reads such a parameter. It may still matter; compare the results at several values of it.";
        return names.Length > 0 ? [new(InputCode.HeldParameter, text)] : [];
    }
}
