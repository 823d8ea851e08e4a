using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>
/// Carries a law through an update, one stage after another. Between two stages it is the joint law of only those values that are
/// still needed, so the ways to the same values are added up at once. One thread only.
/// </summary>
internal sealed class UpdateFlow
{
    private const double CostPerValue = 100;
    private const double CostPerLine = 200;

    // Of the joint law between two stages, and of the stages' laws that are kept: about 130 MB each.
    private const long EntryLimit = 8_000_000;
    private const int EntriesPerLine = 12;

    // Runs of whole values that start within the same block of so many share a line.
    private const double BlockLength = 4096;

    private readonly OperationBudget budget;
    private readonly UpdateOutcomes outcomes;
    private readonly double[] values;
    private readonly int[] results;
    private readonly (NodeTable Keys, List<ValueRun[]> Laws)?[] known;
    private long kept;

    /// <inheritdoc cref="UpdateOutcomes"/>
    public UpdateFlow(Update update, ProblemAnalysis analysis, double[] farSizes, OperationBudget budget)
    {
        this.budget = budget;
        outcomes = new(update, analysis.Problem, farSizes, analysis.DrawGrid, budget.Spend);
        values = outcomes.State.Values;
        results = UpdateStage.ResultPlaces(update, analysis.Model.Definition);
        known = new (NodeTable, List<ValueRun[]>)?[outcomes.Stages.Length];
    }

    /// <summary>Is given the sizes and then the tag of a state, which it may change, and its mass.</summary>
    public delegate void Landing(Span<long> row, WideNumber mass);

    /// <inheritdoc cref="UpdateState.IsCapped"/>
    public bool[] IsCapped => outcomes.State.IsCapped;

    /// <param name="sources">Each with the model's variables, and a tag that its landings keep.</param>
    /// <param name="land">A state may come more than once.</param>
    /// <exception cref="NoAnswerException">It is over a limit, or the update makes no sense at a state that it meets.</exception>
    public void Push(IEnumerable<(ModelState Source, long Tag, WideNumber Mass)> sources, Landing land)
    {
        var layer = new Layer(outcomes.Stages[0], values);
        foreach (var (source, tag, mass) in sources)
        {
            source.Variables.CopyTo(values);
            Spread(0, layer, tag, mass);
        }

        for (var stage = 1; stage < outcomes.Stages.Length; stage++)
        {
            var next = new Layer(outcomes.Stages[stage], values);
            var number = stage;
            layer.Visit((tag, mass) => Spread(number, next, tag, mass));
            layer = next;
        }

        var row = new long[results.Length + 1];
        budget.Spend(CostPerValue * layer.Entries);
        layer.Visit(
            (tag, mass) =>
            {
                for (var species = 0; species < results.Length; species++)
                {
                    row[species] = (long)values[results[species]];
                }

                row[^1] = tag;
                land(row, mass);
            }
        );
    }

    // Small whole doubles differ in their top bits alone, which a table's hash would not spread. This is its own inverse.
    private static long Fold(long bits) => bits ^ (bits >>> 32);

    private static long Encode(double value) => Fold(BitConverter.DoubleToInt64Bits(value + 0.0));

    private static double Decode(long key) => BitConverter.Int64BitsToDouble(Fold(key));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int stage, Layer layer, long tag, WideNumber mass)
    {
        var work = CostPerValue;
        foreach (var run in LawOf(stage))
        {
            layer.Add(tag, mass, run);
            work += CostPerLine + (WideVector.EntryCost * run.Chances.Length);
        }

        budget.Spend(work);
        if (layer.Entries > EntryLimit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooManyStates,
                "the states within a step are over the limit of 8e6; use fewer sizes or stages, or ssa or splitting"
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ValueRun[] LawOf(int number)
    {
        var stage = outcomes.Stages[number];
        Span<long> key = stackalloc long[stage.Reads.Length];
        for (var i = 0; i < key.Length; i++)
        {
            key[i] = Encode(values[stage.Reads[i]]);
        }

        var (keys, laws) = known[number] ??= (new(key.Length), []);
        if (keys.Find(key) is >= 0 and var found)
        {
            return laws[found];
        }

        var law = outcomes.Of(stage);
        keys.Add(key);
        laws.Add(law);
        kept += law.Sum(run => run.Chances.Length + EntriesPerLine);
        if (kept > EntryLimit)
        {
            Array.Clear(known);
            kept = 0;
        }

        return law;
    }

    // The joint law after a stage. A line holds the masses along the stage's own value, with all that is carried fixed.
    private sealed class Layer(UpdateStage stage, double[] values)
    {
        private readonly NodeTable keys = new(stage.Carried.Length + 2, 4);
        private readonly List<WideVector> lines = [];
        private readonly long[] key = new long[stage.Carried.Length + 2];

        public long Entries { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(long tag, WideNumber mass, ValueRun run)
        {
            var isShared = double.IsInteger(run.First) && (run.Chances.Length > 1 || stage.Counts.Length > 0);
            var origin = isShared ? Math.Floor(run.First / BlockLength) * BlockLength : run.First;
            for (var i = 0; i < stage.Carried.Length; i++)
            {
                key[i] = Encode(values[stage.Carried[i]]);
            }

            (key[^2], key[^1]) = (Encode(origin), tag);
            var number = keys.Find(key);
            if (number < 0)
            {
                number = keys.Add(key);
                lines.Add(new());
                Entries += EntriesPerLine;
            }

            var line = lines[number];
            Entries -= line.Length;
            line.Add(mass, run.Chances, isShared ? (int)(run.First - origin) : 0);
            Entries += line.Length;
        }

        // Sets the values to each combination that has a mass.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit(Action<long, WideNumber> visit)
        {
            for (var number = 0; number < lines.Count; number++)
            {
                var own = keys[number];
                for (var i = 0; i < stage.Carried.Length; i++)
                {
                    values[stage.Carried[i]] = Decode(own[i]);
                }

                for (var i = 0; i < lines[number].Length; i++)
                {
                    if (lines[number][i] is { IsZero: false } mass)
                    {
                        values[stage.Place] = Decode(own[^2]) + i;
                        visit(own[^1], mass);
                    }
                }
            }
        }
    }
}
