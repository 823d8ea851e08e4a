using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Allee;

/// <summary>
/// <see cref="ExactSum"/> for the Allee model, eight points at once. Each lane works in doubles times a power of two of its
/// own, which is changed between blocks of states. No lane's arithmetic depends on another's, so a point has the same bits
/// in any company; narrower processors run the same eight lanes in parts.
/// </summary>
internal sealed class ExactLanes : IPassageLanes
{
    public const int Count = 8;

    // Within Suits, a block shrinks a time by 1e-53 at most, so from these bounds nothing that matters underflows. A time that
    // grows past 1e154 in one block overflows its square, and that point is solved again in wide numbers.
    private const int StatesPerBlock = 16;
    private const double Smallest = 1e-40;
    private const double Largest = 1e100;

    public static ExactLanes Instance { get; } = new();

    int IPassageLanes.Count => Count;

    public double SecondsPerState => 3e-10;

    public static bool Suits(AlleeModel model) =>
        model is { B: <= 1e3, R: >= 1e-80 and <= 1e3, N: >= 1e-3 and <= 1e15, K: >= 1e-3 };

    /// <summary>Solves up to <see cref="Count"/> passages that suit, in the time of the longest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<Passage> passages, Span<PassageMoments> moments)
    {
        Span<(long, long)> exponents = stackalloc (long, long)[Count];
        var lanes = new Lanes { NearestTarget = long.MaxValue };
        var longest = 0L;
        for (var lane = 0; lane < Count; lane++)
        {
            var passage = passages[Math.Min(lane, passages.Length - 1)];
            var model = (AlleeModel)passage.Model;
            lanes.B[lane] = model.B;
            lanes.R[lane] = model.R;
            lanes.N[lane] = model.N;
            lanes.Crowding[lane] = model.B / model.K;
            lanes.Start[lane] = passage.Start;
            lanes.Target[lane] = passage.Target;
            lanes.Unit[lane] = 1;
            lanes.Ratio[lane] = 1;
            lanes.LatestStart = Math.Max(lanes.LatestStart, passage.Start);
            lanes.NearestTarget = Math.Min(lanes.NearestTarget, passage.Target);
            longest = Math.Max(longest, passage.Target);
        }

        moments.Clear();
        for (long first = 0; first < longest;)
        {
            passages[0].Cancellation.ThrowIfCancellationRequested();
            first = Advance(ref lanes, first, longest);
            for (var lane = 0; lane < passages.Length; lane++)
            {
                if (first >= longest || (first < lanes.Target[lane] && HasStrayed(lanes.Time[lane], lanes.Square[lane])))
                {
                    moments[lane] = Rescale(ref lanes, lane, ref exponents[lane], moments[lane]);
                }
            }
        }

        for (var lane = 0; lane < passages.Length; lane++)
        {
            // Every step toward the target but the net ones makes good a step away.
            var passage = passages[lane];
            var toward = moments[lane].Events;
            moments[lane] =
                moments[lane].Variance.IsFinite && toward.IsFinite
                    ? moments[lane] with
                    {
                        Events = (toward + toward).Less(new(passage.Target - passage.Start)),
                    }
                    : ExactSum.Solve(passage);
        }
    }

    // Moves a lane's sums into wide numbers, and takes its time to the far end of the range if it has left it. The second moment
    // has an exponent of its own, since past the threshold it shrinks only as fast as the time does, and not as its square.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PassageMoments Rescale(ref Lanes lanes, int lane, ref (long Time, long Square) exponents, PassageMoments sums)
    {
        sums = new(
            sums.Mean + new WideNumber(lanes.Mean[lane], exponents.Time),
            sums.Variance + new WideNumber(lanes.Variance[lane], exponents.Square),
            sums.Events + new WideNumber(lanes.Events[lane], exponents.Time)
        );
        lanes.Mean[lane] = lanes.Variance[lane] = lanes.Events[lane] = 0;
        var time = lanes.Time[lane];
        var square = lanes.Square[lane];
        if (HasStrayed(time, square) && double.IsNormal(time) && double.IsNormal(square))
        {
            var shift = (int)Math.Max(-exponents.Time, Math.ILogB(time) - (time > Largest ? -100 : 300));
            var squareShift = Math.ILogB(square) - (2 * (Math.ILogB(time) - shift));
            exponents = (exponents.Time + shift, exponents.Square + squareShift);
            lanes.Time[lane] = Math.ScaleB(time, -shift);
            lanes.Steps[lane] = Math.ScaleB(lanes.Steps[lane], -shift);
            lanes.Square[lane] = Math.ScaleB(square, -squareShift);
            lanes.Unit[lane] = PowerOfTwo(-exponents.Time);
            lanes.Ratio[lane] = PowerOfTwo((2 * exponents.Time) - exponents.Square);
        }

        return sums;
    }

    private static bool HasStrayed(double time, double square) => time is < Smallest or > Largest || square < Smallest * Smallest;

    // What is smaller is far below the last bit, and would only make subnormal numbers, which some processors are slow at.
    private static double PowerOfTwo(long exponent) => exponent < -900 ? 0 : Math.ScaleB(1, (int)exponent);

    // Runs whole blocks until a lane's time leaves the range or all are done, and returns the next index.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Advance(ref Lanes lanes, long first, long longest)
    {
        var b = Load(lanes.B);
        var r = Load(lanes.R);
        var scale = Load(lanes.N);
        var crowding = Load(lanes.Crowding);
        var start = Load(lanes.Start);
        var target = Load(lanes.Target);
        var unit = Load(lanes.Unit);
        var ratio = Load(lanes.Ratio);
        var time = Load(lanes.Time);
        var square = Load(lanes.Square);
        var steps = Load(lanes.Steps);
        var mean = Load(lanes.Mean);
        var variance = Load(lanes.Variance);
        var events = Load(lanes.Events);
        var n = Vector512.Create((double)first);
        var allCountFrom = lanes.LatestStart;
        var allCountUpTo = lanes.NearestTarget;
        var inflow = r * scale;
        var isCrowded = crowding != Vector512<double>.Zero;
        Vector512<double> strays;
        do
        {
            for (var end = Math.Min(longest, first + StatesPerBlock); first < end; first++, n += Vector512<double>.One)
            {
                // One division gives 1/λ = (n + N)/(Bn² + rn + rN). `square` is the step's second moment, and `steps` counts only
                // the events toward the target.
                var wait = (n + scale) / Vector512.FusedMultiplyAdd(Vector512.FusedMultiplyAdd(b, n, r), n, inflow);
                var odds = (isCrowded ? n * Vector512.FusedMultiplyAdd(crowding, n, Vector512<double>.One) : n) * wait;
                time = Vector512.FusedMultiplyAdd(odds, time, wait * unit);
                steps = Vector512.FusedMultiplyAdd(odds, steps, unit);
                var timeSquared = time * time * ratio;
                var spread = Vector512.FusedMultiplyAdd(odds, square, timeSquared);
                square = spread + timeSquared;
                if (first >= allCountFrom && first < allCountUpTo)
                {
                    mean += time;
                    variance += spread;
                    events += steps;
                    continue;
                }

                var counts = Vector512.GreaterThanOrEqual(n, start) & Vector512.LessThan(n, target);
                mean = Vector512.ConditionalSelect(counts, mean + time, mean);
                variance = Vector512.ConditionalSelect(counts, variance + spread, variance);
                events = Vector512.ConditionalSelect(counts, events + steps, events);
            }

            strays =
                Vector512.LessThan(n, target)
                & (
                    Vector512.LessThan(time, Vector512.Create(Smallest))
                    | Vector512.GreaterThan(time, Vector512.Create(Largest))
                    | Vector512.LessThan(square, Vector512.Create(Smallest * Smallest))
                );
        } while (first < longest && strays.AsInt64() == Vector512<long>.Zero);

        time.StoreUnsafe(ref lanes.Time[0]);
        square.StoreUnsafe(ref lanes.Square[0]);
        steps.StoreUnsafe(ref lanes.Steps[0]);
        mean.StoreUnsafe(ref lanes.Mean[0]);
        variance.StoreUnsafe(ref lanes.Variance[0]);
        events.StoreUnsafe(ref lanes.Events[0]);
        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Load(in Row row) => Vector512.LoadUnsafe(in row[0]);

    [InlineArray(Count)]
    private struct Row
    {
        private double first;
    }

    private struct Lanes
    {
        public Row B,
            R,
            N,
            Crowding,
            Start,
            Target;

        /// <summary>The number 1, in the lane's scale.</summary>
        public Row Unit;

        /// <summary>The scale of a squared time over that of the second moment.</summary>
        public Row Ratio;

        public Row Time,
            Square,
            Steps,
            Mean,
            Variance,
            Events;

        public long LatestStart,
            NearestTarget;
    }
}
