using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>An outcome that could have happened in place of the last event.</summary>
/// <param name="Weight">Its true probability over that with which it was proposed.</param>
internal sealed record RareTrial(RunState Before, int Outcome, double[] Jumps, double Weight);

/// <summary>
/// Importance sampling of single steps. Splitting multiplies what has happened, so it would never show a huge group, a total
/// loss or an unlikely environment, and any of them can set the answer. So at some events another outcome is proposed too, with
/// all events equally likely and random sizes from <see cref="TiltedJumps"/>. An outcome is rare if it is proposed much more
/// often than it happens. What follows from a rare outcome is counted through the proposals alone, and so exactly once.
/// </summary>
internal sealed class RareOutcomes(Model model) : IEventObserver
{
    private const double ProposalsPerEvent = 1.0 / 8;
    private const double RareWeight = 1.0 / 4;

    // The noise at the start is proposed with so many times its sd.
    private const double Widening = 3;

    // A smaller share of the total rate has lost too many digits as a difference of sums.
    private const double SmallestDifference = 1e-6;

    private readonly ModelEvent[] events = [.. model.Definition.Events];
    private readonly double proposalsPerOwnEvent = ProposalsPerEvent / model.Definition.Events.Count;
    private readonly double[] phaseShares = EnvironmentChain.StationaryLaw(model.Environment);
    private readonly TiltedJumps?[] tilted = [.. model.Definition.Events.Select(TiltedJumps.IfRandom)];

    /// <summary>Whether the outcome of the last event was rare.</summary>
    public bool WasRare { get; private set; }

    /// <summary>The rare outcome that was proposed at the last event, if any.</summary>
    public RareTrial? Trial { get; private set; }

    /// <summary>Forgets the last event.</summary>
    public void Clear()
    {
        WasRare = false;
        Trial = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeforeEvent(PathSimulator path, int outcome, double[] jumps)
    {
        var count = events.Length + (model.Environment?.Moves[path.Progress.Phase].Length ?? 0);
        var proposalsPerOutcome = ProposalsPerEvent / count;
        var weight = Share(path, outcome) / proposalsPerOutcome;
        WasRare = (TiltOf(outcome) is { } own ? weight / own.LikelihoodRatio(path.State, jumps) : weight) < RareWeight;

        var proposed = (int)(path.Random.Uniform() / proposalsPerOutcome);
        if (proposed < count)
        {
            Propose(path, proposed, Share(path, proposed) / proposalsPerOutcome);
        }
    }

    /// <summary>Without an environment: the draw that <see cref="BeforeEvent"/> makes; past the last outcome for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DrawProposal(Variates random) => (int)(random.Uniform() / proposalsPerOwnEvent);

    /// <summary>Without an environment: false only if an outcome of this probability has fixed jumps and is not rare.</summary>
    public bool MayBeRare(int outcome, double share) =>
        tilted[outcome] is not null || share / proposalsPerOwnEvent < RareWeight * (1 + SmallestDifference);

    /// <summary>Whether the environment in which a run has just started is rare.</summary>
    public bool IsRareStart(PathSimulator path) => WeightOfStart(path.Progress.Phase, path.State.Environment) < RareWeight;

    /// <summary>Proposes another environment for the start; null if that one is not rare.</summary>
    public (int Phase, double Value, double Weight)? DrawStart(Variates random)
    {
        var phase = model.Environment is null ? 0 : (int)(random.Uniform() * phaseShares.Length);
        var value = model.Noise is null ? 0 : Widening * model.Noise.Sd * random.Normal();
        var weight = WeightOfStart(phase, value);
        return weight is > 0 and < RareWeight ? (phase, value, weight) : null;
    }

    private double WeightOfStart(int phase, double value)
    {
        if (model.Noise is { Sd: > 0 } noise)
        {
            var z = value / noise.Sd;
            return Widening * PortableMath.Exp(-0.5 * z * z * (1 - (1 / (Widening * Widening)))).ToDouble();
        }

        return phaseShares[phase] * phaseShares.Length;
    }

    private TiltedJumps? TiltOf(int outcome) => outcome < events.Length ? tilted[outcome] : null;

    private void Propose(PathSimulator path, int outcome, double weight)
    {
        var tilt = TiltOf(outcome);
        if (weight == 0 || (tilt is null && weight >= RareWeight))
        {
            return;
        }

        double[] jumps = [];
        if (tilt is not null)
        {
            jumps = tilt.Draw(path.State, path.Random);
            weight /= tilt.LikelihoodRatio(path.State, jumps);
        }
        else if (outcome < events.Length)
        {
            jumps = Array.ConvertAll(events[outcome].Changes, change => path.State.Jump(events[outcome], change).Value);
        }

        Trial = weight is > 0 and < RareWeight ? new(path.Save(), outcome, jumps, weight) : null;
    }

    // The probability of an outcome, given that there is an event.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Share(PathSimulator path, int outcome)
    {
        var sums = path.CumulativeRates;
        var total = (sums.IsEmpty ? 0 : sums[^1]) + path.LeaveRate;
        if (outcome >= events.Length)
        {
            return model.Environment!.Moves[path.Progress.Phase][outcome - events.Length].Rate / total;
        }

        var share = (sums[outcome] - (outcome == 0 ? 0 : sums[outcome - 1])) / total;
        return share >= SmallestDifference ? share : path.State.Rate(events[outcome]) / total;
    }
}
