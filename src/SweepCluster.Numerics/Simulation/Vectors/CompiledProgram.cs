using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Vectors;

/// <summary>A <see cref="LaneProgram"/> that is ready to run. The same instructions are compiled once in a process.</summary>
internal sealed unsafe class CompiledProgram
{
    private const int ProgramsKept = 128;

    private static readonly ConcurrentDictionary<Shape, (Stage[] Stages, int InputRows)> Compiled = new();

    private readonly Stage[] stages;
    private readonly (Evaluator Evaluate, int FirstRow, int Arguments)[] functions;
    private readonly double[] constants;
    private readonly double[] arguments;
    private readonly int lanesInRow;

    public CompiledProgram(LaneProgram program, LaneWidth width, int lanesInRow, CancellationToken cancellation)
    {
        if (Compiled.Count > ProgramsKept)
        {
            Compiled.Clear();
        }

        // Without hardware for them, the narrowest vectors still give the same bits.
        var shape = new Shape(
            program.Instructions,
            program.InputRows,
            width < LaneWidth.Bits128 ? LaneWidth.Bits128 : width,
            lanesInRow
        );
        (stages, InputRows) = Compiled.GetOrAdd(shape, Compile, cancellation);
        functions = [.. program.Functions];
        constants = [.. program.Constants, 0];
        arguments = new double[functions.Select(each => each.Arguments).DefaultIfEmpty().Max()];
        this.lanesInRow = lanesInRow;
    }

    /// <summary>The rows that its block of inputs must have.</summary>
    public int InputRows { get; }

    /// <summary>Computes these lanes, which must be some, and perhaps their neighbours.</summary>
    /// <returns>See <see cref="LaneProgram.Return"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Run(double* before, double* after, double* inputs, ulong lanes)
    {
        var reported = 0UL;
        var active = lanes;
        fixed (double* table = constants)
        {
            for (var next = 0; next < stages.Length; next++)
            {
                var stage = stages[next];
                reported = stage.Pass((nint)before, (nint)after, (nint)inputs, (nint)table, active) & active;
                if (stage.End == LaneOperation.Call)
                {
                    Call(stage.Number, inputs, active);
                }
                else if (stage.End >= LaneOperation.Repeat)
                {
                    next = (reported == 0) == (stage.End == LaneOperation.Repeat) ? stage.Number : next;
                    active = reported == 0 ? lanes : reported;
                }
            }
        }

        return reported;
    }

    private static (Stage[], int) Compile(Shape shape, CancellationToken cancellation)
    {
        var plan = new PassPlan(shape.Instructions, shape.InputRows);
        var stages = new Stage[plan.Passes.Count];
        var loop = 0;
        for (var pass = 0; pass < stages.Length; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            var end = shape.Instructions[plan.Passes[pass][^1]];
            var code = PassCompiler.Compile(shape.Instructions, plan, pass, shape.Width, shape.LanesInRow);
            stages[pass] = new(code, end.Operation, end.Operation == LaneOperation.Until ? loop : (int)end.Number);
            loop = end.Operation == LaneOperation.Repeat ? pass : loop;
            if (end.Operation == LaneOperation.Until)
            {
                stages[loop] = stages[loop] with { Number = pass };
            }
        }

        return (stages, plan.InputRows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Call(int function, double* inputs, ulong lanes)
    {
        var (evaluate, firstRow, count) = functions[function];
        for (; lanes != 0; lanes &= lanes - 1)
        {
            var first = inputs + (firstRow * lanesInRow) + BitOperations.TrailingZeroCount(lanes);
            for (var i = 0; i < count; i++)
            {
                arguments[i] = first[i * lanesInRow];
            }

            *first = evaluate(arguments);
        }
    }

    /// <param name="End">The last operation of the pass.</param>
    /// <param name="Number">The function that is then called, or the stage at the other end of its loop.</param>
    private readonly record struct Stage(VectorPass Pass, LaneOperation End, int Number);

    private sealed record Shape(List<Instruction> Instructions, int InputRows, LaneWidth Width, int LanesInRow)
    {
        public bool Equals(Shape? other) =>
            (InputRows, Width, LanesInRow) == (other?.InputRows, other?.Width, other?.LanesInRow)
            && CollectionsMarshal.AsSpan(Instructions).SequenceEqual(CollectionsMarshal.AsSpan(other!.Instructions));

        public override int GetHashCode() => HashCode.Combine(Instructions.Count, Width, LanesInRow);
    }
}
