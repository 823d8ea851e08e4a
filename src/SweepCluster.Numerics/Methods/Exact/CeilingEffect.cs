using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>Finds out whether the user's max_size sets an answer, by solving once more under another.</summary>
internal static class CeilingEffect
{
    private const long SmallestRise = 32;
    private const long LargestRise = 1 << 20;

    // The relative changes that show in the nine digits of a mean and in the six of a risk.
    private const double LeastChangeOfMean = 1e-9;
    private const double LeastChangeOfRisk = 2e-6;

    // Risks that took more operations than this, a fraction of a second, are not found twice.
    private const double MostWorkRepeated = 3e8;

    // Without its ceilings a point is surely within reach if it has no more states than this.
    private const double FewStates = 100_000;

    /// <summary>What to say of the ceilings if they change the chance or the mean; otherwise null.</summary>
    public static Explanation? DescribeForMean(ProblemAnalysis analysis, StateSpace states)
    {
        if (Capped(states.IsCapped) is not [_, ..] capped)
        {
            return null;
        }

        (string, double)[] Answers(PassageMoments moments) =>
            [("chance", moments.Probability.Log10), ("mean time", moments.Mean.Log10)];
        var ofChange = DescribeChange(
            analysis,
            capped,
            states.Passage?.Length,
            Answers(states.Moments),
            moved => Answers(ExactPassage.FindStates(moved).Moments),
            LeastChangeOfMean
        );
        return ofChange ?? DescribeFarGrowth(analysis, capped);
    }

    // However seldom a run gets to a far stable state, it may stay there long enough to set the mean.
    private static Explanation? DescribeFarGrowth(ProblemAnalysis analysis, int[] capped)
    {
        var stable = WithoutCeilings(analysis, capped).Stable;
        var mayGrow = stable.MayGrowForEver && analysis.Question.Failure is null;
        return mayGrow || capped.Any(species => stable.Box.Highest[species] > analysis.Question.Ceiling(species))
            ? Note(
                $"{Given(analysis, capped)} cuts off larger sizes at which the population would grow, "
                    + "which may change the mean time"
            )
            : null;
    }

    /// <summary>What to say of the ceilings if they change a risk; otherwise null.</summary>
    /// <param name="budget">What finding the risks took.</param>
    public static Explanation? DescribeForRisks(
        ProblemAnalysis analysis,
        double[] horizons,
        TransientResults risks,
        OperationBudget budget
    )
    {
        if (Capped(risks.IsCapped) is not [_, ..] capped || budget.Spent > MostWorkRepeated)
        {
            return DescribeMeeting(analysis, risks.IsCapped, "the risks");
        }

        (string, double)[] Answers(TransientResults found) =>
            [
                .. from key in risks.Keys
                orderby key.Argument descending
                select ($"risk by {NumberText.Rounded(key.Argument)}", found.GetValueOrDefault(key, double.NegativeInfinity)),
            ];
        return DescribeChange(
            analysis,
            capped,
            null,
            Answers(risks),
            moved => Answers(ExactRisks.Find(moved, horizons, budget)),
            LeastChangeOfRisk
        );
    }

    /// <summary>What to say of the ceilings if they change the chance or the mean of a model with a step; otherwise null.</summary>
    /// <param name="budget">What finding those took.</param>
    public static Explanation? DescribeForSteps(
        ProblemAnalysis analysis,
        TransientResults moments,
        Func<ProblemAnalysis, TransientResults> solve,
        OperationBudget budget
    )
    {
        (string, double)[] Answers(TransientResults found) =>
            [("chance", found[new(ResultKind.Chance)]), ("mean time", found[new(ResultKind.Mean)])];
        return Capped(moments.IsCapped) is [_, ..] capped && budget.Spent <= MostWorkRepeated
            ? DescribeChange(analysis, capped, null, Answers(moments), moved => Answers(solve(moved)), LeastChangeOfRisk)
                ?? DescribeFarGrowth(analysis, capped)
            : DescribeMeeting(analysis, moments.IsCapped, "the mean time");
    }

    /// <summary>What to say if the population meets a ceiling, where a second solution would take too long.</summary>
    public static Explanation? DescribeMeeting(ProblemAnalysis analysis, bool[] isCapped, string quantity) =>
        Capped(isCapped) is [_, ..] capped ? Meets(analysis, capped, quantity) : null;

    /// <summary>
    /// The work of the mean under raised ceilings, as a multiple of that under the given ones; 0 if none is met. It grows with
    /// about the root of the box, since the target and the rates keep runs from much of it.
    /// </summary>
    public static double PredictGrowth(ProblemAnalysis analysis, bool[] isCapped) =>
        Capped(isCapped)
            .Select(analysis.Question.Ceiling)
            .Select(ceiling => Math.Sqrt((Raise(ceiling) + 1.0) / (ceiling + 1)))
            .DefaultIfEmpty(0)
            .Aggregate((product, each) => product * each);

    /// <summary>Of finding risks again under the raised ceilings, and of the advice on those.</summary>
    /// <param name="once">Their price under the given ones.</param>
    public static Price PredictRisks(ProblemAnalysis analysis, bool[] isCapped, Price once, Func<ProblemAnalysis, Price> predict)
    {
        if (Capped(isCapped) is not [_, ..] capped || once.Seconds > MostWorkRepeated * OperationBudget.SecondsPerUnit)
        {
            return 0;
        }

        Price WithAdvice()
        {
            var before = analysis.Meter.Spent;
            _ = WithoutCeilings(analysis, capped).PlainlyStable;
            var advising = analysis.Meter.Spent - before;
            return advising + predict(WithCeilings(analysis, capped, species => Raise(analysis.Question.Ceiling(species))));
        }

        // Whatever becomes of that solution, the answer stands.
        var again = analysis.Meter.Quickly(
            () => NoAnswerException.Catch(WithAdvice, _ => once),
            stop => new(stop.LeastSeconds, Certainty.AtLeast)
        );
        return again.IsLowerBound ? again with { Certainty = Certainty.AtLeast } : again;
    }

    private static long Raise(long ceiling) => ceiling + Math.Clamp(ceiling / 4, SmallestRise / 4, LargestRise);

    private static int[] Capped(bool[] isCapped) => [.. Enumerable.Range(0, isCapped.Length).Where(species => isCapped[species])];

    private static Explanation Note(string text) => new(ReasonCode.MaxSizeMatters, text);

    private static Explanation Meets(ProblemAnalysis analysis, int[] capped, string quantity) =>
        Note($"the population meets {Given(analysis, capped)}, which may change {quantity}");

    private static string Given(ProblemAnalysis analysis, int[] capped) =>
        $"max_size = {Name(analysis, capped, analysis.Question.Ceiling)}";

    private static string Name(ProblemAnalysis analysis, int[] capped, Func<int, long> size)
    {
        var named = capped.Select(species => $"{analysis.Model.Definition.Species[species]}: {size(species)}");
        return analysis.Question.Start.Length == 1 ? $"{size(0)}" : $"{{{string.Join(", ", named)}}}";
    }

    /// <param name="length">Of the passage, if it is that of one species.</param>
    private static Explanation? DescribeChange(
        ProblemAnalysis analysis,
        int[] capped,
        long? length,
        (string Name, double Log10)[] answers,
        Func<ProblemAnalysis, (string Name, double Log10)[]> solve,
        double leastChange
    )
    {
        (string Name, double Log10)[]? Under(Func<int, long> size) =>
            NoAnswerException.Catch<(string, double)[]?>(
                () => solve(WithCeilings(analysis, capped, species => size(species))),
                _ => null
            );

        var ceiling = analysis.Question.Ceiling;
        Func<int, long> other = length is { } sizes
            ? species => ceiling(species) + Math.Clamp(sizes, SmallestRise, LargestRise)
            : species => Raise(ceiling(species));
        var changed = Under(other);
        var canRise = changed is not null;
        if (!canRise && capped.All(species => analysis.Question.Start[species] < ceiling(species)))
        {
            // The rates make no sense above the ceiling, or the states are too many, so it is judged from below.
            other = species => ceiling(species) - 1;
            changed = Under(other);
        }

        if (changed is null)
        {
            return Meets(analysis, capped, $"the {answers[^1].Name}");
        }

        foreach (var ((name, before), (_, after)) in answers.Zip(changed))
        {
            var change = Math.Abs(Math.Pow(10, after - before) - 1);
            if (change > leastChange)
            {
                var digits = Math.Clamp(2 - (int)Math.Log10(Math.Min(1, change)), 3, 12);
                var value = double.IsFinite(after) ? NumberText.PowerOfTen(after, digits) : "0";
                return Note(
                    $"{Given(analysis, capped)} changes the answer: with {Name(analysis, capped, other)} the {name} is {value}"
                        + (canRise ? Advise(analysis, capped) : "")
                );
            }
        }

        return null;
    }

    private static string Advise(ProblemAnalysis analysis, int[] capped)
    {
        var free = WithoutCeilings(analysis, capped);
        return free.PlainlyStable switch
        {
            { MayGrowForEver: true } => "; without a ceiling the population may grow for ever, so give the real one",
            { ComesBack: true } when free.Likely.Volume <= FewStates => "; leave max_size out unless the ceiling is real",
            _ => "; raise it unless the ceiling is real",
        };
    }

    private static StartingBounds WithoutCeilings(ProblemAnalysis analysis, int[] capped) =>
        NoiseGrid.Discretise(WithCeilings(analysis, capped, _ => null)).PassageBounds.Starting;

    private static ProblemAnalysis WithCeilings(ProblemAnalysis analysis, int[] capped, Func<int, long?> size)
    {
        long?[] ceilings = [.. analysis.Question.MaxSize!.Select((given, i) => capped.Contains(i) ? size(i) : given)];
        return analysis.Of(analysis.Model, analysis.Question with { MaxSize = ceilings });
    }
}
