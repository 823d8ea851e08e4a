using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>A switching environment as a chain of its own.</summary>
internal static class EnvironmentChain
{
    /// <summary>The share of the time in each phase, and so the chance of starting in it. No environment is one phase.</summary>
    public static double[] StationaryLaw(MarkovEnvironment? environment)
    {
        if (environment is null or { KnownLaw: not null })
        {
            return environment?.KnownLaw ?? [1];
        }

        if (environment.Moves is [var first, var second])
        {
            var up = first.Sum(move => move.Rate);
            var down = second.Sum(move => move.Rate);
            return [down / (up + down), up / (up + down)];
        }

        // The time in each phase between two visits to the root, over the time in the root.
        var inflow = new WideNumber[environment.Moves.Length];
        Array.ForEach(environment.Moves[environment.Root], move => inflow[move.To] = new(move.Rate));
        var times = EliminateAllBut(environment, environment.Root).Occupy(inflow);
        times[environment.Root] = new(1);
        var total = times.Sum();
        return Array.ConvertAll(times, time => (time / total).ToDouble());
    }

    public static int MostCommonPhase(MarkovEnvironment environment) =>
        StationaryLaw(environment).Index().MaxBy(phase => phase.Item).Index;

    /// <summary>The longest mean time from a phase to the most common one.</summary>
    public static double LongestReturn(MarkovEnvironment environment) =>
        EliminateAllBut(environment, MostCommonPhase(environment)).Expect(_ => new(1)).Max(time => time.ToDouble());

    private static RowElimination EliminateAllBut(MarkovEnvironment environment, int kept)
    {
        void List(int phase, List<Transition> row)
        {
            row.Clear();
            row.AddRange(environment.Moves[phase].Select(move => new Transition(move.To, new(move.Rate))));
        }

        var phases = environment.Moves.Length;
        return new(phases, List, [.. Enumerable.Range(0, phases).Where(phase => phase != kept)]);
    }
}
