using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Chains.SingleStep;

/// <summary>
/// The exact solution of a single-step chain. The step from index n to n+1 takes a time with mean tₙ = (1 + μₙtₙ₋₁)/λₙ and
/// variance vₙ = (μₙ/λₙ)(vₙ₋₁ + tₙ₋₁²) + tₙ², and eₙ = 1 + (μₙ/λₙ)(1 + eₙ₋₁) events. Nothing is subtracted, so no digits cancel.
/// </summary>
internal static class ExactSum
{
    private const int StatesPerTable = 256;

    // Since tₙ ≥ 1/λₙ, no tₙ² underflows in doubles while the rates stay below this.
    private const double FastestPlainRate = 1e100;

    /// <summary>Tries plain doubles first, which are several times quicker and give the same bits unless they overflow.</summary>
    public static PassageMoments Solve(Passage passage)
    {
        var (mean, variance, events) = Sum<double>(passage);
        return double.IsFinite(variance + events) ? new(new(mean), new(variance), new(events)) : SolveWide(passage);
    }

    public static PassageMoments SolveWide(Passage passage)
    {
        var (mean, variance, events) = Sum<WideNumber>(passage);
        return new(mean, variance, events);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (T Mean, T Variance, T Events) Sum<T>(Passage passage)
        where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
    {
        Span<double> toward = stackalloc double[StatesPerTable];
        Span<double> away = stackalloc double[StatesPerTable];
        var states = passage.Length;
        var start = passage.StartIndex;
        var one = From<T>(1);
        T time = default,
            spread = default,
            steps = default,
            mean = default,
            variance = default,
            events = default;
        for (long first = 0; first < states; first += StatesPerTable)
        {
            var count = (int)Math.Min(StatesPerTable, states - first);
            passage.TabulateRates(first, toward[..count], away[..count]);
            if (typeof(T) == typeof(double) && !(spread is double and < double.PositiveInfinity))
            {
                return (spread, spread, spread);
            }

            for (var i = 0; i < count; i++)
            {
                // A rate out of range makes the sum infinite, where it would otherwise pass for a step that takes no time.
                var wait =
                    one / From<T>(toward[i] > (typeof(T) == typeof(double) ? FastestPlainRate : double.MaxValue) ? 0 : toward[i]);
                var odds = From<T>(away[i]) * wait;
                var before = spread + (time * time);
                time = wait + (odds * time);
                spread = (odds * before) + (time * time);
                steps = one + odds + (odds * steps);
                if (first + i >= start)
                {
                    mean = mean + time;
                    variance = variance + spread;
                    events = events + steps;
                }
            }
        }

        return (mean, variance, events);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T From<T>(double value)
        where T : struct =>
        typeof(T) == typeof(double) ? Unsafe.BitCast<double, T>(value) : Unsafe.BitCast<WideNumber, T>(new(value));
}
