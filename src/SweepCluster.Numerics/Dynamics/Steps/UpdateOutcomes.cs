using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>The chances of some values that are 1 apart.</summary>
internal readonly record struct ValueRun(double First, WideVector Chances);

/// <summary>Every outcome of each stage of an update, with its chance. One thread only.</summary>
/// <param name="farSizes">For each species, the size that may stand for all from it on, once the update is over.</param>
/// <param name="spend">Is told of the work, in nanoseconds.</param>
internal sealed class UpdateOutcomes(Update update, Problem problem, double[] farSizes, DrawGrid grid, Action<double> spend)
{
    private const double CostPerOutcome = 60;
    private const double CostPerChance = 25;

    // Of the laws of single draws that are kept: 30 MB.
    private const long MostKept = 2_000_000;

    // Whole values are one run unless they lie this much more thinly than side by side.
    private const int Sparseness = 16;

    private readonly Dictionary<(DrawLaw, double), WideVector> counts = [];
    private readonly Dictionary<DrawLaw, (double, WideNumber)[]> nodes = [];
    private long kept;

    public UpdateState State { get; } = new(update, problem);

    public UpdateStage[] Stages { get; } = UpdateStage.Of(update, problem.Model.Definition);

    /// <summary>The law of a stage's value, given the values that it reads. The caller must not change it.</summary>
    /// <exception cref="NoAnswerException">A draw or a size makes no sense, or the outcomes are too many.</exception>
    public ValueRun[] Of(UpdateStage stage)
    {
        var setting = stage.WithoutCounts;
        var rest = new Dictionary<double, WideNumber>();
        void Keep(double value, WideNumber chance)
        {
            value = setting.Species is null ? value : State.ToWhole(setting, value);
            rest[value] = rest.Count < DrawOutcomes.Limit ? rest.GetValueOrDefault(value) + chance : throw DrawOutcomes.TooMany();
        }

        Enumerate(stage.Rest, new(1), before => ForEach(State.LawOf(setting), (value, chance) => Keep(value, before * chance)));

        // One more than the ceiling is kept apart at first, to see whether that cuts anything.
        var (ceiling, far) = (double.PositiveInfinity, double.PositiveInfinity);
        if (setting.Species is { } species)
        {
            ceiling = problem.Question.MaxSize?[species] ?? ceiling;
            far = Math.Min(ceiling + 1, stage.IsRead ? far : farSizes[species]);
        }

        var (lowest, highest) = (rest.Keys.Min(), rest.Keys.Max());
        var room = Math.Max(0, far - lowest);
        var sum = stage.Counts.Aggregate(WideVector.Of(new(1)), (before, count) => Convolve(before, Mix(count, room), room));

        ValueRun Finish(double first, WideVector chances)
        {
            first = Math.Min(first, far);
            chances = Convolve(chances, sum, far - first);
            if (setting.Species is not null)
            {
                var least = Enumerable.Range(0, chances.Length).First(i => !chances[i].IsZero);
                _ = State.ToSize(setting, first + least);
                _ = State.ToSize(setting, first + chances.Length - 1);
                first = Math.Min(first, ceiling);
                chances.FoldAt((int)Math.Min(ceiling - first, chances.Length));
            }

            return new(first, chances);
        }

        if (highest - lowest > Sparseness * rest.Count || !rest.Keys.All(double.IsInteger))
        {
            return [.. rest.Select(each => Finish(each.Key, WideVector.Of(each.Value)))];
        }

        var dense = new WideVector();
        foreach (var (value, chance) in rest)
        {
            dense[(int)(value - lowest)] = chance;
        }

        return [Finish(lowest, dense)];
    }

    // The law of a sum, whose last entry stands for all from it on.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVector Convolve(WideVector one, WideVector other, double last)
    {
        var (shorter, longer) = one.Length <= other.Length ? (one, other) : (other, one);
        var end = (int)Math.Min(last, one.Length + other.Length - 2);
        spend((WideVector.EntryCost * shorter.Length * longer.Length) + (CostPerChance * end));
        var sum = new WideVector();
        var tail = longer.Sum(end + 1, longer.Length);
        var atEnd = default(WideNumber);
        for (var i = 0; i < shorter.Length; i++)
        {
            tail += i <= end ? longer[end - i] : default;
            atEnd += shorter[i] * tail;
            sum.Add(shorter[i], longer, 0, i, end - i);
        }

        sum[end] = atEnd;
        return sum;
    }

    // The law of the last of these settings, a count, over all outcomes of the others.
    private WideVector Mix(int[] places, double last)
    {
        var mixed = new WideVector();
        Enumerate(places.AsSpan(..^1), new(1), chance =>
        {
            var law = State.LawOf(update.Settings[places[^1] - update.First]);
            var (first, chances) =
                law.Kind == DrawKind.Value ? (Math.Min(law.A, last), WideVector.Of(new(1))) : (0, CountsOf(law, last));
            spend(WideVector.EntryCost * chances.Length);
            mixed.Add(chance, chances, first < DrawOutcomes.Limit ? (int)first : throw DrawOutcomes.TooMany());
        });
        return mixed;
    }

    // Sets these places to each combination of their outcomes in turn.
    private void Enumerate(ReadOnlySpan<int> places, WideNumber before, Action<WideNumber> visit)
    {
        if (places.IsEmpty)
        {
            visit(before);
            return;
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        var (place, others) = (places[0], places[1..].ToArray());
        ForEach(State.LawOf(update.Settings[place - update.First]), (value, chance) =>
        {
            State.Values[place] = value;
            Enumerate(others, before * chance, visit);
        });
    }

    private void ForEach(DrawLaw law, Action<double, WideNumber> visit)
    {
        if (law.Kind.IsCount())
        {
            var chances = CountsOf(law, double.PositiveInfinity);
            spend(CostPerOutcome * chances.Length);
            for (var k = 0; k < chances.Length; k++)
            {
                visit(k, chances[k]);
            }

            return;
        }

        (double, WideNumber)[]? outcomes = [(law.A, new(1))];
        if (law.Kind.IsContinuous() && !nodes.TryGetValue(law, out outcomes))
        {
            outcomes = DrawOutcomes.Nodes(law, grid);
            MakeRoom(outcomes.Length);
            nodes[law] = outcomes;
        }

        spend(CostPerOutcome * outcomes.Length);
        foreach (var (value, chance) in outcomes)
        {
            visit(value, chance);
        }
    }

    private WideVector CountsOf(DrawLaw law, double last)
    {
        if (!counts.TryGetValue((law, last), out var chances))
        {
            chances = DrawOutcomes.Counts(law, last, grid);
            MakeRoom(chances.Length);
            counts[(law, last)] = chances;
        }

        return chances;
    }

    private void MakeRoom(int entries)
    {
        spend(CostPerChance * entries);
        kept += entries;
        if (kept > MostKept)
        {
            counts.Clear();
            nodes.Clear();
            kept = entries;
        }
    }
}
