using System.Numerics;
using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>Keeps a run of a batch in each lane, and records it on the way. A lane whose run is over starts the next at once.</summary>
internal sealed unsafe class LaneSimulator(LaneRuns lanes, ObservedPath observed, CancellationToken cancellation)
{
    private readonly PathSimulator path = observed.Path;
    private readonly double[] times = observed.Times;
    private readonly StateSums? sums = observed.Sums;
    private readonly RunCursor[] cursors = new RunCursor[lanes.Lanes];

    // The clock at which each run goes back to the path, to be counted and checked, and the earliest of those.
    private readonly long[] checks = new long[lanes.Lanes];
    private long nextCheck;
    private int live;
    private SampleRange waiting;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(SampleRange range)
    {
        (waiting, nextCheck, live) = (range, long.MaxValue, 0);
        while (live < lanes.Lanes && StartNext(live))
        {
            live++;
        }

        while (live > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var late = lanes.Advance(ulong.MaxValue >> (64 - live));
            var due = lanes.Clock >= nextCheck ? FindLanesToCheck() : 0;

            var stopped = sums is null ? late : Record(late);

            // From the top, since a lane that falls empty takes over the highest one.
            for (var marked = stopped | due; marked != 0;)
            {
                var lane = BitOperations.Log2(marked);
                marked ^= 1UL << lane;
                TakeBack(lane, lanes.CountUpTo(lane, lanes.Stop(lane)));
            }
        }
    }

    private ulong FindLanesToCheck()
    {
        var due = 0UL;
        nextCheck = long.MaxValue;
        for (var lane = 0; lane < live; lane++)
        {
            due |= checks[lane] <= lanes.Clock ? 1UL << lane : 0;
            nextCheck = checks[lane] <= lanes.Clock ? nextCheck : Math.Min(nextCheck, checks[lane]);
        }

        return due;
    }

    // Records the times that ordinary steps have passed, which see the state before them. Returns the lanes with another step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Record(ulong late)
    {
        var (own, into, stopped) = (lanes, sums!, 0UL);
        for (; late != 0; late &= late - 1)
        {
            var lane = BitOperations.TrailingZeroCount(late);
            var stop = own.Stop(lane);
            ref var next = ref cursors[lane].Time;
            for (var steps = own.CountWithin(lane); steps < own.Steps;)
            {
                if (!(own.At(lane, steps + 1, KernelRows.Time) <= stop))
                {
                    stopped |= 1UL << lane;
                    break;
                }

                if (into.AreAllSizes)
                {
                    into.AddSizes(next, (double*)Unsafe.AsPointer(ref own.At(lane, steps, KernelRows.FirstSize)), own.Lanes);
                }
                else
                {
                    own.Show(lane, steps);
                    into.Add(next, path.State);
                }

                var limit = own.Limit(lane) = double.MinNative(stop, times[++next]);
                if (own.At(lane, own.Steps, KernelRows.Time) <= limit)
                {
                    break;
                }

                steps = own.CountUpTo(lane, limit);
            }
        }

        return stopped;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBack(int lane, int steps)
    {
        ref var cursor = ref cursors[lane];
        lanes.Take(lane, steps);
        for (var quiet = lanes.QuietUntil(lane, steps); times[cursor.Time] < quiet; cursor.Time++)
        {
            sums!.Add(cursor.Time, path.State);
        }

        var isOpen = lanes.Finish(lane, steps, double.IsInfinity(times[^1])) || observed.Step(ref cursor);
        if ((isOpen && TryPut(lane)) || StartNext(lane) || lane == --live)
        {
            return;
        }

        lanes.Take(live, lanes.Steps);
        cursor = cursors[live];
        Put(lane, checks[live]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool StartNext(int lane)
    {
        while (waiting.Count > 0)
        {
            cursors[lane] = observed.Start(waiting.First);
            waiting = new(waiting.First + 1, waiting.End);
            if (TryPut(lane))
            {
                return true;
            }
        }

        return false;
    }

    // First takes the steps that the kernel cannot. Returns false if the run is then over.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPut(int lane)
    {
        while (!path.IsPlain)
        {
            if (!observed.Step(ref cursors[lane]))
            {
                return false;
            }
        }

        Put(lane, lanes.Clock + path.StepsToNextCheck);
        return true;
    }

    // A record that reads the noise needs it at its own time, and so is a stop.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int lane, long check)
    {
        var next = times[cursors[lane].Time];
        lanes.Put(lane, observed.RecordsNoise ? next : times[^1]);
        lanes.Limit(lane) = Math.Min(lanes.Stop(lane), next);
        checks[lane] = check;
        nextCheck = Math.Min(nextCheck, check);
    }
}
