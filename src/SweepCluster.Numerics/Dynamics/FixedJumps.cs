using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>The jumps of all the events whose jumps are plain numbers, in one array, which stays in the caches.</summary>
internal sealed class FixedJumps
{
    private readonly (int Species, int Size)[] jumps;
    private readonly int[] starts;

    public FixedJumps(IReadOnlyList<ModelEvent> events)
    {
        static int? SizeOf(Change change) =>
            change is { Kind: JumpKind.Fixed, Size.Tree: Expression.Number { Value: var size } } && size == (int)size
                ? (int)size
                : null;
        var all = new List<(int, int)>();
        starts = new int[events.Count + 1];
        foreach (var (i, source) in events.Index())
        {
            foreach (var change in Array.TrueForAll(source.Changes, each => SizeOf(each) is not null) ? source.Changes : [])
            {
                all.Add((change.Species, SizeOf(change)!.Value));
            }

            starts[i + 1] = all.Count;
        }

        jumps = [.. all];
    }

    /// <summary>Empty for any other event.</summary>
    public ReadOnlySpan<(int Species, int Size)> Of(int source) => jumps.AsSpan(starts[source]..starts[source + 1]);
}
