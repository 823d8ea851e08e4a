using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation.Lanes;
using Code = System.Linq.Expressions.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// The passes that make each lane's <see cref="StepDraw"/> for the step after this one. Each waits on the one before and none on
/// the model's passes, so they go between those. The waits, as singles, fill a vector twice as well.
/// </summary>
internal sealed record DrawPasses(VectorPass Bits, VectorPass Uniforms, VectorPass Waits)
{
    private static readonly ConcurrentDictionary<LaneWidth, DrawPasses> Compiled = new();

    public static DrawPasses For(LaneWidth width) => Compiled.GetOrAdd(width, Compile);

    private static DrawPasses Compile(LaneWidth width) =>
        width switch
        {
            LaneWidth.Bits512 => Compile<Lanes512>(width),
            LaneWidth.Bits256 => Compile<Lanes256>(width),
            _ => Compile<Lanes128>(width),
        };

    private static DrawPasses Compile<T>(LaneWidth width)
        where T : struct, ILanes<T>
    {
        var code = new VectorCode(width);
        var bits = AdvanceGenerator(code);
        var aboveOne = Code.Or(Code.RightShift(bits, Code.Constant(12)), code.AllBits(StepDraw.BitsOfOne));
        code.Store(code.After, LaneRows.Choice, Code.Subtract(code.Call("AsDouble", aboveOne), code.All(StepDraw.AlmostOne)));
        code.StoreWaitBits(bits);
        return new(
            code.Compile(),
            (_, after, _, _, lanes) => MakeUniforms<T>(after, lanes),
            (_, after, _, _, lanes) => MakeWaits<T>(after, lanes)
        );
    }

    /// <summary>As <see cref="Variates.Bits"/> and then <see cref="VariatesState.NextBits"/>.</summary>
    private static Code AdvanceGenerator(VectorCode code)
    {
        Code Word(int row) => code.Let(code.Call("AsUInt64", code.Load(code.Before, row)));

        var a = Word(0);
        var b = Word(1);
        var ac = code.Let(Code.ExclusiveOr(a, Word(2)));
        var bd = code.Let(Code.ExclusiveOr(b, Word(3)));
        var nextA = code.Let(Code.ExclusiveOr(a, bd));
        var nextD = code.Let(code.RotateLeft(bd, 45));
        code.Store(code.After, 0, nextA);
        code.Store(code.After, 1, Code.ExclusiveOr(b, ac));
        code.Store(code.After, 2, Code.ExclusiveOr(ac, Code.LeftShift(b, Code.Constant(17))));
        code.Store(code.After, 3, nextD);
        return code.Let(Code.Add(code.RotateLeft(code.Let(Code.Add(nextA, nextD)), 23), nextA));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe ulong MakeUniforms<T>(long block, nint lanes)
        where T : struct, ILanes<T>
    {
        var waits = (int*)(block + LaneRows.WaitsOffset);
        for (var lane = (lanes - 1) & -T.Count; lane >= 0; lane -= T.Count)
        {
            T.Store(WaitingTime.Uniform(T.Load(waits + lane)), waits + lane);
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe ulong MakeWaits<T>(long block, nint lanes)
        where T : struct, ILanes<T>
    {
        var waits = (int*)(block + LaneRows.WaitsOffset);
        for (var lane = (lanes - 1) & -T.Count; lane >= 0; lane -= T.Count)
        {
            T.Store(StepDraw.Exponential(T.Load(waits + lane)), waits + lane);
        }

        return 0;
    }
}
