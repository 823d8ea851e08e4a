using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>The two random numbers of one step.</summary>
/// <param name="Wait">Exponential with mean 1, and never 0.</param>
/// <param name="Choice">Uniform between 0 and 1, and never either.</param>
internal readonly record struct StepDraw(double Wait, double Choice)
{
    public const long BitsOfOne = 0x3FF0000000000000;

    /// <summary>Taken from a number in [1, 2), it leaves the midpoint of one of 2^52 cells.</summary>
    public const double AlmostOne = 1 - (1.0 / (1L << 53));

    /// <summary>
    /// From 64 bits. The choice has the top 52, so that no rare event is rounded away. The wait has the bottom 32, and so is
    /// independent of the choice to 2^-32.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StepDraw Of(ulong bits) =>
        new(
            Exponential(WaitingTime.Uniform(new Lanes32((int)bits))).AsSingle,
            BitConverter.UInt64BitsToDouble((bits >> 12) | BitsOfOne) - AlmostOne
        );

    /// <summary>From two draws, so that the wait has all the digits of a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StepDraw Precise(Variates random) => new(random.Exponential(), random.Uniform());

    /// <summary>The event in whose share a choice lies. It takes no branch, which would be mispredicted half the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FindOutcome(double choice, ReadOnlySpan<double> cumulativeRates)
    {
        var outcome = 0;
        foreach (var rate in cumulativeRates)
        {
            outcome += choice >= rate ? 1 : 0;
        }

        return outcome;
    }

    /// <summary>Turns the low 32 bits of draws into their waits, as singles, in rows that are so many numbers apart.</summary>
    public static unsafe void MakeWaits(int* first, int count, int rows, int stride, LaneWidth width)
    {
        if (width == LaneWidth.Bits512)
        {
            MakeWaits<Lanes512>(first, count, rows, stride);
        }
        else if (width == LaneWidth.Bits256)
        {
            MakeWaits<Lanes256>(first, count, rows, stride);
        }
        else
        {
            MakeWaits<Lanes128>(first, count, rows, stride);
        }
    }

    // Two short loops overlap better than one long one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void MakeWaits<T>(int* first, nint count, nint rows, nint stride)
        where T : struct, ILanes<T>
    {
        var end = first + (rows * stride);
        for (var row = first; row < end; row += stride)
        {
            for (var at = row; at < row + count; at += T.Count)
            {
                T.Store(WaitingTime.Uniform(T.Load(at)), at);
            }
        }

        for (var row = first; row < end; row += stride)
        {
            for (var at = row; at < row + count; at += T.Count)
            {
                T.Store(Exponential(T.Load(at)), at);
            }
        }
    }

    /// <summary>The waits as singles. The least, where the uniform rounds to 1, is far below the logarithm's own error.</summary>
    /// <param name="uniform">From <see cref="WaitingTime.Uniform"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Exponential<T>(T uniform)
        where T : struct, ILanes<T> =>
        T.MultiplyAddSingles(WaitingTime.Log2(uniform), WaitingTime.Constant<T>(-0.693147182f), WaitingTime.Constant<T>(1e-9f));
}
