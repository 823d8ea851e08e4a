using System.Collections.Concurrent;
using SweepCluster.Numerics.Simulation.Lanes;
using Code = System.Linq.Expressions.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// Compiles the ordinary step of <see cref="PathSimulator"/> for vectors: rates, wait, choice, jump and exits, without a branch.
/// A small model is one loop. A large one is several, which pass values through rows, since the JIT does not optimise long methods.
/// </summary>
internal sealed class KernelCompiler
{
    private const int LargestPass = 150;
    private const int MostNodesInOnePass = 200;
    private const int KernelsKept = 64;

    private static readonly ConcurrentDictionary<(string Shape, LaneWidth Width), VectorPass[]> Kernels = new();

    private readonly KernelSource source;
    private readonly LaneWidth width;
    private readonly CancellationToken cancellation;
    private readonly List<VectorPass> passes = [];
    private readonly Dictionary<int, Code> kept = [];
    private readonly Dictionary<int, Code> passed = [];
    private VectorCode code;
    private VectorFormulas before;
    private VectorFormulas after;

    private KernelCompiler(KernelSource source, LaneWidth width, CancellationToken cancellation)
    {
        this.source = source;
        this.width = width;
        this.cancellation = cancellation;
        code = new(width);
        before = new(code, code.Before);
        after = new(code, code.After);
    }

    private bool IsSplit => source.Nodes > MostNodesInOnePass;

    private int LastEvent => source.Rates.Length - 1;

    // After the source's inputs come the cumulative rates, and then the choice.
    private int ChoiceSlot => source.Rates.Length;

    public static int CountInputRows(KernelSource source) => source.InputRows + source.Rates.Length + 1;

    /// <summary>The passes of one step, in order. Each shape is compiled once in a process.</summary>
    public static VectorPass[] Compile(KernelSource source, LaneWidth width, CancellationToken cancellation)
    {
        if (Kernels.Count > KernelsKept)
        {
            Kernels.Clear();
        }

        return Kernels.GetOrAdd((source.Shape, width), _ => new KernelCompiler(source, width, cancellation).CompileStep());
    }

    private VectorPass[] CompileStep()
    {
        for (var i = 0; i <= LastEvent; i++)
        {
            AddRate(i);
            EndPassIfFull();
        }

        AddWaitAndChoice();
        var moves = source.Jumps.SelectMany((jumps, i) => (jumps ?? []).Select(jump => (jump.Species, Event: i, jump.Size))).ToLookup(move => move.Species);
        for (var species = 0; species < source.SizeLimits.Length; species++)
        {
            AddJumps(species, [.. moves[species].Select(move => (move.Event, move.Size))]);
        }

        foreach (var varying in Enumerable.Range(0, source.Jumps.Length).Where(i => source.Jumps[i] is null))
        {
            code.Require(Code.OnesComplement(WhereChosen(varying, code.Call("AsDouble", code.AllBits(-1)))));
            EndPassIfFull();
        }

        foreach (var exit in source.Exits)
        {
            code.Require(Code.OnesComplement(after.Mask(exit)));
        }

        foreach (var (i, trigger) in source.Triggers.Index())
        {
            code.Require(code.Call("Equals", Code.And(after.Mask(trigger), code.All(1)), code.Load(code.Inputs, LaneRows.FirstTrigger + i)));
            EndPassIfFull();
        }

        return [.. passes, code.Compile()];
    }

    private void EndPassIfFull()
    {
        if (IsSplit && code.Size > LargestPass)
        {
            cancellation.ThrowIfCancellationRequested();
            passes.Add(code.Compile());
            code = new(width);
            before = new(code, code.Before);
            after = new(code, code.After);
            kept.Clear();
            passed.Clear();
        }
    }

    private void Keep(int slot, Code value)
    {
        kept[slot] = code.Let(value);
        if (IsSplit)
        {
            code.Store(code.Inputs, source.InputRows + slot, kept[slot]);
        }
    }

    private Code Kept(int slot) => kept.TryGetValue(slot, out var value) ? value : code.Load(code.Inputs, source.InputRows + slot);

    private void AddRate(int i)
    {
        var rate = code.Let(before.Value(source.Rates[i]));
        if (!VectorFormulas.IsNonNegative(source.Rates[i]))
        {
            code.Require(code.Call("GreaterThanOrEqual", rate, code.All(0)));
        }

        Keep(i, i == 0 ? rate : Code.Add(Kept(i - 1), rate));
    }

    private void AddWaitAndChoice()
    {
        var bits = NextBits();
        var total = code.Let(source.HasEnvironment ? Code.Add(Kept(LastEvent), code.Load(code.Inputs, LaneRows.LeaveRate)) : Kept(LastEvent));
        var wait = code.Let(Code.Divide(Exponential(Uniform(code.ReverseBytes(bits))), total));

        // This fails if a rate is infinite or not a number.
        code.Require(code.Call("GreaterThan", wait, code.All(0)));
        var time = code.Let(Code.Add(code.Load(code.Before, LaneRows.Time), wait));
        code.Store(code.After, LaneRows.Time, time);
        code.FlagLate(code.Call("GreaterThanOrEqual", time, code.Load(code.Inputs, LaneRows.TimeLimit)));
        Keep(ChoiceSlot, Code.Multiply(Uniform(bits), total));
        if (source.HasEnvironment)
        {
            code.Require(code.Call("LessThan", Kept(ChoiceSlot), Kept(LastEvent)));
        }
    }

    private void AddJumps(int species, (int Event, InputNode Size)[] moves)
    {
        var size = before.Value(new SizeNode(species));
        foreach (var move in moves)
        {
            size = code.Let(Code.Add(size, WhereChosen(move.Event, after.Value(move.Size))));
            if (IsSplit && code.Size > LargestPass)
            {
                code.Store(code.After, LaneRows.FirstSize + species, size);
                EndPassIfFull();
                size = code.Let(code.Load(code.After, LaneRows.FirstSize + species));
            }
        }

        code.Store(code.After, LaneRows.FirstSize + species, size);
        after.SetSize(species, size);
        if (moves.Any(move => !move.Size.IsNonNegative))
        {
            code.Require(code.Call("GreaterThanOrEqual", size, code.All(0)));
        }

        if (moves.Length > 0)
        {
            code.Require(code.Call("LessThanOrEqual", size, after.Value(source.SizeLimits[species])));
        }

        EndPassIfFull();
    }

    // The value in the lanes that chose this event, and 0 in the others.
    private Code WhereChosen(int i, Code value)
    {
        value = i == 0 ? value : Code.And(value, IsPast(i - 1));
        return i == LastEvent ? value : code.Call("AndNot", value, IsPast(i));
    }

    private Code IsPast(int i)
    {
        if (!passed.TryGetValue(i, out var mask))
        {
            mask = code.Let(code.Call("GreaterThanOrEqual", Kept(ChoiceSlot), Kept(i)));
            passed[i] = mask;
        }

        return mask;
    }

    /// <summary>As <see cref="Variates.Bits"/>.</summary>
    private Code NextBits()
    {
        Code Word(int row) => code.Let(code.Call("AsUInt64", code.Load(code.Before, row)));
        Code Rotate(Code word, int count) => Code.Or(Code.LeftShift(word, Code.Constant(count)), Code.RightShift(word, Code.Constant(64 - count)));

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

    /// <summary>As <see cref="StepDraw.Choice"/>.</summary>
    private Code Uniform(Code bits)
    {
        var aboveOne = Code.Or(Code.RightShift(bits, Code.Constant(12)), code.AllBits(StepDraw.BitsOfOne));
        return code.Let(Code.Subtract(code.Call("AsDouble", aboveOne), code.All(StepDraw.AlmostOne)));
    }

    /// <summary>As <see cref="StepDraw.Wait"/>. AVX2 cannot convert the exponent, so it is put in the last bits of 2^52.</summary>
    private Code Exponential(Code uniform)
    {
        const long TwoTo52 = 1L << 52;
        var shifted = code.Let(Code.Add(code.Call("AsUInt64", uniform), code.AllBits(StepDraw.BitsOfOne - StepDraw.BitsOfHalfRootTwo)));
        var exponent = Code.Or(Code.RightShift(shifted, Code.Constant(52)), code.AllBits(BitConverter.DoubleToInt64Bits(TwoTo52)));
        var power = Code.Subtract(code.Call("AsDouble", exponent), code.All(TwoTo52 + 1023));
        var m = code.Let(code.Call("AsDouble", Code.Add(Code.And(shifted, code.AllBits(TwoTo52 - 1)), code.AllBits(StepDraw.BitsOfHalfRootTwo))));
        var s = code.Let(Code.Divide(Code.Subtract(m, code.All(1)), Code.Add(m, code.All(1))));
        var square = code.Let(Code.Multiply(s, s));
        var sum = code.All(StepDraw.Series[0]);
        foreach (var term in StepDraw.Series[1..])
        {
            sum = code.MultiplyAdd(sum, square, code.All(term));
        }

        return code.MultiplyAdd(sum, s, Code.Multiply(power, code.All(-StepDraw.Ln2)));
    }
}
