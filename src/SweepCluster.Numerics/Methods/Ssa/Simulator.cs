using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Methods.Ssa.Lanes;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>
/// Keeps the kernel's lanes filled until every trajectory has reached the target. Which lane or kernel a trajectory runs in
/// changes only the speed, never its bits.
/// </summary>
internal static unsafe class Simulator
{
    /// <summary>Runs a trajectory for each of <paramref name="times"/>, in the course's unit, and returns their events.</summary>
    public static long Run<TCourse>(
        TCourse course,
        Func<int, Generator<Lanes32>> generators,
        Span<double> times,
        LaneWidth width,
        CancellationToken cancellation
    )
        where TCourse : struct, ICourse =>
        width switch
        {
            LaneWidth.Bits512 => Run<Lanes512, TCourse>(course, generators, times, cancellation),
            LaneWidth.Bits256 => Run<Lanes256, TCourse>(course, generators, times, cancellation),
            LaneWidth.Bits128 => Run<Lanes128, TCourse>(course, generators, times, cancellation),
            _ => Run<Lanes32, TCourse>(course, generators, times, cancellation),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Run<T, TCourse>(
        TCourse course,
        Func<int, Generator<Lanes32>> generators,
        Span<double> times,
        CancellationToken cancellation
    )
        where T : struct, ILanes<T>
        where TCourse : struct, ICourse
    {
        var states = stackalloc LaneState[2];
        var trajectory = stackalloc int[LaneState.Capacity];
        var clock = stackalloc double[LaneState.Capacity];
        LaneState* before = states,
            after = states + 1;
        int live = 0,
            started = 0,
            strays = 0;
        long events = 0;
        while (live > 0 || started < times.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            for (; live < 2 * T.Count && started < times.Length; live++, started++)
            {
                (*before)[live] = course.Begin(generators(started));
                trajectory[live] = started;
                clock[live] = 0;
            }

            if (live > T.Count)
            {
                course.RunBlock<T, On>(before, after, strays);
            }
            else
            {
                course.RunBlock<T, Off>(before, after, strays);
            }

            strays = 0;
            events += live * Walker.BlockLength;
            for (var lane = live - 1; lane >= 0; lane--)
            {
                if (after->Void[lane] == 0)
                {
                    clock[lane] += BitConverter.Int32BitsToSingle(after->Elapsed[lane]);
                    strays += course.IsStray(after->Rung[lane]) ? 1 : 0;
                    continue;
                }

                var walker = (*before)[lane];
                var (elapsed, walked) = course.Walk(ref walker);
                clock[lane] += elapsed;
                events -= Walker.BlockLength - walked;
                (*after)[lane] = walker;
                strays++;
                if (walker.Rung == course.Target)
                {
                    times[trajectory[lane]] = clock[lane];
                    live--;
                    (*after)[lane] = (*after)[live];
                    trajectory[lane] = trajectory[live];
                    clock[lane] = clock[live];
                }
            }

            var spare = before;
            before = after;
            after = spare;
        }

        return events;
    }
}
