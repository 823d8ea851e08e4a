using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>A run in which a species is far from its usual size.</summary>
/// <param name="Offset">The size less the usual one.</param>
internal sealed record Excursion(int Species, double Offset, RunState Run);

/// <summary>
/// For each species that matters, on each side of its usual size and in each doubling of the distance, the furthest state that
/// was met. The hazard is constant only if runs soon come back from all of these. One that has come halfway counts as back, since
/// the next state answers for the rest of the way.
/// </summary>
internal sealed class Excursions
{
    // Events by which a species is pushed on. It passes the threshold of a second stable state that a run could ever cross.
    private const int MostPushes = 256;

    // Of the distance; enough for any size.
    private const int Doublings = 64;

    private readonly ProblemAnalysis analysis;
    private readonly double[] usual;
    private readonly int[] species;
    private readonly Excursion?[] furthest;

    // For each species, offsets of which none is further than the one in its place.
    private readonly Interval[] passed;
    private readonly PathSimulator path;

    /// <param name="usual">The whole size of each species about which the runs wait.</param>
    public Excursions(ProblemAnalysis analysis, double[] usual)
    {
        this.analysis = analysis;
        this.usual = usual;
        species = [.. Enumerable.Range(0, usual.Length).Where(i => analysis.Matters[i])];
        furthest = new Excursion?[2 * Doublings * usual.Length];
        passed = new Interval[usual.Length];
        path = new(analysis.Problem, analysis.Cancellation);
    }

    public IEnumerable<Excursion> Met => furthest.OfType<Excursion>();

    /// <summary>False only if <see cref="Add"/> would not keep a run with these sizes, which are so many places apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFurthest(ref double sizes, int stride)
    {
        var isFurthest = false;
        foreach (var i in species)
        {
            var offset = Unsafe.Add(ref sizes, i * stride) - usual[i];
            isFurthest |= (offset < passed[i].Low | offset > passed[i].High) && IsFurthest(i, offset);
        }

        return isFurthest;
    }

    /// <summary>Notes the state of an open run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PathSimulator run)
    {
        foreach (var i in species)
        {
            var offset = run.State.Sizes[i] - usual[i];
            if (FindPlace(i, offset) is >= 0 and var place)
            {
                furthest[place] = new(i, offset, run.Save());
            }
        }
    }

    /// <summary>States beyond those that were met, reached by events that each move a species further out.</summary>
    public List<Excursion> PushFurther()
    {
        var pushed = new List<Excursion>();
        foreach (var side in Met.GroupBy(each => (each.Species, Math.Sign(each.Offset))))
        {
            var last = side.Last();
            var kept = last;
            for (var pushes = 0; pushes < MostPushes && Push(last) is { } next; pushes++)
            {
                last = next;
                if (last.Offset / kept.Offset >= 2)
                {
                    pushed.Add(kept = last);
                }
            }

            if (last != kept)
            {
                pushed.Add(last);
            }
        }

        return pushed;
    }

    /// <summary>Whether a run from there has yet to come halfway back.</summary>
    public bool IsStillOut(Excursion from, ModelState state) =>
        (state.Sizes[from.Species] - usual[from.Species]) / from.Offset > 0.5;

    public string DescribeSlow(Excursion slow)
    {
        var name = analysis.Model.Definition.Species[slow.Species];
        var reached = NumberText.Exact(slow.Run.Sizes[slow.Species]);
        return $"the mean may be set by a slow species: runs that reach {name} = {reached} take too long to return to "
            + $"{name} = {NumberText.Exact(usual[slow.Species])}; use exact or ssa, or give horizons";
    }

    private bool IsFurthest(int i, double offset)
    {
        var (low, high) = passed[i];
        passed[i] = new(FindPlace(i, low - 1) < 0 ? low - 1 : low, FindPlace(i, high + 1) < 0 ? high + 1 : high);
        return FindPlace(i, offset) >= 0;
    }

    // −1 unless it is further out than the one that has its place.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindPlace(int i, double offset)
    {
        var distance = Math.Abs(offset);
        var place = (((2 * i) + (offset > 0 ? 1 : 0)) * Doublings) + BitOperations.Log2((ulong)(long)distance);
        return distance > Math.Abs(furthest[place]?.Offset ?? 0) ? place : -1;
    }

    private double OffsetOf(int i) => path.State.Sizes[i] - usual[i];

    // By the likeliest event that moves the species further out; null if none does so and leaves the run open.
    private Excursion? Push(Excursion from)
    {
        Excursion? best = null;
        var bestRate = 0.0;
        try
        {
            foreach (var (outcome, each) in analysis.Model.Definition.Events.Index())
            {
                path.Resume(from.Run);
                var rate = each.Changes.Any(change => change.Species == from.Species) ? path.State.Rate(each) : 0;
                if (rate > bestRate)
                {
                    path.Take(outcome, SlowStates.LowestJumps(path.State, each));
                    if (path.Status == RunStatus.Open && OffsetOf(from.Species) / from.Offset > 1)
                    {
                        (best, bestRate) = (new(from.Species, OffsetOf(from.Species), path.Save()), rate);
                    }
                }
            }
        }
        catch (ModelException)
        {
            // So far out a rate may overflow, although no run will ever come there.
            return null;
        }

        return best;
    }
}
