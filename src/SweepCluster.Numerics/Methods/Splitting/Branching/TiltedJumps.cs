using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// Proposes the random sizes of an event from an even mixture of laws of the same kind: groups with ever larger means, and
/// losses with any probability. One tilt holds for all of the event's changes, so that a loss of all species is drawn too.
/// </summary>
internal sealed class TiltedJumps(ModelEvent source)
{
    private const int Tilts = 12;

    // For each change, its law when it was last asked for, and its tilts.
    private readonly (Jump Law, Tilt[] Tilts)[] known = new (Jump, Tilt[])[source.Changes.Length];

    public static TiltedJumps? IfRandom(ModelEvent source) =>
        source.Changes.Any(change => change.Kind != JumpKind.Fixed) ? new(source) : null;

    public double[] Draw(ModelState state, Variates random)
    {
        var tilt = (int)(random.Uniform() * Tilts);
        return [.. source.Changes.Select((change, i) => TiltsOf(state, i)[tilt].Law.Draw(state.Sizes[change.Species], random))];
    }

    /// <summary>The probability of these sizes in the mixture, over their true one.</summary>
    public double LikelihoodRatio(ModelState state, double[] jumps)
    {
        Span<double> logs = stackalloc double[Tilts];
        for (var i = 0; i < known.Length; i++)
        {
            var tilts = TiltsOf(state, i);
            var trials = known[i].Law.Kind == JumpKind.Loss ? state.Sizes[source.Changes[i].Species] : 1;
            for (var tilt = 0; tilt < Tilts; tilt++)
            {
                logs[tilt] += (tilts[tilt].Slope * Math.Abs(jumps[i])) + (tilts[tilt].Offset * trials);
            }
        }

        var sum = 0.0;
        foreach (var log in logs)
        {
            sum += PortableMath.Exp(Math.Clamp(log, -700, 700)).ToDouble();
        }

        return sum / Tilts;
    }

    private static Tilt Create(Jump law, int tilt)
    {
        var value = law.Value;
        switch (law.Kind)
        {
            case JumpKind.Geometric:
                // P(k) = (1 − 1/m)^k/(m − 1).
                var mean = value * Enumerable.Repeat(1.5, tilt).Aggregate(1.0, (power, ratio) => power * ratio);
                var slope = PortableMath.Log((mean - 1) / mean * value / (value - 1));
                return new(law with { Value = mean }, slope, PortableMath.Log((value - 1) / (mean - 1)));
            case JumpKind.Poisson:
                // Neighbouring means are two sds apart.
                var larger = (Math.Sqrt(value) + tilt) * (Math.Sqrt(value) + tilt);
                return new(law with { Value = larger }, PortableMath.Log(larger / value), value - larger);
            case JumpKind.Loss:
                var loss = Math.Clamp(tilt / (Tilts - 1.0), 0.001, 0.999);
                var perSurvivor = PortableMath.Log((1 - loss) / (1 - value));
                return new(law with { Value = loss }, PortableMath.Log(loss / value) - perSurvivor, perSurvivor);
            default:
                return new(law, 0, 0);
        }
    }

    private Tilt[] TiltsOf(ModelState state, int change)
    {
        var law = state.Jump(source, source.Changes[change]);
        if (known[change].Tilts is null || known[change].Law != law)
        {
            known[change] = (law, [.. Enumerable.Range(0, Tilts).Select(tilt => Create(law, tilt))]);
        }

        return known[change].Tilts;
    }

    /// <summary>Its log likelihood ratio at k is Slope·k + Offset; for a loss the offset is per individual.</summary>
    private readonly record struct Tilt(Jump Law, double Slope, double Offset);
}
