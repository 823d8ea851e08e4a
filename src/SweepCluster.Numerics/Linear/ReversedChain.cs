using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear;

/// <summary>
/// A chain's successes, followed back in time from the target. With g the mean time spent in each state, a jump from x to y at
/// the rate q becomes one from y to x at the rate g(x)·q/g(y). A run that gets back to its time 0 ends, in
/// <see cref="MarkovChain.Failure"/>.
/// </summary>
internal sealed class ReversedChain : MarkovChain
{
    private readonly MarkovChain forward;
    private readonly List<Transition>[] rows;

    /// <param name="initial">The forward chain's masses at time 0.</param>
    /// <param name="times">The mean time that it spends in each state from those.</param>
    public ReversedChain(MarkovChain forward, WideNumber[] initial, WideNumber[] times)
    {
        this.forward = forward;
        Count = forward.Count;
        Transitions = forward.Transitions;
        Cancellation = forward.Cancellation;
        rows = [.. States.Select(_ => new List<Transition>())];
        var successes = new WideNumber[Length];
        var row = new List<Transition>();
        foreach (var from in States)
        {
            // No run is ever in such a state, but an elimination needs a way out of it.
            if (times[from].IsZero)
            {
                rows[from].Add(new(Failure, new(1)));
                continue;
            }

            if (!initial[from].IsZero)
            {
                rows[from].Add(new(Failure, initial[from] / times[from]));
            }

            forward.ListTransitions(from, row);
            foreach (var (to, rate) in row)
            {
                if (to < Count)
                {
                    rows[to].Add(new(from, times[from] * rate / times[to]));
                }
                else if (to == Target)
                {
                    successes[from] = times[from] * rate;
                }
            }
        }

        var chance = successes.Sum();
        LastStates = chance.IsZero ? null : Array.ConvertAll(successes, each => each / chance);
    }

    /// <summary>The law of the state from which a success jumps into the target; null if no run succeeds.</summary>
    public WideNumber[]? LastStates { get; }

    public override bool IsNarrow => forward.IsNarrow;

    public override bool IsSingleStep => forward.IsSingleStep;

    public override IEnumerable<Func<int, long>> Coordinates => forward.Coordinates;

    public override void ListTransitions(int state, List<Transition> row)
    {
        Cancellation.ThrowIfCancellationRequested();
        row.Clear();
        row.AddRange(rows[state]);
        Edit?.Invoke(state, row);
    }

    // One edge holds all the ways out: their sum is the forward chain's, and fits a double where some of them do not.
    public override int CountEdges(int state) => 1;

    public override double ListLandings(int state, int edge, List<Transition> row)
    {
        Cancellation.ThrowIfCancellationRequested();
        var leaving = rows[state].Sum(each => each.Rate);
        row.Clear();
        row.AddRange(rows[state].Select(each => each with { Rate = each.Rate / leaving }));
        return leaving.ToDouble();
    }
}
