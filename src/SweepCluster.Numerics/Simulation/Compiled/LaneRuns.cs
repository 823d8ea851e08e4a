using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Vectors;
using static SweepCluster.Numerics.Simulation.Compiled.KernelRows;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// Runs in the lanes of a <see cref="Kernel"/>. All take a few steps at a time, and keep the states on the way. A run comes from a
/// <see cref="PathSimulator"/>, and goes back to it for the first step that is not ordinary; what its lane did after that is
/// dropped. No run depends on its lane or on its neighbours. One thread only.
/// </summary>
internal sealed unsafe class LaneRuns
{
    private const int CacheLine = 64;

    private readonly Kernel kernel;
    private readonly KernelRows rows;
    private readonly PathSimulator path;
    private readonly LaneWidth width;
    private readonly CompiledProgram begin;
    private readonly CompiledProgram step;
    private readonly CompiledProgram findLate;
    private readonly bool hasWaits;
    private readonly Seat[] seats;
    private readonly double[] draws;

    // Pinned. It has a block of state rows for the start and for each step, and then the inputs.
    private readonly double[] memory;
    private readonly double* states;
    private readonly double* inputs;
    private readonly int blockLength;

    public LaneRuns(Kernel kernel, PathSimulator path, LaneWidth width, CancellationToken cancellation)
    {
        this.kernel = kernel;
        this.path = path;
        this.width = width;
        rows = kernel.Rows;
        (Lanes, Steps) = (kernel.Lanes, kernel.Steps);
        var first = new LaneProgram(kernel.Program.InputRows);
        foreach (var row in rows.Carried)
        {
            first.Write(Block.After, row, first.Read(Block.Before, row));
        }

        for (var word = 0; word < EarlierGenerator - KernelRows.Generator && rows.Moment is null; word++)
        {
            first.Write(Block.Inputs, EarlierGenerator + word, first.ReadNow(Block.Inputs, KernelRows.Generator + word));
        }

        hasWaits = kernel.WriteDraws(first);
        var last = new LaneProgram(kernel.Program.InputRows);
        Lane IsWithin(int steps) => last.Read(Block.After, (steps * rows.Count) + Time) <= last.Read(Block.Inputs, TimeLimit);
        var count = Enumerable.Range(1, Steps - 1).Aggregate(last.Literal(0), (sum, steps) => sum.MinusBits(IsWithin(steps)));
        last.Write(Block.Inputs, StepsWithin, count);
        last.Return(~IsWithin(Steps));
        CompiledProgram Compile(LaneProgram program) => new(program, width, Lanes, cancellation);
        (begin, step, findLate) = (Compile(first), Compile(kernel.Program), Compile(last));

        blockLength = rows.Count * Lanes;
        var length = ((Steps + 1) * blockLength) + (new[] { begin, step, findLate }.Max(each => each.InputRows) * Lanes);
        memory = GC.AllocateArray<double>(length + (CacheLine / sizeof(double)), pinned: true);
        states = (double*)(((nint)Unsafe.AsPointer(ref memory[0]) + CacheLine - 1) & -CacheLine);
        inputs = states + ((Steps + 1) * blockLength);
        seats = new Seat[Lanes];
        draws = new double[kernel is UpdateKernel ? rows.Count - rows.Outcome : 0];
    }

    public int Lanes { get; }

    public KernelRows Rows => rows;

    /// <inheritdoc cref="Kernel.Steps"/>
    public int Steps { get; }

    /// <summary>The steps that a lane has taken if it has always been advanced.</summary>
    public long Clock { get; private set; }

    /// <summary>A state row of a lane, after so many of its latest steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double At(int lane, int steps, int row) => ref states[(steps * blockLength) + (row * Lanes) + lane];

    /// <summary>The time past which <see cref="Advance"/> reports a lane. It must not be after the lane's stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Limit(int lane) => ref Input(lane, TimeLimit);

    /// <summary>The last time at which a step of a lane is ordinary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Stop(int lane) => seats[lane].Stop;

    /// <summary>Puts the path's open run in a lane, which must then be advanced each time until the run is taken back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Put(int lane, double until)
    {
        ref var progress = ref path.Progress;
        var date = kernel is UpdateKernel ? path.NextDate : Math.Min(path.NextDate, path.NextStep);
        until = Math.Min(until, Math.Min(path.Thinning?.LatestTime ?? until, double.MaxValue));
        var stop = Math.Min(until, Math.BitDecrement(date));
        seats[lane] = new(progress, Clock, stop, Math.Min(until, date));
        Limit(lane) = stop;
        var random = path.Random.State;
        var words = (ulong*)inputs + (KernelRows.Generator * Lanes) + lane;
        (words[0], words[Lanes], words[2 * Lanes], words[3 * Lanes]) = (random.A, random.B, random.C, random.D);
        At(lane, Steps, Time) = progress.WaitingSince;
        var sizes = path.State.Sizes;
        for (var species = 0; species < sizes.Length; species++)
        {
            At(lane, Steps, FirstSize + species) = sizes[species];
        }

        Input(lane, LeaveRate) = path.LeaveRate;
        Input(lane, KernelRows.Environment) = path.State.Environment;
        for (var i = 0; i < path.Triggers.Length; i++)
        {
            Input(lane, FirstTrigger + i) = BitConverter.Int64BitsToDouble(path.Triggers[i] ? -1 : 0);
        }

        if (rows.Counted is { } counted)
        {
            At(lane, Steps, counted) = kernel is UpdateKernel ? progress.StepsTaken : 0;
            PutOthers(lane);
        }
    }

    /// <summary>Takes the next steps of these lanes.</summary>
    /// <returns>Those of them in which one was not ordinary, or was past the limit.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Advance(ulong lanes)
    {
        var last = states + (Steps * blockLength);
        begin.Run(last, states, inputs, lanes);
        if (hasWaits)
        {
            var waits = (int*)(states + blockLength + ((rows.FirstDraw + EventKernel.WaitDraw) * Lanes));
            StepDraw.MakeWaits(waits, BitOperations.Log2(lanes) + 1, Steps, 2 * blockLength, width);
        }

        for (var before = states; before < last; before += blockLength)
        {
            step.Run(before, before + blockLength, inputs, lanes);
        }

        Clock += Steps;
        var late = findLate.Run(states, states, inputs, lanes);
        GC.KeepAlive(memory);
        return late;
    }

    /// <summary>For a lane that <see cref="Advance"/> has reported: <see cref="CountUpTo"/> its limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountWithin(int lane) => (int)BitConverter.DoubleToInt64Bits(Input(lane, StepsWithin));

    /// <summary>How many of a lane's latest steps are ordinary and not past a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountUpTo(int lane, double time)
    {
        var count = 0;
        var end = states + ((Steps + 1) * blockLength);
        for (var at = states + blockLength + lane; at < end; at += blockLength)
        {
            count += *at <= time ? 1 : 0;
        }

        return count;
    }

    /// <summary>A time before which nothing happens to a lane after these steps, if the path cannot find that out again.</summary>
    public double QuietUntil(int lane, int steps) =>
        rows.Moment is { } row && steps < Steps && !double.IsNaN(At(lane, steps + 1, row))
            ? Math.Min(At(lane, steps + 1, row), seats[lane].Pause)
            : 0;

    /// <summary>Sets the path's state alone to that of a lane after so many of its latest steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Show(int lane, int steps)
    {
        var state = path.State;
        var sizes = state.Sizes;
        var own = states + (steps * blockLength) + lane;
        for (var species = 0; species < sizes.Length; species++)
        {
            sizes[species] = own[(FirstSize + species) * Lanes];
        }

        state.Time = *own;
        state.Environment = rows.Noise is { } row ? own[row * Lanes] : Input(lane, KernelRows.Environment);
    }

    /// <summary>The same with all else that the run remembers, but for its random numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(int lane, int steps)
    {
        Show(lane, steps);
        ref var seat = ref seats[lane];
        ref var progress = ref path.Progress;
        progress = seat.Progress;
        progress.WaitingSince = path.Time;
        var taken = Clock - seat.Since - Steps + steps;
        var events = rows.Counted is null || kernel is UpdateKernel ? taken : (long)At(lane, steps, rows.Counted.Value);
        progress.Events += events;
        progress.IdleSteps += taken - events;
        progress.StepsTaken += kernel is UpdateKernel ? taken : 0;
        progress.Window = rows.Window is { } window ? At(lane, steps, window) : progress.Window;
        progress.MetCeiling |= rows.MetCeiling is { } met && At(lane, steps, met) != 0;
        for (var i = 0; i < path.Triggers.Length; i++)
        {
            path.Triggers[i] = Input(lane, FirstTrigger + i) != 0;
        }

        path.Thinning?.Reset();
    }

    /// <summary>The same as a step's event is about to happen: with its time and noise, and the sizes before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyAtEvent(int lane, int step)
    {
        Copy(lane, step - 1);
        path.State.Time = path.Progress.WaitingSince = At(lane, step, Time);
        path.State.Environment = rows.Noise is { } row ? At(lane, step, row) : path.State.Environment;
    }

    /// <summary>Takes a lane's run back to the path after so many of its latest steps, and counts all that it has taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int lane, int steps)
    {
        Copy(lane, steps);
        ref var before = ref seats[lane].Progress;
        var (events, idle) = (path.Progress.Events - before.Events, path.Progress.IdleSteps - before.IdleSteps);
        path.Work.KernelSteps += events + idle;
        path.Work.Add(events, idle);

        // Where a step is one draw and no more, the path takes it again with the same.
        var isDrawnAgain = rows.Moment is null && steps < Steps;
        var words = (ulong*)inputs + ((isDrawnAgain ? EarlierGenerator : KernelRows.Generator) * Lanes) + lane;
        path.Random.State = new(words[0], words[Lanes], words[2 * Lanes], words[3 * Lanes]);
        for (var left = isDrawnAgain ? steps : 0; left > 0; left--)
        {
            path.Random.Bits();
        }
    }

    /// <summary>After <see cref="Take"/>: lets the path finish the next step, as far as the lane has decided it.</summary>
    /// <returns>Whether that was an event. If not, the path's own next step follows.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Finish(int lane, int steps, bool isUnlimited)
    {
        if (rows.Moment is not { } row || steps == Steps || At(lane, steps + 1, row) is var time && double.IsNaN(time))
        {
            return false;
        }

        var noise = rows.Noise is { } own ? At(lane, steps + 1, own) : path.State.Environment;
        if (time > seats[lane].Stop)
        {
            path.WaitUntil(seats[lane].Pause);
            return false;
        }

        if (kernel is EventKernel)
        {
            return path.TakeCandidate(time, noise, At(lane, steps + 1, rows.Outcome));
        }

        for (var i = 0; i < draws.Length; i++)
        {
            draws[i] = At(lane, steps + 1, rows.Outcome + i);
        }

        path.TakeStep(time, noise, draws, isUnlimited);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Input(int lane, int row) => ref inputs[(row * Lanes) + lane];

    private void PutOthers(int lane)
    {
        ReadOnlySpan<(int?, double)> others =
        [
            (rows.Noise, path.State.Environment),
            (rows.Window, path.Progress.Window),
            (rows.MetCeiling, 0),
        ];
        foreach (var (row, value) in others)
        {
            if (row is not null)
            {
                At(lane, Steps, row.Value) = value;
            }
        }

        Span<double> piece = stackalloc double[TimeTable.Numbers];
        foreach (var (table, row) in kernel.Tables)
        {
            table.Look(path.State.Variables, piece);
            for (var i = 0; i < piece.Length; i++)
            {
                Input(lane, row + i) = piece[i];
            }
        }
    }

    /// <param name="Progress">As the run was put in its lane.</param>
    /// <param name="Since">The clock then.</param>
    /// <param name="Pause">The date or the time limit that the stop is for.</param>
    private record struct Seat(RunProgress Progress, long Since, double Stop, double Pause)
    {
        public RunProgress Progress = Progress;
    }
}
