using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>Finds out whether the user's max_size sets the answer, by solving once more under another.</summary>
internal static class CeilingEffect
{
    private const long SmallestRise = 32;
    private const long LargestRise = 1 << 20;

    /// <summary>What to say of the ceilings if they change the chance or the mean; otherwise null.</summary>
    public static Explanation? Describe(Problem problem)
    {
        if (!problem.IsHomogeneous)
        {
            return DescribeMeeting(problem, problem.Model.Period ?? 0);
        }

        var states = problem.States;
        int[] capped = [.. Enumerable.Range(0, states.IsCapped.Length).Where(species => states.IsCapped[species])];
        if (capped.Length == 0)
        {
            return states.Note;
        }

        var ceiling = problem.Question.Ceiling;
        var given = $"max_size = {Name(problem, capped, ceiling)}";
        Func<int, long> other = states.Passage is { } passage
            ? species => ceiling(species) + Math.Clamp(passage.Length, SmallestRise, LargestRise)
            : species => ceiling(species) + Math.Clamp(ceiling(species) / 4, SmallestRise / 4, LargestRise);
        var moments = MomentsUnder(problem, capped, other);
        if (moments is null && capped.All(species => problem.Question.Start[species] < ceiling(species)))
        {
            // The rates make no sense above the ceiling, so it is judged from below.
            other = species => ceiling(species) - 1;
            moments = MomentsUnder(problem, capped, other);
        }

        if (moments is not { } changed)
        {
            return Note($"the population meets {given}, which may change the answer");
        }

        (string, WideNumber, WideNumber)[] answers =
        [
            ("chance", states.Moments.Probability, changed.Probability),
            ("mean time", states.Moments.Mean, changed.Mean),
        ];
        foreach (var (name, before, after) in answers)
        {
            var change = Math.Abs((after / before).ToDouble() - 1);
            if (change > 1e-9)
            {
                var digits = Math.Clamp(2 - (int)Math.Log10(Math.Min(1, change)), 3, 12);
                return Note(
                    $"{given} changes the answer: with {Name(problem, capped, other)} the {name} is "
                        + $"{NumberText.PowerOfTen(after.Log10, digits)}; leave max_size out unless the ceiling is real"
                );
            }
        }

        return capped.Any(species => Drift.Follow(problem, species, ceiling(species)).LastTurn > ceiling(species))
            ? Note($"{given} cuts off larger sizes at which the population would grow, which may change the answer")
            : states.Note;
    }

    /// <summary>
    /// What to say if the population can meet a ceiling by a time, where a second solution would take too long.
    /// </summary>
    public static Explanation? DescribeMeeting(Problem problem, double last)
    {
        if (problem.Question.MaxSize is null)
        {
            return null;
        }

        var coarse = NoiseGrid.Discretise(problem);
        var search = new StateSearch(
            coarse,
            TransientTruncation.Likely(coarse, new Truncation(coarse).FirstBounds),
            scope: new(new(0, last))
        );
        _ = search.Run();
        int[] capped = [.. Enumerable.Range(0, search.IsCapped.Length).Where(species => search.IsCapped[species])];
        return capped.Length == 0
            ? null
            : Note(
                $"the population meets max_size = {Name(problem, capped, problem.Question.Ceiling)}, which may change the answer"
            );
    }

    private static Explanation Note(string text) => new(ReasonCode.MaxSizeMatters, text);

    private static string Name(Problem problem, int[] capped, Func<int, long> size)
    {
        var named = capped.Select(species => $"{problem.Model.Definition.Species[species]}: {size(species)}");
        return problem.Question.Start.Length == 1 ? $"{size(0)}" : $"{{{string.Join(", ", named)}}}";
    }

    private static PassageMoments? MomentsUnder(Problem problem, int[] capped, Func<int, long> size)
    {
        long?[] ceilings = [.. problem.Question.MaxSize!.Select((given, i) => capped.Contains(i) ? size(i) : given)];
        var moved = new Problem(problem.Model, problem.Question with { MaxSize = ceilings }, problem.Cancellation);
        return NoAnswerException.Catch<PassageMoments?>(() => moved.States.Moments, _ => null);
    }
}
