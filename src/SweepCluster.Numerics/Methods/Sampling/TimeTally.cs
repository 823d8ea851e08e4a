using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Sampling;

/// <summary>Gathers passage times into a <see cref="Tally"/>, which <see cref="TimeSummary"/> reads.</summary>
/// <param name="horizons">In rising order.</param>
/// <param name="exact">
/// The exact moments, if they are known. They bound the error from below, and play no part in the mean.
/// </param>
internal sealed class TimeTally(double[] horizons, PassageMoments? exact = null)
{
    /// <summary>A bin is at most 0.1% wide, and a quantile is placed within its bin.</summary>
    public const int BinBits = 10;

    // The places of the totals. The exact cv and the sds are added once per sample. Earlier versions had the first four.
    public const int Times = 0;
    public const int Squares = 1;
    public const int ExactCv = 2;
    public const int ExactSd = 3;
    public const int RunsThatCanFail = 4;
    public const int RunsAtCeiling = 5;
    public const int SdOfPilot = 6;

    public static readonly Quantity[] Quantities = [Quantity.Log10Mean, Quantity.Cv, Quantity.RelativeError, Quantity.Samples];

    private const long LeastExponent = -1074;

    private readonly TotalBuilder times = new();
    private readonly TotalBuilder squares = new();
    private readonly Dictionary<long, long[]> binsByOctave = [];
    private readonly long[] firstWithin = new long[horizons.Length + 1];
    private long atCeiling;

    /// <summary>Whether the chance of success is asked for.</summary>
    public bool CanFail { get; init; }

    /// <summary>Without the exact moments, this bounds the error from below.</summary>
    public double PilotSd { get; init; }

    /// <summary>Adds a run that succeeded at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(WideNumber time)
    {
        times.Add(time);
        squares.Add(time * time);

        // An intervention can end a passage at time 0, which has no octave.
        var (mantissa, exponent) = time.IsZero ? (1, LeastExponent) : time.Parts;
        if (!binsByOctave.TryGetValue(exponent, out var bins))
        {
            bins = new long[1 << BinBits];
            binsByOctave[exponent] = bins;
        }

        bins[(int)(Math.Max(0, mantissa - 1) * (1 << BinBits))]++;
        var place = horizons.Length == 0 ? 0 : horizons.AsSpan().BinarySearch(time.ToDouble());
        firstWithin[place < 0 ? ~place : place]++;
    }

    /// <summary>Adds a run that failed, or was stopped at the last horizon.</summary>
    public void AddUnsuccessful() => firstWithin[^1]++;

    /// <summary>Notes that max_size cut a jump short in one of the runs.</summary>
    public void CountCeiling() => atCeiling++;

    public Tally Build(long events)
    {
        var samples = firstWithin.Sum();
        var bins = new List<(long Bin, long Count)>();
        foreach (var (exponent, counts) in binsByOctave.OrderBy(octave => octave.Key))
        {
            for (var i = 0; i < counts.Length; i++)
            {
                if (counts[i] > 0)
                {
                    bins.Add(((exponent << BinBits) + i, counts[i]));
                }
            }
        }

        var within = 0L;
        Total[] totals =
        [
            times.Build(),
            squares.Build(),
            Total.Of(new(exact?.Cv ?? 0), samples),
            Total.Of(exact?.Variance.Sqrt() ?? default, samples),
        ];
        if (CanFail || exact is null)
        {
            totals = [.. totals, new(CanFail ? samples : 0, 0), new(atCeiling, 0), Total.Of(new(PilotSd), samples)];
        }

        return new(samples, events, totals, [.. bins], [.. horizons.Select((horizon, i) => (horizon, within += firstWithin[i]))]);
    }
}
