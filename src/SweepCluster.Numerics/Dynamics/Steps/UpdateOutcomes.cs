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
    private const double CostPerChance = 3;
    private const double CostPerLaw = 400;
    private const double CostPerNode = 200;
    private const double CostPerProbe = 250;

    // Of the nodes that are kept: 50 MB.
    private const long MostKept = 2_000_000;

    // Whole values are one run unless they lie this much more thinly than side by side.
    private const int Sparseness = 16;

    private readonly WideVector scratch = new();
    private readonly Dictionary<DrawLaw, (double, WideNumber)[]> nodes = [];
    private long kept;

    public UpdateState State { get; } = new(update, problem);

    public UpdateStage[] Stages { get; } = UpdateStage.Of(update, problem.Model.Definition).Stages;

    // For the place of each new size, the size that stands for all from it on. One more than the ceiling is kept apart at first, to
    // see whether that cuts anything.
    private Dictionary<int, double> FarSizes =>
        field ??= (
            from stage in Stages
            where stage.WithoutCounts.Species is not null
            let species = stage.WithoutCounts.Species!.Value
            let pastCeiling = problem.Question.MaxSize?[species] + 1 ?? double.PositiveInfinity
            let own = CeilingOf(stage)
            let last = Math.Min(pastCeiling, update.Rounds || DrawLaw.IsWhole(own) ? Arithmetic.Round(own) : Math.Ceiling(own))
            select (stage.Place, stage.IsRead ? last : Math.Min(last, farSizes[species]))
        ).ToDictionary();

    /// <summary>The law of a stage's value, given the values that it reads. The caller must not change it.</summary>
    /// <exception cref="NoAnswerException">A draw or a size makes no sense, or the outcomes are too many.</exception>
    public ValueRun[] Of(UpdateStage stage)
    {
        var setting = stage.WithoutCounts;
        var far = FarSizes.GetValueOrDefault(stage.Place, double.PositiveInfinity);
        var rest = new Dictionary<double, WideNumber>();
        void Keep(double value, WideNumber chance)
        {
            value = setting.Species is null ? value : Math.Min(far, State.ToWhole(setting, value));
            rest[value] = rest.Count < DrawOutcomes.Limit ? rest.GetValueOrDefault(value) + chance : throw DrawOutcomes.TooMany();
        }

        Enumerate(stage, stage.Rest, new(1), before =>
            ForEach(stage, stage.Place, setting, (value, chance) => Keep(value, before * chance))
        );

        var ceiling = (setting.Species is { } species ? problem.Question.MaxSize?[species] : null) ?? double.PositiveInfinity;
        var (lowest, highest) = (rest.Keys.Min(), rest.Keys.Max());
        var room = Math.Max(0, far - lowest);
        var sum = stage.Counts.Aggregate(WideVector.Of(new(1)), (before, count) =>
            Convolution.Of(before, Mix(stage, count, room), room, spend)
        );

        ValueRun Finish(double first, WideVector chances)
        {
            chances = Convolution.Of(chances, sum, far - first, spend);
            if (setting.Species is not null)
            {
                var least = Enumerable.Range(0, chances.Length).First(i => !chances[i].IsZero);
                _ = State.ToSize(setting, first + least);
                _ = State.ToSize(setting, Math.Min(first + chances.Length - 1, CeilingOf(stage)));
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

    private double CeilingOf(UpdateStage stage) =>
        (stage.Ceiling?.Evaluate(State.Values) ?? double.PositiveInfinity) is var size && double.IsNaN(size)
            ? State.ToWhole(stage.WithoutCounts, size)
            : size;

    // The law of the last of these settings, a count, over all outcomes of the others.
    private WideVector Mix(UpdateStage stage, int[] places, double last)
    {
        var mixed = new WideVector();
        void Add(WideNumber chance)
        {
            var law = State.LawOf(update.Settings[places[^1] - update.First]);
            if (law.Kind != DrawKind.Value)
            {
                mixed.Add(chance, CountsOf(law, last, scratch));
                return;
            }

            mixed[Math.Min(law.A, last) is < DrawOutcomes.Limit and var count ? (int)count : throw DrawOutcomes.TooMany()] +=
                chance;
        }

        Enumerate(stage, places.AsSpan(..^1), new(1), Add);
        return mixed;
    }

    // Sets these places to each combination of their outcomes in turn.
    private void Enumerate(UpdateStage stage, ReadOnlySpan<int> places, WideNumber before, Action<WideNumber> visit)
    {
        if (places.IsEmpty)
        {
            visit(before);
            return;
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        var (place, others) = (places[0], places[1..].ToArray());
        void Visit(double value, WideNumber chance)
        {
            State.Values[place] = value;
            Enumerate(stage, others, before * chance, visit);
        }

        ForEach(stage, place, update.Settings[place - update.First], Visit);
    }

    private void ForEach(UpdateStage stage, int place, Setting setting, Action<double, WideNumber> visit)
    {
        var law = State.LawOf(setting);
        if (law.Kind.IsCount())
        {
            var chances = CountsOf(law, double.PositiveInfinity, new());
            spend(CostPerOutcome * chances.Length);
            for (var k = 0; k < chances.Length; k++)
            {
                visit(k, chances[k]);
            }

            return;
        }

        var outcomes =
            !law.Kind.IsContinuous() ? [(law.A, new(1))]
            : stage.Probes.TryGetValue(place, out var probes)
                ? DrawOutcomes.Nodes(law, grid, value => FindPiece(place, value, probes))
            : NodesOf(law);
        spend(CostPerOutcome * outcomes.Length);
        foreach (var (value, chance) in outcomes)
        {
            visit(value, chance);
        }
    }

    private long FindPiece(int place, double value, BreakProbe[] probes)
    {
        spend(CostPerProbe * probes.Length);
        State.Values[place] = value;
        var all = 0L;
        foreach (var probe in probes)
        {
            var (size, piece) = DrawBreaks.Evaluate(probe.Tree, State.Values);
            all = (31 * all) + (probe.SizePlace is { } at && size >= FarSizes[at] ? 0 : piece);
        }

        return all;
    }

    private WideVector CountsOf(DrawLaw law, double last, WideVector chances)
    {
        spend(CostPerLaw + (CostPerChance * DrawOutcomes.Counts(law, last, grid, chances).Length));
        return chances;
    }

    private (double, WideNumber)[] NodesOf(DrawLaw law)
    {
        if (nodes.TryGetValue(law, out var known))
        {
            return known;
        }

        var found = DrawOutcomes.Nodes(law, grid);
        spend(CostPerNode * found.Length);
        kept += found.Length;
        if (kept > MostKept)
        {
            nodes.Clear();
            kept = found.Length;
        }

        return nodes[law] = found;
    }
}
