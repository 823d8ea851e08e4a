using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// Remembers the rates of the states that a path has met, and where their events lead. In a stiff model nearly all events are
/// fast ones that stay in their cells, such as binding and unbinding, and it takes those one after another without evaluating a
/// formula. A step that it cannot take is left to the path with its random numbers unused, so the cache decides the cost and has
/// no effect on the bits.
/// </summary>
internal sealed class StepCache
{
    /// <summary>The time of one of its steps, as a share of that of an ordinary one.</summary>
    public const double RelativeCost = 1.0 / 8;

    // One bit for each in a state's mask of rare outcomes, and one for no outcome.
    private const int MostEvents = 63;

    // Sizes and rates in all, which take some 100 MB. Then it starts afresh.
    private const int MostEntries = 1 << 22;

    // Where states seldom recur it gives up: once it has worked out so many moves, and taken so few steps for each.
    private const long TrialMoves = 20_000;
    private const long FewestStepsPerMove = 4;

    // Stands for the end of a move that only the path may take.
    private static readonly Node Outside = new([], [], 0);

    private readonly PathSimulator path;
    private readonly RareOutcomes rare;
    private readonly SplittingFactors factors;
    private readonly ModelEvent[] events;
    private readonly PathSimulator scratch;
    private readonly Dictionary<double[], Node> nodes = new(new SizesComparer());
    private readonly double[] key;
    private Node last = Outside;
    private long moves;

    public StepCache(ProblemAnalysis analysis, PathSimulator path, RareOutcomes rare, SplittingFactors factors)
    {
        this.path = path;
        this.rare = rare;
        this.factors = factors;
        events = [.. analysis.Model.Definition.Events];
        scratch = new(analysis.Problem, analysis.Cancellation);
        key = new double[analysis.Question.Start.Length];
    }

    /// <summary>Those that it has taken.</summary>
    public long Steps { get; private set; }

    /// <summary>Whether the sizes alone decide the rates, the exits and the progress.</summary>
    public static bool Suits(Problem problem, IEnumerable<Route> routes)
    {
        var definition = problem.Model.Definition;
        Exit?[] exits = [problem.Question.Target, problem.Question.Failure];
        var formulas = exits
            .OfType<Exit>()
            .Select(exit => exit.ToFormula(definition))
            .Concat(routes.Select(each => each.Progress));
        return problem.IsHomogeneous
            && problem.Model.Environment is null
            && definition.Events.Count <= MostEvents
            && !definition.Reads(definition.TimePosition)
            && !formulas.Any(formula => formula.Uses.Contains(definition.TimePosition));
    }

    /// <summary>Takes the open path's steps before this time, up to the first that changes a cell or is new to it.</summary>
    /// <returns>Whether the last step was such a one. So whoever looks at those sees every state.</returns>
    /// <exception cref="NoAnswerException">The model fails at a state, or the path has used up its steps.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance(double until)
    {
        if (moves > TrialMoves + (Steps / FewestStepsPerMove))
        {
            return false;
        }

        // The path has its own checks to make at the multiples of this number.
        var most = -path.Progress.Events & (PathSimulator.EventsBetweenChecks - 1);
        var random = path.Random;
        var node = path.State.Sizes.SequenceEqual(last.Sizes) ? last : Find(path.State);
        var hasMoved = false;
        var time = path.Progress.WaitingSince;
        var count = 0;
        for (; count < most && !hasMoved; count++)
        {
            var unused = random.State;
            var draw = StepDraw.Of(random.Bits());
            var next = time + (draw.Wait / node.TotalRate);
            var outcome = node.FindOutcome(draw.Choice * node.TotalRate);
            var proposed = Math.Min(rare.DrawProposal(random), events.Length);
            var isPlain =
                next < until && outcome < events.Length && (node.RareMask & ((1UL << outcome) | (1UL << proposed))) == 0;

            var known = isPlain ? node.Next[outcome] : Outside;
            var to = known ?? AddMove(node, outcome);
            if (to == Outside)
            {
                random.State = unused;
                break;
            }

            hasMoved = known is null || (node.CellChangeMask & (1UL << outcome)) != 0;
            node = to;
            time = next;
        }

        if (count > 0)
        {
            node.Sizes.CopyTo(path.State.Sizes);
            path.State.Time = time;
            path.Progress.WaitingSince = time;
            path.Progress.Events += count;
            Steps += count;
            path.CountEvents(count);
        }

        last = node;
        return hasMoved;
    }

    private Node Find(ModelState state)
    {
        state.Sizes.CopyTo(key);
        if (nodes.TryGetValue(key, out var node))
        {
            return node;
        }

        if (nodes.Count * (key.Length + events.Length) >= MostEntries)
        {
            nodes.Clear();
        }
        var rates = Array.ConvertAll(events, state.Rate);
        var sum = 0.0;
        var cumulative = Array.ConvertAll(rates, rate => sum += rate);
        var mask = 0UL;
        for (var outcome = 0; outcome < rates.Length; outcome++)
        {
            mask |= rates[outcome] > 0 && rare.MayBeRare(outcome, rates[outcome] / sum) ? 1UL << outcome : 0;
        }

        node = new(state.Sizes.ToArray(), cumulative, mask);
        return nodes[node.Sizes] = node;
    }

    private Node AddMove(Node from, int outcome)
    {
        moves++;
        var state = scratch.State;
        Span<int> before = stackalloc int[factors.Routes.Length];
        Span<int> after = stackalloc int[factors.Routes.Length];
        from.Sizes.CopyTo(state.Sizes);
        factors.Find(state, before);
        scratch.Take(outcome, SlowStates.LowestJumps(state, events[outcome]));
        if (scratch.Status != RunStatus.Open)
        {
            return from.Next[outcome] = Outside;
        }

        factors.Find(state, after);
        from.CellChangeMask |= before.SequenceEqual(after) ? 0 : 1UL << outcome;
        return from.Next[outcome] = Find(state);
    }

    private sealed class Node(double[] sizes, double[] cumulativeRates, ulong rareMask)
    {
        private readonly Vector256<double>[] sums = Pack(cumulativeRates);

        public double[] Sizes { get; } = sizes;

        public double TotalRate { get; } = cumulativeRates.LastOrDefault();

        /// <summary>A bit for each outcome that <see cref="RareOutcomes"/> may act on, as it does on all random jumps.</summary>
        public ulong RareMask { get; } = rareMask;

        /// <summary>A bit for each known outcome that leads to another cell.</summary>
        public ulong CellChangeMask { get; set; }

        /// <summary>By outcome; null until it has been drawn.</summary>
        public Node?[] Next { get; } = new Node?[cumulativeRates.Length];

        /// <summary>As <see cref="StepDraw.FindOutcome"/>, four events at a time.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int FindOutcome(double choice)
        {
            var choices = Vector256.Create(choice);
            var outcome = 0;
            foreach (var four in sums)
            {
                outcome += BitOperations.PopCount(Vector256.GreaterThanOrEqual(choices, four).ExtractMostSignificantBits());
            }

            return outcome;
        }

        private static Vector256<double>[] Pack(double[] values)
        {
            var packed = new Vector256<double>[(values.Length + Vector256<double>.Count - 1) / Vector256<double>.Count];
            var flat = MemoryMarshal.Cast<Vector256<double>, double>(packed.AsSpan());
            flat.Fill(double.PositiveInfinity);
            values.CopyTo(flat);
            return packed;
        }
    }

    private sealed class SizesComparer : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) =>
            MemoryMarshal.AsBytes(x.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(y.AsSpan()));

        public int GetHashCode(double[] sizes)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(sizes.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
