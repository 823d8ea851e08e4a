using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Lanes;
using static SweepCluster.Numerics.Simulation.Compiled.LaneRows;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// Keeps a run in each lane of the compiled kernel. A lane that the kernel marks takes that step again in
/// <see cref="PathSimulator"/>, and one whose run is over starts the next at once. Lanes change the speed, never the bits.
/// </summary>
internal sealed unsafe class LaneSimulator(
    Problem problem,
    KernelSource source,
    ObservedPath observed,
    LaneWidth width,
    CancellationToken cancellation
)
{
    private const long CheckMask = PathSimulator.EventsBetweenChecks - 1;

    private readonly PathSimulator path = observed.Path;
    private readonly double[] times = observed.Times;
    private readonly StateSums? sums = observed.Sums;
    private readonly VectorPass[] passes = KernelCompiler.Compile(source, width, cancellation);
    private readonly ScalarPart[] parts =
    [
        .. source.ScalarParts.Select(part => new ScalarPart(problem.Model, part.Row, part.Formula)),
    ];

    private readonly Thinning[]? thinnings = observed.Path.Thinning is { } first
        ? [.. Enumerable.Range(0, LaneRows.Lanes).Select(_ => first.Copy())]
        : null;

    private readonly RunCursor[] cursors = new RunCursor[LaneRows.Lanes];

    // For each run, the next date of an intervention or else its time limit.
    private readonly double[] stops = new double[LaneRows.Lanes];

    // Each run's events are held less the steps taken, which all lanes share.
    private readonly RunProgress[] runs = new RunProgress[LaneRows.Lanes];
    private long steps;
    private long nextCheck;
    private int live;
    private SampleRange waiting;
    private double* before;
    private double* after;
    private double* inputs;
    private double* constants;

    public void Run(SampleRange range)
    {
        const int CacheLine = 64;
        var stateLength = (FirstSize + source.SizeLimits.Length) * LaneRows.Lanes;
        var inputLength = KernelCompiler.CountInputRows(source) * LaneRows.Lanes;
        var constantLength = source.Constants.Count * ConstantLanes;
        fixed (double* memory = new double[(2 * stateLength) + inputLength + constantLength + (CacheLine / 8)])
        {
            before = (double*)(((long)memory + CacheLine - 1) & -CacheLine);
            after = before + stateLength;
            inputs = after + stateLength;
            constants = inputs + inputLength;
            foreach (var (row, value) in source.Constants.Index())
            {
                new Span<double>(constants + (row * ConstantLanes), ConstantLanes).Fill(value);
            }

            waiting = range;
            nextCheck = long.MaxValue;
            live = 0;
            while (live < LaneRows.Lanes && StartNext(live))
            {
                live++;
            }

            while (live > 0)
            {
                Step();
            }
        }
    }

    private static ref double At(double* block, int row, nint lane) => ref block[(row * LaneRows.Lanes) + lane];

    private static ref ulong BitsAt(double* block, int row, int lane) => ref ((ulong*)block)[(row * LaneRows.Lanes) + lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step()
    {
        var written = after;
        after = before;
        before = written;
        foreach (var part in parts)
        {
            part.Evaluate(before, inputs, runs.AsSpan(0, live));
        }

        var rare = 0UL;
        foreach (var pass in passes)
        {
            rare |= pass((long)before, (long)after, (long)inputs, (long)constants, live);
        }

        if (++steps == nextCheck)
        {
            rare |= FindLanesToCheck();
        }

        // From the top, since a lane that falls empty takes over the highest one.
        var ordinary = live;
        for (var marked = (rare | BitsAt(inputs, Late, 0)) & (ulong.MaxValue >> (LaneRows.Lanes - live)); marked != 0;)
        {
            var lane = BitOperations.Log2(marked);
            marked ^= 1UL << lane;
            if ((rare & (1UL << lane)) != 0 || !TryRecord(lane))
            {
                ordinary--;
                StepAgain(lane);
            }
        }

        path.CountEvents(ordinary);
    }

    private ulong FindLanesToCheck()
    {
        var due = 0UL;
        nextCheck = long.MaxValue;
        for (var lane = 0; lane < live; lane++)
        {
            due |= ((runs[lane].Events + steps) & CheckMask) == 0 ? 1UL << lane : 0;
            PlanCheck(lane);
        }

        return due;
    }

    private void PlanCheck(int lane) =>
        nextCheck = Math.Min(nextCheck, steps + CheckMask + 1 - ((runs[lane].Events + steps) & CheckMask));

    // An ordinary event that came after some of the times to record. Those see the state before it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryRecord(int lane)
    {
        var time = At(after, Time, lane);
        var stop = stops[lane];
        if (time >= stop || time == At(inputs, TimeLimit, lane))
        {
            return false;
        }

        ref var next = ref cursors[lane].Time;
        do
        {
            if (!sums!.AreAllSizes)
            {
                LoadState(before, lane);
                sums.Add(next, path.State);
            }
            else
            {
                sums.AddSizes(next, before + (FirstSize * LaneRows.Lanes) + lane, LaneRows.Lanes);
            }
        } while (times[++next] < time);

        At(inputs, TimeLimit, lane) = double.MinNative(stop, times[next]);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepAgain(int lane)
    {
        Load(before, lane);
        path.Progress.Events--;
        if ((observed.Step(ref cursors[lane]) && TryStore(lane)) || StartNext(lane) || lane == --live)
        {
            return;
        }

        Load(after, live);
        cursors[lane] = cursors[live];
        if (thinnings is not null)
        {
            thinnings[live] = thinnings[lane];
            thinnings[lane] = path.Thinning!;
        }

        Store(lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool StartNext(int lane)
    {
        path.Thinning = thinnings?[lane];
        while (waiting.Count > 0)
        {
            cursors[lane] = observed.Start(waiting.First);
            waiting = new(waiting.First + 1, waiting.End);
            if (TryStore(lane))
            {
                return true;
            }
        }

        return false;
    }

    // Takes the steps that the kernel cannot. Returns false if the run is then over.
    private bool TryStore(int lane)
    {
        while (path.Status != RunStatus.Open || (path.Progress.Events > 0 && (path.Progress.Events & CheckMask) == 0))
        {
            if (!observed.Step(ref cursors[lane]))
            {
                return false;
            }
        }

        Store(lane);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LoadState(double* block, int lane)
    {
        var sizes = path.State.Sizes;
        for (var species = 0; species < sizes.Length; species++)
        {
            sizes[species] = At(block, FirstSize + species, lane);
        }

        path.State.Environment = At(inputs, LaneRows.Environment, lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(double* block, int lane)
    {
        LoadState(block, lane);
        path.Thinning = thinnings?[lane];
        path.State.Time = At(block, Time, lane);
        path.Progress = runs[lane];
        path.Progress.Events += steps;
        path.Progress.WaitingSince = path.Time;
        path.Random.State = new(BitsAt(block, 0, lane), BitsAt(block, 1, lane), BitsAt(block, 2, lane), BitsAt(block, 3, lane));
        for (var i = 0; i < path.Triggers.Length; i++)
        {
            path.Triggers[i] = At(inputs, FirstTrigger + i, lane) != 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int lane)
    {
        var random = path.Random.State;
        BitsAt(after, 0, lane) = random.A;
        BitsAt(after, 1, lane) = random.B;
        BitsAt(after, 2, lane) = random.C;
        BitsAt(after, 3, lane) = random.D;
        var draw = StepDraw.Of(random.NextBits);
        At(after, Choice, lane) = draw.Choice;
        ((float*)((byte*)after + WaitsOffset))[lane] = (float)draw.Wait;
        At(after, Time, lane) = path.Progress.WaitingSince;
        var sizes = path.State.Sizes;
        for (var species = 0; species < sizes.Length; species++)
        {
            At(after, FirstSize + species, lane) = sizes[species];
        }

        stops[lane] = Math.Min(path.Schedule.Dates.TimeAfter(path.Progress.DatesPassed), times[^1]);
        if (path.Thinning is { } thinning)
        {
            StoreWindow(thinning, lane);
        }

        At(inputs, TimeLimit, lane) = Math.Min(stops[lane], times[cursors[lane].Time]);
        At(inputs, LeaveRate, lane) = path.LeaveRate;
        At(inputs, LaneRows.Environment, lane) = path.State.Environment;
        for (var i = 0; i < path.Triggers.Length; i++)
        {
            At(inputs, FirstTrigger + i, lane) = path.Triggers[i] ? 1 : 0;
        }

        runs[lane] = path.Progress;
        runs[lane].Events -= steps;
        PlanCheck(lane);
    }

    // A record needs the noise at its time, and so is a stop too.
    private void StoreWindow(Thinning thinning, int lane)
    {
        stops[lane] = Math.Min(stops[lane], Math.Min(thinning.End, times[cursors[lane].Time]));
        foreach (var (row, place) in source.WindowParts)
        {
            At(inputs, row, lane) = thinning.RangeOf(place).Low;
            At(inputs, row + 1, lane) = thinning.RangeOf(place).High;
        }
    }
}
