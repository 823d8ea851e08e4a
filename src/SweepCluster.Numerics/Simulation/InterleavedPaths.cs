using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Follows a batch of runs of a model that has a tree of rates. Each event is one long chain of dependent operations, so several
/// paths take turns, a part of a step each, and the processor overlaps them. That changes the speed, never the bits.
/// </summary>
internal sealed class InterleavedPaths(ObservedPath[] paths)
{
    public const int Count = 4;

    private readonly Turn[] turns = Array.ConvertAll(paths, path => new Turn(path));
    private SampleRange waiting;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(SampleRange range)
    {
        waiting = range;
        var depth = paths[0].Path.Tree!.Rates.Depth;
        var live = turns.TakeWhile(StartNext).ToArray();
        while (live.Length > 0)
        {
            for (var level = 0; level < depth; level++)
            {
                foreach (var turn in live)
                {
                    turn.AddUp(level);
                }
            }

            foreach (var turn in live)
            {
                turn.Draw();
            }

            for (var level = depth - 1; level >= 0; level--)
            {
                foreach (var turn in live)
                {
                    turn.Descend(level);
                }
            }

            foreach (var turn in live)
            {
                live = turn.TryTake() || turn.TakeByPath() || StartNext(turn) ? live : [.. live.Except([turn])];
            }
        }
    }

    private bool StartNext(Turn turn)
    {
        if (waiting.Count == 0)
        {
            return false;
        }

        turn.Start(waiting.First);
        waiting = new(waiting.First + 1, waiting.End);
        return true;
    }

    private sealed class Turn(ObservedPath observed)
    {
        private readonly PathSimulator path = observed.Path;
        private readonly RateTree tree = observed.Path.Tree!;
        private readonly SumTree rates = observed.Path.Tree!.Rates;
        private RunCursor cursor;

        // The plain steps that it may take, those that it has taken, and the time before which they must fall.
        private long allowed;
        private long taken;
        private double limit;
        private double leaveRate;
        private double time;
        private double next;
        private double choice;
        private nint place;

        public void Start(long run)
        {
            cursor = observed.Start(run);
            Prepare();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddUp(int level) => rates.AddUp(level);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Draw()
        {
            var draw = StepDraw.Of(path.Random.NextBits);
            var total = rates.Total + leaveRate;
            choice = draw.Choice * total;
            next = choice < rates.Total ? time + (draw.Wait / total) : double.NaN;
            place = 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Descend(int level) => rates.Descend(level, ref place, ref choice);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool TryTake()
        {
            if (taken >= allowed || !(next < limit) || !tree.TryJump((int)place, out var isSettled))
            {
                return false;
            }

            path.Random.Bits();
            time = next;
            taken++;
            if (!isSettled)
            {
                path.Work.KernelSteps--;
                Account();
                path.Settle();
                Prepare();
            }

            return true;
        }

        /// <summary>Returns false if the run is over.</summary>
        public bool TakeByPath()
        {
            Account();
            var isOpen = observed.Step(ref cursor);
            if (isOpen)
            {
                Prepare();
            }

            return isOpen;
        }

        private void Account()
        {
            if (taken > 0)
            {
                path.State.Time = path.Progress.WaitingSince = time;
                path.Progress.Events += taken;
                path.Work.KernelSteps += taken;
                path.Work.Add(taken, 0);
            }
        }

        private void Prepare()
        {
            (allowed, taken) = (path.IsPlain ? path.StepsToNextCheck : 0, 0);
            limit = Math.Min(Math.Min(path.NextDate, path.NextStep), observed.Times[cursor.Time]);
            (time, leaveRate) = (path.Progress.WaitingSince, path.LeaveRate);
            _ = allowed > 0 ? tree.Sum() : 0;
        }
    }
}
