using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// A <see cref="PathSimulator"/> for long single runs, which come back to the same states again and again. It keeps each state's
/// rates and where its events led, and repeats such a step without evaluating a formula. The bits are the simulator's.
/// </summary>
internal sealed class CachedPath : IEventObserver
{
    public const double SecondsPerRepeat = 2e-8;

    private const int MostNumbersKept = 1 << 19;
    private const int Unknown = -1;

    // It divides PathSimulator.EventsBetweenChecks, so that no block runs past a check.
    private const int BlockLength = 256;

    private readonly int events;
    private readonly bool[] hasFixedJumps;
    private readonly int mostStates;

    // A state is its sizes, its phase, and 1 if exits are ignored.
    private readonly NodeTable states;
    private readonly long[] row;

    // For each state and event, the sum of the rates up to it and the state that it leads to. One more place follows the events:
    // it has the total rate, and stands for the environment's moves, which are left to the simulator.
    private readonly List<double> sums = [];
    private readonly List<int> landings = [];

    // Those from `taken` up to `drawn` are still to be taken, and lead to `state`.
    private readonly (double Time, int Landing)[] steps = new (double, int)[BlockLength];
    private int taken;
    private int drawn;
    private int state = Unknown;
    private int lastOutcome;

    /// <exception cref="NoAnswerException">The start is not allowed, or the model cannot be simulated.</exception>
    public CachedPath(Problem problem, CancellationToken cancellation)
    {
        var definition = problem.Model.Definition;
        Path = new(problem, cancellation) { Observer = this, HasPreciseWaits = true };
        events = definition.Events.Count;
        hasFixedJumps = [.. definition.Events.Select(HasFixedJumps)];
        row = new long[definition.Species.Count + 2];
        states = new(row.Length);
        mostStates = problem.IsHomogeneous ? MostNumbersKept / (events + row.Length) : 0;
    }

    /// <summary>Its run must be moved through this class alone.</summary>
    public PathSimulator Path { get; }

    /// <summary>Whether most steps can be expected to be repeats, as in one or two species with fixed jumps.</summary>
    public static bool LikelyRepeats(Problem problem) =>
        problem.IsHomogeneous && problem.Question.Start.Length <= 2 && problem.Model.Definition.Events.All(HasFixedJumps);

    /// <inheritdoc cref="PathSimulator.Start"/>
    public void Start(ContentKey stream, long run)
    {
        Path.Start(stream, run);
        state = FindState();
        taken = drawn = BlockLength;
    }

    /// <summary>Lets a run that has ended go on, past the target and failure alike.</summary>
    public void IgnoreExits()
    {
        Path.IgnoreExits();
        state = FindState();
    }

    /// <summary>As <see cref="PathSimulator.Step"/>. The time limit may change only when a run has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Step(double until)
    {
        // A block that ended early did so at a step that only the simulator can take.
        if (taken == drawn && (drawn < BlockLength || !DrawKnownSteps(until)))
        {
            return StepAndLearn(until);
        }

        var (time, landing) = steps[taken++];
        Path.Repeat(time, states[landing]);
        return true;
    }

    public void BeforeEvent(PathSimulator path, int outcome, double[] jumps) => lastOutcome = outcome;

    private static bool HasFixedJumps(ModelEvent each) => each.Changes.All(change => change.Kind == JumpKind.Fixed);

    // The steps are drawn ahead, as the processor overlaps their logarithms only in a short loop. Returns false if there is none.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool DrawKnownSteps(double until)
    {
        if (state == Unknown || Path.IsCheckDue)
        {
            return false;
        }

        var allSums = CollectionsMarshal.AsSpan(sums);
        var allLandings = CollectionsMarshal.AsSpan(landings);
        var block = steps.AsSpan((int)(Path.Progress.Events % BlockLength)..);
        var random = Path.Random;
        var before = random.State;
        var limit = Math.Min(until, double.MaxValue);
        var time = Path.Progress.WaitingSince;
        var at = state;
        var count = 0;
        for (; count < block.Length; count++)
        {
            var first = at * (events + 1);
            var total = allSums[first + events];
            var draw = StepDraw.Precise(random);
            time += draw.Wait / total;
            var landing = allLandings[first + StepDraw.FindOutcome(draw.Choice * total, allSums.Slice(first, events))];
            if (landing == Unknown || time > limit)
            {
                break;
            }

            block[count] = (time, landing);
            at = landing;
        }

        // The simulator must draw the step that was left with the same numbers.
        if (count < block.Length)
        {
            random.State = before;
            StepDraw.SkipPrecise(random, count);
        }

        state = at;
        taken = BlockLength - block.Length;
        drawn = taken + count;
        return count > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool StepAndLearn(double until)
    {
        var from = state;
        var hasMoved = Path.Step(until);
        taken = drawn = BlockLength;

        // A run that has left a full cache behind seldom comes back, so it is looked for less often.
        var isOutside = from == Unknown && states.Count == mostStates;
        state = isOutside && Path.Progress.Events % BlockLength != 0 ? Unknown : FindState();
        if (hasMoved && from != Unknown && lastOutcome < events && hasFixedJumps[lastOutcome])
        {
            var first = from * (events + 1);
            var rates = CollectionsMarshal.AsSpan(sums).Slice(first, events + 1);
            Path.CumulativeRates.CopyTo(rates);
            rates[events] = rates[events - 1] + Path.LeaveRate;
            landings[first + lastOutcome] = state;
        }

        return hasMoved;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindState()
    {
        if (mostStates == 0 || Path.Status != RunStatus.Open)
        {
            return Unknown;
        }

        var sizes = Path.State.Sizes;
        for (var i = 0; i < sizes.Length; i++)
        {
            row[i] = (long)sizes[i];
        }

        row[^2] = Path.Progress.Phase;
        row[^1] = Path.Progress.IgnoresExits ? 1 : 0;
        var found = states.Find(row);
        if (found != Unknown || states.Count == mostStates)
        {
            return found;
        }

        for (var i = 0; i <= events; i++)
        {
            sums.Add(0);
            landings.Add(Unknown);
        }

        return states.Add(row);
    }
}
