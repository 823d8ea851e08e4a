using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>Finds out whether the user's max_size sets the answer, by solving once more under another.</summary>
internal static class CeilingEffect
{
    private const long SmallestRise = 32;
    private const long LargestRise = 1 << 20;

    /// <summary>What to say of the ceilings if they change the chance or the mean; otherwise null.</summary>
    public static Explanation? Describe(ProblemAnalysis analysis)
    {
        if (!analysis.Problem.IsHomogeneous)
        {
            return DescribeMeeting(analysis, analysis.Model.Period ?? 0);
        }

        var states = analysis.States;
        int[] capped = [.. Enumerable.Range(0, states.IsCapped.Length).Where(species => states.IsCapped[species])];
        if (capped.Length == 0)
        {
            return states.Note;
        }

        var ceiling = analysis.Question.Ceiling;
        var given = $"max_size = {Name(analysis, capped, ceiling)}";
        Func<int, long> other = states.Passage is { } passage
            ? species => ceiling(species) + Math.Clamp(passage.Length, SmallestRise, LargestRise)
            : species => ceiling(species) + Math.Clamp(ceiling(species) / 4, SmallestRise / 4, LargestRise);
        var moments = MomentsUnder(analysis, capped, other);
        if (moments is null && capped.All(species => analysis.Question.Start[species] < ceiling(species)))
        {
            // The rates make no sense above the ceiling, so it is judged from below.
            other = species => ceiling(species) - 1;
            moments = MomentsUnder(analysis, capped, other);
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
                    $"{given} changes the answer: with {Name(analysis, capped, other)} the {name} is "
                        + $"{NumberText.PowerOfTen(after.Log10, digits)}; leave max_size out unless the ceiling is real"
                );
            }
        }

        return capped.Any(species => Drift.Follow(analysis.Problem, species, ceiling(species)).LastTurn > ceiling(species))
            ? Note($"{given} cuts off larger sizes at which the population would grow, which may change the answer")
            : states.Note;
    }

    /// <summary>
    /// What to say if the population can meet a ceiling by a time, where a second solution would take too long.
    /// </summary>
    public static Explanation? DescribeMeeting(ProblemAnalysis analysis, double last)
    {
        if (analysis.Question.MaxSize is null)
        {
            return null;
        }

        var coarse = NoiseGrid.Discretise(analysis);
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
                $"the population meets max_size = {Name(analysis, capped, analysis.Question.Ceiling)}, which may change the answer"
            );
    }

    private static Explanation Note(string text) => new(ReasonCode.MaxSizeMatters, text);

    private static string Name(ProblemAnalysis analysis, int[] capped, Func<int, long> size)
    {
        var named = capped.Select(species => $"{analysis.Model.Definition.Species[species]}: {size(species)}");
        return analysis.Question.Start.Length == 1 ? $"{size(0)}" : $"{{{string.Join(", ", named)}}}";
    }

    private static PassageMoments? MomentsUnder(ProblemAnalysis analysis, int[] capped, Func<int, long> size)
    {
        long?[] ceilings = [.. analysis.Question.MaxSize!.Select((given, i) => capped.Contains(i) ? size(i) : given)];
        var moved = analysis.Of(analysis.Model, analysis.Question with { MaxSize = ceilings });
        return NoAnswerException.Catch<PassageMoments?>(() => moved.States.Moments, _ => null);
    }
}
