using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Continuum;

/// <summary>
/// A model over a continuous distance x from the far end, with jumps counted toward the target, so that a passage down looks like
/// one up. The drift is f = Σ k·w and the diffusion D = ½ Σ k²·w.
/// </summary>
internal sealed class ContinuumModel
{
    private readonly ModelState state;
    private readonly ModelEvent[] events;
    private readonly Jump[] jumps;
    private readonly (double Mean, double Square)[] moments;
    private readonly int direction;

    public ContinuumModel(ProblemAnalysis analysis)
    {
        Analysis = analysis;
        Passage = analysis.RequirePassage();
        state = new(analysis.Model);
        events = [.. analysis.Model.Definition.Events.Where(each => each.Changes.Length > 0)];
        jumps = [.. events.Select(each => Jump.Of(each.Changes[0].Kind, state.Evaluate(each.Changes[0].Size), 0))];
        direction = Passage.IsUpward ? 1 : -1;
        moments = [.. Enumerable.Range(0, events.Length).Select(i => (Generating(i, 0).Slope, Generating(i, 0).Curvature))];
    }

    public ProblemAnalysis Analysis { get; }

    public Passage Passage { get; }

    public int EventCount => events.Length;

    public double Rate(int which, double x)
    {
        MoveTo(x);
        return state.Evaluate(events[which].Rate);
    }

    /// <inheritdoc cref="Jump.Generating"/>
    public (double Excess, double Slope, double Curvature) Generating(int which, double p)
    {
        var (excess, slope, curvature) = jumps[which].Generating(direction * p);
        return (excess, direction * slope, curvature);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public (double Drift, double Diffusion) At(double x)
    {
        MoveTo(x);
        var drift = 0.0;
        var diffusion = 0.0;
        for (var i = 0; i < events.Length; i++)
        {
            var rate = state.Evaluate(events[i].Rate);
            drift += rate * moments[i].Mean;
            diffusion += 0.5 * rate * moments[i].Square;
        }

        return (drift, diffusion);
    }

    /// <summary>A central difference. Rates vary on the scale of the size itself, however small that is.</summary>
    public double Derivative(Func<double, double> function, double x)
    {
        var step = 1e-5 * Passage.SizeAt(x);
        return (function(x + step) - function(x - step)) / (2 * step);
    }

    public double DriftSlope(double x) => Derivative(y => At(y).Drift, x);

    /// <summary>
    /// The root p ≠ 0 of H = Σ w·(e^(kp) − 1). H is convex, so p is positive where the drift is away from the target.
    /// </summary>
    public double Momentum(double x)
    {
        var rates = Enumerable.Range(0, events.Length).Select(i => Rate(i, x)).ToArray();
        var sign = At(x).Drift > 0 ? -1 : 1;
        double MinusHamiltonian(double size)
        {
            var hamiltonian = 0.0;
            for (var i = 0; i < rates.Length; i++)
            {
                hamiltonian += rates[i] == 0 ? 0 : rates[i] * Generating(i, sign * size).Excess;
            }

            return -hamiltonian;
        }

        return sign * Roots.LastPositive(MinusHamiltonian, 1e-12, 700);
    }

    /// <summary>
    /// The theories give the time to cross the threshold. A target beyond the next stable point is behind a second barrier, which
    /// matters if climbing it takes over 1% of that time, or if over 1% of populations fall back across the threshold first.
    /// </summary>
    /// <exception cref="NoAnswerException">It matters.</exception>
    public void CheckNoSecondBarrier(double threshold, double logMean)
    {
        var last = Passage.Length - 1;
        if (!(At(last).Drift < 0))
        {
            return;
        }

        var stable = Roots.LastPositive(x => At(x).Drift, Math.Ceiling(threshold), last);
        var onward = GaussLegendreRule.Integrate(Momentum, stable, Passage.Length - 0.5, 16);
        var back = -GaussLegendreRule.Integrate(Momentum, threshold, stable, 16);
        var logAscent = onward - Math.Log(Math.Abs(DriftSlope(stable)));
        if (onward > 1 && Math.Max(logAscent - logMean, onward - back) > Math.Log(0.01))
        {
            throw NoAnswerException.Skip(
                ReasonCode.SeveralBarriers,
                $"the target is behind a second barrier, past the stable size {NumberText.Rounded(Passage.SizeAt(stable), 4)}, "
                    + "which a theory of one threshold leaves out; use exact, or a target at that size"
            );
        }
    }

    /// <summary>The stable point n₁, if it is off the far end, and the threshold n₂.</summary>
    /// <exception cref="NoAnswerException">There is not exactly one threshold, with the start before it.</exception>
    public (double? Well, double Threshold) FindBarrier()
    {
        var well = (double?)null;
        var thresholds = new List<double>();
        var before = At(0).Drift;
        for (var x = 1; x < Passage.Length; x++)
        {
            var drift = At(x).Drift;
            if (before >= 0 && drift < 0 && thresholds.Count == 0)
            {
                well = Roots.LastPositive(y => At(y).Drift, x - 1, x);
            }
            else if (before < 0 && drift >= 0)
            {
                thresholds.Add(Roots.LastPositive(y => -At(y).Drift, x - 1, x));
            }

            before = drift;
        }

        return thresholds switch
        {
            [] when before < 0 => throw NoAnswerException.Skip(
                ReasonCode.OutsideTheory,
                "the barrier rises all the way to the target, as in extinction without an Allee threshold, and this theory needs "
                    + "its top, an unstable size, to come before the target; use exact"
            ),
            [] => throw NoAnswerException.Skip(
                ReasonCode.NoBarrier,
                "the drift nowhere leads away from the target, so there is no barrier; use exact"
            ),
            [var only] when only > Passage.StartIndex => (well, only),
            [var only] => throw NoAnswerException.Skip(
                ReasonCode.OutsideTheory,
                $"the start is past the threshold, {NumberText.Rounded(Passage.SizeAt(only), 4)}; start before it, or use exact"
            ),
            _ => throw NoAnswerException.Skip(
                ReasonCode.SeveralBarriers,
                "the drift has several thresholds short of the target; use exact"
            ),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveTo(double x)
    {
        Analysis.Cancellation.ThrowIfCancellationRequested();
        state.Sizes[0] = Passage.SizeAt(x);
    }
}
