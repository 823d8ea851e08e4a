using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Solving;

/// <summary>A condition as evaluated at one value.</summary>
/// <param name="Distance">How far it is from turning, on any scale, and possibly infinite. It only guides the search.</param>
internal record Trial(double Value, bool Holds, double Distance)
{
    public double Margin => Holds ? Distance : -Distance;
}

/// <summary>
/// Finds the first turn of a condition along a range. It scans the range in order, looks closer wherever the condition nears a
/// turn and draws back, and narrows the first bracket by Chandrupatla's method.
/// </summary>
/// <param name="evaluate">Throws a <see cref="NoAnswerException"/> where the condition cannot be evaluated.</param>
internal sealed class TurnSearch<T>(SolveRange range, Func<double, T> evaluate)
    where T : Trial
{
    private const double GoldenSection = 0.381966011250105;
    private const double EndFraction = 1.0 / 32;
    private const int MostDipTrials = 40;

    // The values just short of one that is too large to solve are the most expensive of all.
    private const int MostTrialsNearFailure = 3;
    private const int MostHalvings = 60;

    // Interpolation that has not converged by then alternates with bisection.
    private const int FreeInterpolations = 12;

    public int NarrowingTrials { get; private set; }

    /// <summary>The neighbours on either side of the first turn, in the range's order; with no turn, the two ends.</summary>
    /// <exception cref="NoAnswerException">It cannot be evaluated at a value before the turn.</exception>
    public (T Before, T After) Run()
    {
        List<T> trials = [];
        foreach (var value in range.Scan())
        {
            T trial;
            try
            {
                trial = evaluate(value);
            }
            catch (NoAnswerException) when (trials.Count > 0)
            {
                if (FindBracketBefore(value, trials[^1]) is not { } early)
                {
                    throw;
                }

                return Narrow(early.Before, early.After);
            }

            if (trials.Count > 0 && trial.Holds != trials[^1].Holds)
            {
                return Narrow(trials[^1], trial);
            }

            var hidden = trials.Count switch
            {
                0 => null,
                1 => FindBracketAtEnd(trials[0], trial, isStart: true),
                _ => FindBracketInDip(trials[^2], trials[^1], trial),
            };
            if (hidden is { } bracket)
            {
                return Narrow(bracket.Before, bracket.After);
            }

            trials.Add(trial);
        }

        return trials.Count > 1 && FindBracketAtEnd(trials[^2], trials[^1], isStart: false) is { } late
            ? Narrow(late.Before, late.After)
            : (trials[0], trials[^1]);
    }

    // Whether the distance falls steeply enough that it may reach 0 nearby.
    private static bool IsSteep(double lowest, double highest) => 4 * (highest - lowest) > lowest;

    private static double Coordinate(T trial, bool isLog) => isLog ? Math.Log(Math.Abs(trial.Value)) : trial.Value;

    // The fraction of the way from the newest end to the other at which the inverse parabola through three trials has its root,
    // if that parabola is monotonic. With only two trials it is the secant's.
    private static double? Interpolate(T newest, T other, T? dropped, bool isLog)
    {
        var a = newest.Margin;
        var b = other.Margin;
        if (dropped is null)
        {
            return double.IsFinite(a - b) && a != b ? a / (a - b) : null;
        }

        var c = dropped.Margin;
        var origin = Coordinate(other, isLog);
        var position = (Coordinate(newest, isLog) - origin) / (Coordinate(dropped, isLog) - origin);
        var rise = (a - b) / (c - b);
        var isMonotonic = rise * rise < position && (1 - rise) * (1 - rise) < 1 - position;
        return isMonotonic ? (a / (b - a) * c / (b - c)) + ((1 - (1 / position)) * a / (c - a) * b / (c - b)) : null;
    }

    private (T Before, T After) Narrow(T before, T after)
    {
        var newest = after;
        var other = before;
        T? dropped = null;
        var shrinkage = 0.5;
        for (var count = 0; ; count++)
        {
            var ratio = newest.Value / other.Value;
            var isLog = ratio > 0 && double.IsFinite(ratio) && (range.IsLog || ratio is > 2 or < 0.5);
            var fraction = count > FreeInterpolations && count % 2 == 0 ? null : Interpolate(newest, other, dropped, isLog);
            var guess = SolveRange.Between(newest.Value, other.Value, fraction ?? 0.5, isLog);

            // Nine digits of a turn near 0 take finding its power of ten first.
            if (range.Step is null && ratio < 0 && newest.Value != 0 && other.Value != 0)
            {
                guess = 0;
            }
            else if (range.Step is null && fraction is null && (newest.Value == 0 || other.Value == 0))
            {
                guess = (newest.Value + other.Value) * shrinkage;
                shrinkage *= shrinkage;
            }

            if (range.Inside(guess, newest.Value, other.Value) is not { } value)
            {
                return newest.Holds == before.Holds ? (newest, other) : (other, newest);
            }

            var trial = evaluate(value);
            NarrowingTrials++;
            dropped = trial.Holds == newest.Holds ? newest : other;
            other = trial.Holds == newest.Holds ? other : newest;
            newest = trial;
        }
    }

    // A dip in the first or the last interval has no trial beyond it, so one is made just inside the end.
    private (T Before, T After)? FindBracketAtEnd(T first, T last, bool isStart)
    {
        var end = isStart ? first : last;
        var inner = isStart ? last : first;
        var guess = SolveRange.Between(end.Value, inner.Value, EndFraction, range.IsLog);
        if (!IsSteep(end.Distance, inner.Distance) || range.Inside(guess, end.Value, inner.Value) is not { } value)
        {
            return null;
        }

        var trial = evaluate(value);
        return trial.Holds != first.Holds ? (first, trial) : FindBracketInDip(first, trial, last);
    }

    // Golden-section search for the least distance, for as long as the dip is steep enough to reach 0.
    private (T Before, T After)? FindBracketInDip(T first, T lowest, T last)
    {
        for (var count = 0; count < MostDipTrials; count++)
        {
            var isDip = lowest.Distance < first.Distance && lowest.Distance <= last.Distance;
            if (!isDip || !IsSteep(lowest.Distance, Math.Max(first.Distance, last.Distance)))
            {
                break;
            }

            var middle = Coordinate(lowest, range.IsLog);
            double Gap(T side) => Math.Abs(Coordinate(side, range.IsLog) - middle);
            var isEarlier = Gap(first) > Gap(last);
            var end = isEarlier ? first : last;
            var guess = SolveRange.Between(lowest.Value, end.Value, GoldenSection, range.IsLog);
            if (range.Inside(guess, lowest.Value, end.Value) is not { } value)
            {
                break;
            }

            var trial = evaluate(value);
            if (trial.Holds != lowest.Holds)
            {
                return (isEarlier ? first : lowest, trial);
            }

            if (trial.Distance < lowest.Distance)
            {
                first = isEarlier ? first : lowest;
                last = isEarlier ? lowest : last;
                lowest = trial;
            }
            else
            {
                first = isEarlier ? trial : first;
                last = isEarlier ? last : trial;
            }
        }

        return null;
    }

    // The scan may step over the turn and onto a value at which the model is too large, or makes no sense.
    private (T Before, T After)? FindBracketBefore(double failing, T last)
    {
        var trials = 0;
        for (var count = 0; count < MostHalvings && trials < MostTrialsNearFailure; count++)
        {
            var isLog = last.Value * failing > 0;
            if (range.Inside(SolveRange.Between(last.Value, failing, 0.5, isLog), last.Value, failing) is not { } value)
            {
                break;
            }

            var trial = NoAnswerException.Catch<T?>(() => evaluate(value), _ => null);
            if (trial is null)
            {
                failing = value;
            }
            else if (trial.Holds != last.Holds)
            {
                return (last, trial);
            }
            else
            {
                last = trial;
                trials++;
            }
        }

        return null;
    }
}
