using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;
using Code = System.Linq.Expressions.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// The first two passes of every model's step, which put each lane's <see cref="StepDraw"/> in the input rows. The processor
/// overlaps the turns of short loops much better than those of one long one, and the waits, as singles, fill a vector twice as
/// well.
/// </summary>
internal static class DrawPasses
{
    private static readonly ConcurrentDictionary<LaneWidth, VectorPass[]> Compiled = new();

    public static VectorPass[] For(LaneWidth width) => Compiled.GetOrAdd(width, _ => [CompileDraw(width), ChooseWaits(width)]);

    private static VectorPass CompileDraw(LaneWidth width)
    {
        var code = new VectorCode(width);
        var bits = NextBits(code);
        var aboveOne = Code.Or(Code.RightShift(bits, Code.Constant(12)), code.AllBits(StepDraw.BitsOfOne));
        code.Store(code.Inputs, LaneRows.Choice, Code.Subtract(code.Call("AsDouble", aboveOne), code.All(StepDraw.AlmostOne)));
        code.StoreLowHalves(LaneRows.Wait, bits);
        return code.Compile();
    }

    /// <summary>As <see cref="Variates.Bits"/>.</summary>
    private static Code NextBits(VectorCode code)
    {
        Code Word(int row) => code.Let(code.Call("AsUInt64", code.Load(code.Before, row)));
        static Code Rotate(Code word, int count) =>
            Code.Or(Code.LeftShift(word, Code.Constant(count)), Code.RightShift(word, Code.Constant(64 - count)));

        var a = Word(0);
        var b = Word(1);
        var d = Word(3);
        var bits = code.Let(Code.Add(Rotate(code.Let(Code.Add(a, d)), 23), a));
        var ac = code.Let(Code.ExclusiveOr(a, Word(2)));
        var bd = code.Let(Code.ExclusiveOr(b, d));
        code.Store(code.After, 0, Code.ExclusiveOr(a, bd));
        code.Store(code.After, 1, Code.ExclusiveOr(b, ac));
        code.Store(code.After, 2, Code.ExclusiveOr(ac, Code.LeftShift(b, Code.Constant(17))));
        code.Store(code.After, 3, Rotate(bd, 45));
        return bits;
    }

    private static VectorPass ChooseWaits(LaneWidth width) =>
        width switch
        {
            LaneWidth.Bits512 => (_, _, inputs, _, lanes) => Exponentials<Lanes512>(inputs, lanes),
            LaneWidth.Bits256 => (_, _, inputs, _, lanes) => Exponentials<Lanes256>(inputs, lanes),
            _ => (_, _, inputs, _, lanes) => Exponentials<Lanes128>(inputs, lanes),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe ulong Exponentials<T>(long inputs, nint lanes)
        where T : struct, ILanes<T>
    {
        var waits = (int*)((double*)inputs + (LaneRows.Wait * LaneRows.Lanes)) + LaneRows.Lanes;

        // In the order in which they were written, since a load that spans two stores must wait for both to finish.
        var last = (lanes - 1) & -T.Count;
        for (var lane = last; lane >= 0; lane -= T.Count)
        {
            T.Store(WaitingTime.Uniform(T.Load(waits + lane)), waits + lane);
        }

        for (var lane = last; lane >= 0; lane -= T.Count)
        {
            T.Store(StepDraw.Exponential(T.Load(waits + lane)), waits + lane);
        }

        return 0;
    }
}
