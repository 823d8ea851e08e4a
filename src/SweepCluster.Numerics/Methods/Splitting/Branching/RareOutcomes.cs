using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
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
    public const double ProposalsPerEvent = 1.0 / 8;

    // A hair under a quarter, so that no model's own round numbers fall on it, where rounding would decide.
    private const double RareWeight = 0.2499993;

    // The noise at the start is proposed with so many times its sd.
    private const double Widening = 3;

    private readonly ModelEvent[] events = [.. model.Definition.Events];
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
        var total = path.TotalRate + path.LeaveRate;
        var share = Share(path, outcome, total);
        WasRare = IsRare(path, TiltOf(outcome) is { } own ? share / own.LikelihoodRatio(path.State, jumps) : share);
        if (path.Random.Uniform() < ProposalsPerEvent)
        {
            Propose(path, total, path.Random);
        }
    }

    /// <summary>Whether an outcome with fixed jumps and this probability is rare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsRare(PathSimulator path, double share) => share * CountOutcomes(path) < RareWeight * ProposalsPerEvent;

    /// <summary>Sets <see cref="Trial"/> for a path whose event is about to happen at this total rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propose(PathSimulator path, double totalRate, Variates random)
    {
        var count = CountOutcomes(path);
        var outcome = (int)(random.Uniform() * count);
        var weight = Share(path, outcome, totalRate) * count / ProposalsPerEvent;
        var tilt = TiltOf(outcome);
        Trial = null;
        if (weight == 0 || (tilt is null && weight >= RareWeight))
        {
            return;
        }

        var jumps = tilt?.Draw(path.State, random) ?? FixedJumps(path.State, outcome);
        weight /= tilt?.LikelihoodRatio(path.State, jumps) ?? 1;
        Trial = weight is > 0 and < RareWeight ? new(path.Save(), outcome, jumps, weight) : null;
    }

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

    private double[] FixedJumps(ModelState state, int outcome) =>
        outcome < events.Length
            ? Array.ConvertAll(events[outcome].Changes, change => state.Jump(events[outcome], change).Value)
            : [];

    private int CountOutcomes(PathSimulator path) => events.Length + (model.Environment?.Moves[path.Progress.Phase].Length ?? 0);

    // The probability of an outcome, given that there is an event.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Share(PathSimulator path, int outcome, double totalRate) =>
        (
            outcome < events.Length
                ? path.State.Rate(events[outcome])
                : model.Environment!.Moves[path.Progress.Phase][outcome - events.Length].Rate
        ) / totalRate;
}
