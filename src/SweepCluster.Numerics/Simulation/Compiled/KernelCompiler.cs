using System.Collections.Concurrent;
using SweepCluster.Numerics.Simulation.Lanes;
using Code = System.Linq.Expressions.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// Compiles the ordinary step of <see cref="PathSimulator"/> for vectors: rates, wait, choice, jump and exits, without a branch.
/// The smallest models take one pass. Most have one for the rates and one for the rest, since the processor overlaps the turns of
/// short loops better. A large one has more, since the JIT does not optimise long methods.
/// </summary>
internal sealed class KernelCompiler
{
    private const int LargestPass = 150;
    private const int LargestRatesInOnePass = 12;
    private const int MostNodesInSmallModel = 200;
    private const int KernelsKept = 64;

    private static readonly ConcurrentDictionary<(string Shape, LaneWidth Width), VectorPass[]> Kernels = new();

    private readonly KernelSource source;
    private readonly LaneWidth width;
    private readonly CancellationToken cancellation;
    private readonly List<VectorPass> passes = [];
    private readonly Dictionary<int, Code> kept = [];
    private readonly HashSet<int> filledRows = [];
    private VectorCode code;
    private VectorFormulas before;
    private VectorFormulas after;

    private KernelCompiler(KernelSource source, LaneWidth width, CancellationToken cancellation)
    {
        this.source = source;
        this.width = width;
        this.cancellation = cancellation;
        code = new(width);
        before = new(code, code.Before, filledRows);
        after = new(code, code.After, filledRows);
    }

    private bool IsLarge => source.Nodes > MostNodesInSmallModel;

    private int LastEvent => source.Rates.Length - 1;

    // After the source's inputs come a slot for each event and three more. An event's holds its cumulative rate, and later 1 in
    // the lanes that chose it and 0 in the others.
    private int ChoiceSlot => source.Rates.Length;

    // 1 in the lanes that chose none of the events so far.
    private int RestSlot => ChoiceSlot + 1;

    // The sum of the rates' upper bounds.
    private int HighSlot => ChoiceSlot + 2;

    public static int CountInputRows(KernelSource source) => source.InputRows + source.Rates.Length + 3;

    /// <summary>
    /// The passes of one step, which mark the lanes that must take it again. Each shape is compiled once in a process.
    /// </summary>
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

        if (IsLarge || code.Size > LargestRatesInOnePass)
        {
            EndPass();
        }

        AddWaitAndChoice();
        for (var i = 0; i <= LastEvent; i++)
        {
            MarkChosen(i);
            EndPassIfFull();
        }

        var moves = source
            .Jumps.SelectMany((jumps, i) => (jumps ?? []).Select(jump => (jump.Species, Event: i, jump.Size)))
            .ToLookup(move => move.Species, move => (move.Event, move.Size));
        for (var species = 0; species < source.SizeLimits.Length; species++)
        {
            AddJumps(species, [.. moves[species]]);
        }

        foreach (var exit in source.Exits)
        {
            code.Mark(after.Mask(exit));
        }

        foreach (var (i, trigger) in source.Triggers.Index())
        {
            var held = code.Load(code.Inputs, LaneRows.FirstTrigger + i);
            code.Require(code.Call("Equals", Code.And(after.Mask(trigger), code.All(1)), held));
            EndPassIfFull();
        }

        EndPass();
        var draws = DrawPasses.For(width);
        return [draws.Bits, passes[0], draws.Uniforms, .. passes[1..], draws.Waits];
    }

    private void EndPassIfFull()
    {
        if (IsLarge && code.Size > LargestPass)
        {
            EndPass();
        }
    }

    private void EndPass()
    {
        if (code.Size == 0)
        {
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        passes.Add(code.Compile());
        code = new(width);
        before = new(code, code.Before, filledRows);
        after = new(code, code.After, filledRows);
        kept.Clear();
    }

    private void Keep(int slot, Code value, bool isForLaterPass = false)
    {
        kept[slot] = code.Let(value);
        if (IsLarge || isForLaterPass)
        {
            code.Store(code.Inputs, source.InputRows + slot, kept[slot]);
        }
    }

    private Code Kept(int slot) =>
        kept.TryGetValue(slot, out var value) ? value : code.Load(code.Inputs, source.InputRows + slot);

    private void AddRate(int i)
    {
        var rate = before.RequireNonNegative(source.Rates[i]);
        Keep(i, i == 0 ? rate : Code.Add(Kept(i - 1), rate), isForLaterPass: true);
        if (source.HighRates is not null)
        {
            var high = before.Value(source.HighRates[i]);
            Keep(HighSlot, i == 0 ? high : Code.Add(Kept(HighSlot), high), isForLaterPass: true);
        }
    }

    private void AddWaitAndChoice()
    {
        var total = source.HighRates is null ? Kept(LastEvent) : Code.Multiply(Kept(HighSlot), code.All(Thinning.Slack));
        total = code.Let(source.HasEnvironment ? Code.Add(total, code.Load(code.Inputs, LaneRows.LeaveRate)) : total);
        var wait = code.Let(Code.Divide(code.LoadWaits(), total));

        // This fails if a rate is infinite or not a number. A total of 0 gives a wait that is past any time limit.
        code.Require(code.Call("GreaterThan", wait, code.All(0)));
        var time = code.Let(Code.Add(wait, code.Load(code.Before, LaneRows.Time)));
        code.Store(code.After, LaneRows.Time, time);
        code.MarkLate(code.Call("GreaterThanOrEqual", time, code.Load(code.Inputs, LaneRows.TimeLimit)));
        Keep(ChoiceSlot, Code.Multiply(code.Load(code.Before, LaneRows.Choice), total));
        if (source.HasEnvironment || source.HighRates is not null)
        {
            code.Require(code.Call("LessThan", Kept(ChoiceSlot), Kept(LastEvent)));
        }
    }

    private void MarkChosen(int i)
    {
        var rest = i == 0 ? code.All(1) : code.Let(Kept(RestSlot));
        if (i == LastEvent)
        {
            Keep(i, rest);
        }
        else
        {
            var isPast = code.Let(code.Call("GreaterThanOrEqual", Kept(ChoiceSlot), Kept(i)));
            Keep(i, code.Call("AndNot", rest, isPast));
            Keep(RestSlot, Code.And(isPast, code.All(1)));
        }

        if (source.Jumps[i] is null)
        {
            code.Require(code.Call("Equals", Kept(i), code.All(0)));
        }
    }

    private void AddJumps(int species, (int Event, ConstantNode Size)[] moves)
    {
        var size = before.Value(new SizeNode(species));
        foreach (var move in moves)
        {
            size = code.Let(code.MultiplyAdd(Kept(move.Event), after.Value(move.Size), size));
            if (IsLarge && code.Size > LargestPass)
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
            code.Mark(size);
        }

        if (moves.Length > 0 && source.MayPassLimits)
        {
            code.Mark(code.Call("GreaterThan", size, after.Value(source.SizeLimits[species])));
        }

        EndPassIfFull();
    }
}
