using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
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

    // The intervals.
    private const int Early = 1;
    private const int Middle = FirstLateInterval;
    private const int Last = 3;

    // A tail that is less than this share of the mean cannot bias it.
    private const double NegligibleShare = 0.002;

    // In standard errors. So many, because a few skewed replicates have heavier tails than a normal law.
    private const double SignificantChange = 6;

    // A change of the hazard that is smaller than this, in its logarithm, is harmless however significant.
    private const double HarmlessChange = 0.01;

    // Only a tail with over this share of the mean has its hazard's errors judged.
    private const double LargeShare = 0.1;

    // The hazard counts as settled within this factor.
    private const double SettledRatio = 2;

    // The ends of a run's intervals, in units: the start, the early hazard, and the two halves of the last three quarters.
    private static readonly double[] IntervalEnds = [1, 4, 10, 16];

    /// <summary>Infinite while some runs survive and none has succeeded.</summary>
    public double RelativeVariance =>
        HasNoHazard ? double.PositiveInfinity : VarianceOf((L, 1 - TailShare), (S, TailShare), (W, TailShare), (H, -TailShare));

    public bool HasTail => HasNoHazard || TailShare > NegligibleShare;

    /// <summary>The mean time for which a run that is open at the end has still to wait; 0 if none is.</summary>
    public double Wait => moments.Mean(S).IsZero ? 0 : (Tail / moments.Mean(S)).ToDouble();

    public bool IsCarriedByFew =>
        moments.IsCarriedByFew(L) || (TailShare > LargeShare && (moments.IsCarriedByFew(H) || moments.IsCarriedByFew(S)));

    /// <summary>Whether the hazard in the second interval is near the later one.</summary>
    public bool IsHazardSettled => HazardRatio(EarlyH, EarlyW) is >= 1 / SettledRatio and <= SettledRatio;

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
                "splitting has no mean time where a step, rates without a period or the conditions of interventions read t; use "
                    + "ssa, or give horizons or failure"
            );
        }

        var memory = model.Environment is { } phases ? EnvironmentChain.LongestReturn(phases) : model.Noise?.Time ?? 0;
        // The hazard is read from four units on, and so after at least twice the environment's memory.
        var unit = definition.Interventions.SelectMany(each => each.Times).Append(memory / 2).Max();
        if (FindCycle(problem) is { } cycle)
        {
            var cycles = Math.Max(1, Math.Ceiling(unit / cycle));
            return model.Every is null ? cycle * cycles : Step.TimeOf((long)cycles, cycle);
        }

        var state = new ModelState(model);
        state.MoveTo(problem.Question.Start);
        state.Environment = model.Environment?.Values[EnvironmentChain.MostCommonPhase(model.Environment)] ?? 0;
        var rate = definition.Events.Sum(state.Rate);
        return rate > 0 ? Math.Max(unit, 1 / rate)
            : unit > 0 ? unit
            : 1;
    }

    /// <summary>Runs of 16 units of time. With seasons, the unit must be a whole number of periods.</summary>
    public static Goal GoalOf(double unit) => new(Array.ConvertAll(IntervalEnds, end => end * unit), IsMean: true);

    public static WideNumber[] Terms(Replicate replicate)
    {
        var open = replicate.TimeOpen;
        var successes = replicate.Successes;
        var terms = new WideNumber[TermCount];
        terms[L] = new(open.Sum());
        terms[S] = new(replicate.Survival);
        terms[W] = new(open[Middle] + open[Last]);
        terms[H] = new(successes[Middle] + successes[Last]);
        terms[EarlyW] = new(open[Early]);
        terms[EarlyH] = new(successes[Early]);
        terms[MiddleW] = new(open[Middle]);
        terms[MiddleH] = new(successes[Middle]);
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

        var ratioError = moments.RelativeError(VarianceOf((W, 1), (H, -1), (MiddleW, -1), (MiddleH, 1)));
        if (
            TailShare > LargeShare
            && Math.Abs(Math.Log(HazardRatio(MiddleH, MiddleW))) > Math.Max(HarmlessChange, SignificantChange * ratioError)
        )
        {
            return Estimate.Skipped(
                ReasonCode.NotConverged,
                "the rate of success still changes at the end of the runs; use exact or ssa"
            );
        }

        return Estimate.Ok((moments.Mean(L) + Tail).Log10, relativeError: moments.RelativeError(RelativeVariance));
    }

    // The time after which both the seasons and the steps repeat; null if there are neither.
    private static double? FindCycle(Problem problem)
    {
        const int MostSteps = 1000;
        var every = problem.Model.Every;
        if (!problem.Features.HasFlag(Features.Seasons) || every is null)
        {
            return every ?? (problem.Features.HasFlag(Features.Seasons) ? problem.Model.Period : null);
        }

        var cycles = Enumerable.Range(1, MostSteps).Select(steps => (double?)Step.TimeOf(steps, every.Value));
        return cycles.FirstOrDefault(time => time / problem.Model.Period is > 0.5 and var periods && Amounts.IsWhole(periods))
            ?? throw NoAnswerException.Skip(
                ReasonCode.UnsupportedModel,
                "splitting has no mean time where the steps and the period never fall together; use ssa, or give horizons or failure"
            );
    }

    // Of the product of some terms' means, each to a power, relative to it.
    private double VarianceOf(params ReadOnlySpan<(int Term, double Power)> factors)
    {
        var powers = new double[TermCount];
        foreach (var (term, power) in factors)
        {
            powers[term] = power;
        }

        return moments.RelativeVariance(powers);
    }

    private double HazardRatio(int successes, int time) =>
        moments.Mean(H).IsZero
            ? double.NaN
            : (moments.Mean(successes) * moments.Mean(W) / (moments.Mean(time) * moments.Mean(H))).ToDouble();
}
