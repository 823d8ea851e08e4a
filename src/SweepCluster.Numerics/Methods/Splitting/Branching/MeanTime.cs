using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// The mean time from runs of a fixed length. Once the survivors have forgotten the start, their hazard is constant, or
/// constant from period to period. So τ = L + S·W/H, where L is the mean time for which a run is open and S the chance that it
/// is open at the end; W is the time open and H the chance of success in the last three quarters of the run. All four are
/// unbiased. What the start leaves in the hazard falls exponentially with the length of the first quarter.
/// </summary>
internal sealed class MeanTime(ReplicateMoments moments)
{
    public const int TermCount = 8;

    /// <summary>The first of the goal's intervals that give the hazard.</summary>
    public const int FirstLateInterval = 2;

    // The terms. Those of the early and the middle hazard serve only to check that it is constant.
    private const int L = 0;
    private const int S = 1;
    private const int W = 2;
    private const int H = 3;
    private const int EarlyW = 4;
    private const int EarlyH = 5;
    private const int MiddleW = 6;
    private const int MiddleH = 7;

    // A tail that is less than this share of the mean cannot bias it.
    private const double NegligibleShare = 0.002;

    // In standard errors. So many, because a few skewed replicates have heavier tails than a normal law.
    private const double SignificantChange = 6;

    /// <summary>Infinite while some runs survive and none has succeeded.</summary>
    public double RelativeVariance =>
        HasNoHazard
            ? double.PositiveInfinity
            : moments.RelativeVariance([1 - TailShare, TailShare, TailShare, -TailShare, 0, 0, 0, 0]);

    public bool HasTail => HasNoHazard || TailShare > NegligibleShare;

    /// <summary>The mean time for which a run that is open at the end has still to wait; 0 if none is.</summary>
    public double Wait => moments.Mean(S).IsZero ? 0 : (Tail / moments.Mean(S)).ToDouble();

    public bool IsCarriedByFew =>
        moments.IsCarriedByFew(L) || (TailShare > 0.1 && (moments.IsCarriedByFew(H) || moments.IsCarriedByFew(S)));

    /// <summary>Whether the hazard in the second interval is within a factor 2 of the later one.</summary>
    public bool IsHazardSettled => HazardRatio(EarlyH, EarlyW) is >= 0.5 and <= 2;

    private bool HasNoHazard => !moments.Mean(S).IsZero && moments.Mean(H).IsZero;

    private WideNumber Tail => moments.Mean(H).IsZero ? default : moments.Mean(S) * moments.Mean(W) / moments.Mean(H);

    private double TailShare => (Tail / (moments.Mean(L) + Tail)).ToDouble();

    /// <summary>A unit of time in which the environment forgets its state, and after which no intervention has a date.</summary>
    /// <exception cref="NoAnswerException">The hazard need never settle.</exception>
    public static double ShortestUnit(Problem problem)
    {
        var model = problem.Model;
        var definition = model.Definition;
        var triggered = definition.Interventions.Where(each => each.Condition is not null).SelectMany(each => each.Formulas);
        if (problem.Features.HasFlag(Features.Trend) || triggered.Any(formula => formula.Uses.Contains(definition.TimePosition)))
        {
            throw NoAnswerException.Skip(
                ReasonCode.UnsupportedModel,
                "splitting has no mean time where rates without a period, or the conditions of interventions, read t; use ssa, "
                    + "or give horizons or failure"
            );
        }

        var memory = model.Environment is { } phases ? LongestReturn(phases) : model.Noise?.Time ?? 0;
        var unit = definition.Interventions.SelectMany(each => each.Times).Append(memory / 2).Max();
        if (problem.Features.HasFlag(Features.Seasons))
        {
            return model.Period!.Value * Math.Max(1, Math.Ceiling(unit / model.Period.Value));
        }

        var state = new ModelState(model);
        state.MoveTo(problem.Question.Start);
        state.Environment = model.Environment?.Values[MostCommonPhase(model.Environment)] ?? 0;
        var rate = definition.Events.Sum(state.Rate);
        return rate > 0 ? Math.Max(unit, 1 / rate)
            : unit > 0 ? unit
            : 1;
    }

    /// <summary>Runs of 16 units of time. With seasons, the unit must be a whole number of periods.</summary>
    public static Goal GoalOf(double unit) => new([unit, 4 * unit, 10 * unit, 16 * unit], IsMean: true);

    public static WideNumber[] Terms(Replicate replicate)
    {
        var open = replicate.TimeOpen;
        var successes = replicate.Successes;
        var terms = new WideNumber[TermCount];
        terms[L] = new(open.Sum());
        terms[S] = new(replicate.Survival);
        terms[W] = new(open[2] + open[3]);
        terms[H] = new(successes[2] + successes[3]);
        terms[EarlyW] = new(open[1]);
        terms[EarlyH] = new(successes[1]);
        terms[MiddleW] = new(open[2]);
        terms[MiddleH] = new(successes[2]);
        return terms;
    }

    public Estimate ToEstimate()
    {
        if (HasNoHazard)
        {
            return Estimate.Skipped(
                ReasonCode.RareSlowRuns,
                "a few runs wait far longer than the rest; use exact, or start where they wait"
            );
        }

        var ratioError = moments.RelativeError(moments.RelativeVariance([0, 0, 1, -1, 0, 0, -1, 1]));
        if (TailShare > 0.1 && Math.Abs(Math.Log(HazardRatio(MiddleH, MiddleW))) > Math.Max(0.01, SignificantChange * ratioError))
        {
            return Estimate.Skipped(
                ReasonCode.NotConverged,
                "the rate of success still changes at the end of the runs; use exact or ssa"
            );
        }

        return Estimate.Ok((moments.Mean(L) + Tail).Log10, relativeError: moments.RelativeError(RelativeVariance));
    }

    private static int MostCommonPhase(MarkovEnvironment environment) =>
        Array.IndexOf(environment.Shares, environment.Shares.Max());

    // The longest mean time from a phase to the most common one.
    private static double LongestReturn(MarkovEnvironment environment)
    {
        void List(int phase, List<Transition> row)
        {
            row.Clear();
            row.AddRange(environment.Moves[phase].Select(move => new Transition(move.To, new(move.Rate))));
        }

        var common = MostCommonPhase(environment);
        var others = Enumerable.Range(0, environment.Shares.Length).Where(phase => phase != common);
        return new RowElimination(environment.Shares.Length, List, [.. others]).Expect(_ => new(1)).Max(time => time.ToDouble());
    }

    private double HazardRatio(int successes, int time) =>
        moments.Mean(H).IsZero
            ? double.NaN
            : (moments.Mean(successes) * moments.Mean(W) / (moments.Mean(time) * moments.Mean(H))).ToDouble();
}
