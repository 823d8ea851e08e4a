using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>The law of the sum of two independent counts, with all the digits of every chance, however small.</summary>
internal static class Convolution
{
    private const double CostPerChance = 40;

    // A product so many octaves below another that adds to the same chance is left out. The ones after it fall geometrically.
    private const double NegligibleOctaves = 64;

    // With fewer chances, next to no product is that small.
    private const int FewChances = 200;

    /// <param name="last">The sum that is to stand for all from it on.</param>
    /// <param name="spend">Is told of the work, in nanoseconds.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WideVector Of(WideVector one, WideVector other, double last, Action<double> spend)
    {
        var (shorter, longer) = one.Length <= other.Length ? (one, other) : (other, one);
        var end = (int)Math.Min(last, one.Length + other.Length - 2);
        var (firsts, ends) = shorter.Length > FewChances ? FindWindows(shorter, longer, end) : default;
        var sum = new WideVector { [end] = default };
        var tail = longer.Sum(end + 1, longer.Length);
        var atEnd = default(WideNumber);
        var products = 0.0;
        for (var i = 0; i < shorter.Length; i++)
        {
            tail += i <= end ? longer[end - i] : default;
            atEnd += shorter[i] * tail;
            var from = Math.Max(i, firsts?[i] ?? 0);
            var count = Math.Clamp((ends?[i] ?? end) - from, 0, longer.Length);
            sum.Add(shorter[i], longer, from - i, from, count);
            products += count;
        }

        spend((WideVector.EntryCost * products) + (CostPerChance * (shorter.Length + (firsts is null ? 0 : end))));
        sum[end] = atEnd;
        return sum;
    }

    // For each count of the first law, the range of the sums to which it adds something. A product is at most that of the two
    // laws' concave envelopes, which for each sum has one peak and falls away from it on both sides.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Firsts, int[] Ends) FindWindows(WideVector one, WideVector other, int end)
    {
        var (a, firstOfA, lastOfA) = Envelope(one);
        var (b, firstOfB, lastOfB) = Envelope(other);
        var firsts = new int[one.Length];
        var ends = new int[one.Length];
        Array.Fill(firsts, end);
        var (peak, low, high) = (firstOfA, firstOfA, firstOfA);
        for (var sum = firstOfA + firstOfB; sum < end && sum <= lastOfA + lastOfB; sum++)
        {
            var (lowest, highest) = (Math.Max(firstOfA, sum - lastOfB), Math.Min(lastOfA, sum - firstOfB));
            peak = Math.Max(peak, lowest);
            peak += peak < highest && a[peak + 1] + b[sum - peak - 1] > a[peak] + b[sum - peak] ? 1 : 0;
            var least = one.OctaveOf(peak) + other.OctaveOf(sum - peak) - NegligibleOctaves;
            (low, high) = (Math.Clamp(low + 1, lowest, peak), Math.Clamp(high - 1, peak, highest));
            while (low > lowest && a[low - 1] + b[sum - low + 1] >= least)
            {
                low--;
            }

            while (high < highest && a[high + 1] + b[sum - high - 1] >= least)
            {
                high++;
            }

            firsts[high] = Math.Min(firsts[high], sum);
            ends[low] = sum + 1;
        }

        for (var i = 1; i < one.Length; i++)
        {
            ends[i] = Math.Max(ends[i], ends[i - 1]);
            firsts[^(i + 1)] = Math.Min(firsts[^(i + 1)], firsts[^i]);
        }

        return (firsts, ends);
    }

    // The least concave function above the octaves, between the first and the last chance that is not 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Octaves, int First, int Last) Envelope(WideVector law)
    {
        var octaves = new double[law.Length];
        var corners = new int[law.Length];
        var count = 0;
        double Slope(int from, int to) => (octaves[to] - octaves[from]) / (to - from);
        for (var i = 0; i < law.Length; i++)
        {
            if (double.IsFinite(octaves[i] = law.OctaveOf(i)))
            {
                while (count > 1 && Slope(corners[count - 2], corners[count - 1]) <= Slope(corners[count - 1], i))
                {
                    count--;
                }

                corners[count++] = i;
            }
        }

        for (var corner = 1; corner < count; corner++)
        {
            var slope = Slope(corners[corner - 1], corners[corner]);
            for (var i = corners[corner - 1] + 1; i < corners[corner]; i++)
            {
                octaves[i] = octaves[i - 1] + slope;
            }
        }

        return (octaves, corners[0], corners[count - 1]);
    }
}
