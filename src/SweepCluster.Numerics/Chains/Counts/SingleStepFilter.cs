using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Counts;

/// <summary>
/// What <see cref="ChainFilter"/> does, for one species that moves in single steps at constant rates. It needs no search, and a
/// uniformized jump is three products of vectors. No multiply-add is fused, so the bits are the same at any width.
/// </summary>
internal sealed class SingleStepFilter(CountModel counts, OperationBudget budget)
{
    // Λ is a little above every state's rate of leaving, so that the chance of staying keeps its digits.
    private const double Headroom = 1.02;
    private const double Negligible = 1e-12;

    // Masses and weights under this are dropped, so that no product is subnormal. A chance must lie far above what that loses.
    private const double Smallest = 1e-150;
    private const double LeastTrusted = 1e-110;

    // The masses are scaled back, and the sum is tested, after so many jumps. A jump leaves at least a fiftieth of each mass.
    private const int JumpsPerCheck = 8;
    private const double LargestFactor = 1e10;

    private const double CostPerSize = 60;
    private const double CostPerJump = 30;
    private const double CostPerMass = 0.4;
    private const int SizeLimit = 10_000_000;
    private const int KeptRates = 1024;

    private readonly ModelState state = new(counts.Model);

    // By the last bits of the size. Next is one more than the size, so that 0 is an empty place.
    private readonly (long Next, (double Up, double Down) Rates)[] rates = new (long, (double, double))[KeptRates];

    public static bool Suits(CountModel counts) =>
        counts.Model.Definition.HasPlainSteps
        && (counts.Model.Features & ~Features.OwnModel) == Features.None
        && counts.IsTracked[0];

    /// <summary>Null if a row is too unlikely for doubles.</summary>
    /// <exception cref="NoAnswerException">It is over the budget, or the model makes no sense at a size that it reaches.</exception>
    public StretchChances? Follow(CountStretch stretch, SizeBounds bounds)
    {
        budget.Spend(bounds.Volume > SizeLimit ? double.PositiveInfinity : CostPerSize * bounds.Volume);
        var start = stretch.StartWithin(bounds, 0, counts.Ceiling(0)).ToList();
        var (lowest, highest) = (start[0].Size, start[^1].Size);
        for (; highest < bounds.Highest[0] && RatesAt(highest).Up > 0; highest++) { }
        for (; lowest > bounds.Lowest[0] && RatesAt(lowest).Down > 0; lowest--) { }

        var line = new Line(this, lowest, (int)(highest - lowest + 1));
        var masses = line.Empty();
        start.ForEach(each => masses[each.Size - lowest + 1] = Flush(each.Chance.ToDouble()));
        var chances = new List<WideNumber>();
        var (now, losses) = (stretch.From.Time, new List<WideNumber>());
        foreach (var row in stretch.Rows)
        {
            var shown = counts.Data.SizesIn(row)[0];
            if (shown < lowest || shown > highest)
            {
                return null;
            }

            var (first, count) = shown is { } size ? ((int)(size - lowest + 1), 1) : (1, line.Count);
            var (sums, scale, lost) = line.Advance(masses, row.Time - now, first, count, budget);
            budget.Spend(2 * CostPerSize * count);
            var weighed = new WideNumber[count];
            var largest = default(WideNumber);
            for (var i = 0; i < count; i++)
            {
                var ofCounts = counts.ChanceOf(row, [lowest + first + i - 1], 0);
                weighed[i] = new WideNumber(sums[i]) * ofCounts;
                largest = ofCounts.CompareTo(largest) > 0 ? ofCounts : largest;
            }

            var total = weighed.Sum();
            if (total.IsZero || (total / largest).ToDouble() < LeastTrusted)
            {
                return null;
            }

            masses = line.Empty();
            for (var i = 0; i < count; i++)
            {
                masses[first + i] = Flush((weighed[i] / total).ToDouble());
            }

            chances.Add(total * scale);
            losses.Add(new(lost));
            now = row.Time;
        }

        return new(chances, losses, [RatesAt(highest).Up > 0, RatesAt(lowest).Down > 0]);
    }

    private static double Flush(double mass) => mass < Smallest ? 0 : mass;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Up, double Down) RatesAt(long size)
    {
        ref var kept = ref rates[size & (KeptRates - 1)];
        kept = kept.Next == size + 1 ? kept : (size + 1, Evaluate(size));
        return kept.Rates;
    }

    private (double Up, double Down) Evaluate(long size)
    {
        (double Up, double Down) found = default;
        state.Sizes[0] = size;
        foreach (var each in counts.Model.Definition.Events)
        {
            var rate = state.Rate(each);
            var isUp = rate > 0 && state.Jump(each, each.Changes[0]).Value > 0;
            found = isUp ? (found.Up + (size < counts.Ceiling(0) ? rate : 0), found.Down) : (found.Up, found.Down + rate);
        }

        return found;
    }

    /// <summary>I + Q/Λ on some consecutive sizes. Their places count from 1, and an empty one lies at each end.</summary>
    private sealed class Line
    {
        private readonly double[] staying;
        private readonly double[] fromBelow;
        private readonly double[] fromAbove;
        private readonly double rate;
        private readonly double overTop;
        private readonly double underBottom;

        public Line(SingleStepFilter filter, long lowest, int count)
        {
            Count = count;
            (staying, fromBelow, fromAbove) = (Empty(), Empty(), Empty());
            var all = new (double Up, double Down)[count];
            for (var i = 0; i < count; i++)
            {
                all[i] = filter.RatesAt(lowest + i);
                rate = Math.Max(rate, Headroom * (all[i].Up + all[i].Down));
            }

            for (var i = 0; i < count && rate > 0; i++)
            {
                staying[i + 1] = 1 - ((all[i].Up + all[i].Down) / rate);
                fromBelow[i + 1] = i > 0 ? Flush(all[i - 1].Up / rate) : 0;
                fromAbove[i + 1] = i + 1 < count ? Flush(all[i + 1].Down / rate) : 0;
            }

            (overTop, underBottom) = rate > 0 ? (all[^1].Up / rate, all[0].Down / rate) : (0, 0);
        }

        public int Count { get; }

        public double[] Empty() => new double[Count + 1 + Vector<double>.Count];

        /// <summary>
        /// Σ Poisson(k; Λt)·(I + Q/Λ)^k at some places, as sums times a scale, and the chance of having passed an end. The masses
        /// are used up.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (double[] Sums, WideNumber Scale, double Lost) Advance(
            double[] masses,
            double time,
            int first,
            int count,
            OperationBudget budget
        )
        {
            var mean = rate * time;
            var cost = CostPerJump + (CostPerMass * (Count + (2 * count)));
            budget.Require(mean * cost);
            var (sums, spare) = (new double[count], Empty());

            // The term k is the masses times factor × scale. Each of them is massScale times its true size.
            var (scale, factor) = (PortableMath.Exp(-mean), 1.0);
            var (massScale, passed, lost) = (new WideNumber(1), 0.0, 0.0);
            for (var k = 0; ;)
            {
                var (toWeight, toMass) = ((scale * massScale).ToDouble(), 1 / massScale.ToDouble());
                (toWeight, toMass) = (Flush(toWeight), Flush(toMass));
                for (var end = k + JumpsPerCheck; k < end; k++)
                {
                    Add(sums, factor, masses.AsSpan(first, count));
                    lost += Flush(toWeight * factor) * passed;
                    passed += Flush(toMass * ((overTop * masses[Count]) + (underBottom * masses[1])));
                    Jump(masses, spare);
                    (masses, spare) = (spare, masses);
                    factor = Flush(factor * mean / (k + 1));
                }

                budget.Spend(JumpsPerCheck * cost);
                var isPastWeights = k > mean && toWeight * factor < Negligible;
                if (factor == 0 || (isPastWeights && HasConverged(sums, factor, masses.AsSpan(first, count), k)))
                {
                    return (sums, scale, lost);
                }

                if (Largest(masses) is > 0 and < 1 / LargestFactor and var largest)
                {
                    Multiply(masses, 1 / largest);
                    (factor, massScale) = (factor * largest, massScale / new WideNumber(largest));
                }

                if (factor > LargestFactor)
                {
                    Multiply(sums, 1 / factor);
                    (scale, factor) = (scale * new WideNumber(factor), 1);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Add(double[] sums, double factor, ReadOnlySpan<double> terms)
        {
            var i = 0;
            for (; i + Vector<double>.Count <= sums.Length; i += Vector<double>.Count)
            {
                (new Vector<double>(sums, i) + (factor * new Vector<double>(terms[i..]))).CopyTo(sums, i);
            }

            for (; i < sums.Length; i++)
            {
                sums[i] += factor * terms[i];
            }
        }

        private static void Multiply(double[] values, double factor)
        {
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = Flush(values[i] * factor);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double Largest(double[] masses)
        {
            var lanes = Vector<double>.Zero;
            for (var i = 1; i + Vector<double>.Count <= masses.Length; i += Vector<double>.Count)
            {
                lanes = Vector.MaxNative(lanes, new Vector<double>(masses, i));
            }

            var largest = 0.0;
            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                largest = Math.Max(largest, lanes[lane]);
            }

            return largest;
        }

        // A place that has no mass yet may still be reached, until there have been as many jumps as places.
        private bool HasConverged(double[] sums, double factor, ReadOnlySpan<double> terms, int jumps)
        {
            for (var i = 0; i < sums.Length; i++)
            {
                if (factor * terms[i] > Negligible * sums[i])
                {
                    return false;
                }
            }

            return jumps > Count || sums.Any(sum => sum > 0);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private unsafe void Jump(double[] before, double[] after)
        {
            var smallest = new Vector<double>(Smallest);
            nint last = Count;
            fixed (double* from = before, to = after, stay = staying, below = fromBelow, above = fromAbove)
            {
                for (nint i = 1; i <= last; i += Vector<double>.Count)
                {
                    var sum =
                        (Vector.Load(stay + i) * Vector.Load(from + i))
                        + (Vector.Load(below + i) * Vector.Load(from + i - 1))
                        + (Vector.Load(above + i) * Vector.Load(from + i + 1));
                    (sum & Vector.AsVectorDouble(Vector.GreaterThanOrEqual(sum, smallest))).Store(to + i);
                }
            }
        }
    }
}
