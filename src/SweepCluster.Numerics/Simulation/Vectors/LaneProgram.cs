using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Simulation.Vectors.LaneOperation;

namespace SweepCluster.Numerics.Simulation.Vectors;

/// <summary>
/// Arithmetic on many lanes at once, written down for <see cref="PassCompiler"/>. What is written twice is computed once, and what
/// nothing needs is left out. Its constants and functions are data, so the points of a sweep share the code.
/// </summary>
internal sealed class LaneProgram(int inputRows)
{
    private readonly Dictionary<Instruction, int> places = [];
    private Lane? repeating;

    public List<Instruction> Instructions { get; } = [];

    public List<double> Constants { get; } = [];

    /// <summary>What is evaluated lane by lane. The arguments are in the rows from the first, and the value goes in that one.</summary>
    public List<(Evaluator Evaluate, int FirstRow, int Arguments)> Functions { get; } = [];

    /// <summary>Those of the inputs, and then those that it has added.</summary>
    public int InputRows { get; private set; } = inputRows;

    /// <summary>The lanes that the <see cref="Repeat"/> which is being written is for; outside one, all.</summary>
    public Lane Active => repeating ?? Lane.True;

    /// <summary>A measure of its cost, in which a division or a root counts for more, and a loop for two turns.</summary>
    public int CountOperations()
    {
        var uses = PassPlan.CountUses(Instructions);
        var (count, turns) = (0, 1);
        foreach (var (place, each) in Instructions.Index())
        {
            count += (uses[place] > 0 || each.HasEffect) && !each.IsReadAtEachUse ? turns * (each.Latency > 10 ? 8 : 1) : 0;
            turns = each.Operation switch
            {
                LaneOperation.Repeat => 2,
                Until => 1,
                _ => turns,
            };
        }

        return count;
    }

    public Lane Constant(double value)
    {
        Constants.Add(value);
        return Add(new(LaneOperation.Constant, Number: Constants.Count - 1));
    }

    public Lane Literal(Lane number) => new(this, PlaceOf(number));

    /// <summary>A row that it does not write.</summary>
    public Lane Read(Block block, int row) => Add(new(Load, Number: row, Block: block));

    /// <summary>The singles in the first half of such a row.</summary>
    public Lane ReadSingles(Block block, int row) => Add(new(LoadSingles, Number: row, Block: block));

    /// <summary>A row as it is at this place in the program.</summary>
    public Lane ReadNow(Block block, int row) => Append(new(Reload, Number: row, Block: block));

    public void Write(Block block, int row, Lane value) => Append(new(Store, PlaceOf(value), Number: row, Block: block));

    /// <summary>Writes the low 32 bits of each lane to the first half of a row.</summary>
    public void WriteLowWords(Block block, int row, Lane value) =>
        Append(new(StoreLowWords, PlaceOf(value), Number: row, Block: block));

    /// <summary>Adds rows to the inputs, and returns the first.</summary>
    public int AddRows(int count) => (InputRows += count) - count;

    public LaneVariable Variable(Lane start)
    {
        var variable = new LaneVariable(this, AddRows(1));
        Write(Block.Inputs, variable.Row, start);
        return variable;
    }

    /// <summary>A function that has no vector form.</summary>
    public Lane Call(Evaluator function, params Lane[] arguments)
    {
        var first = AddRows(Math.Max(1, arguments.Length));
        foreach (var (i, argument) in arguments.Index())
        {
            Write(Block.Inputs, first + i, argument);
        }

        Functions.Add((function, first, arguments.Length));
        Append(new(LaneOperation.Call, Number: Functions.Count - 1));
        return ReadNow(Block.Inputs, first);
    }

    /// <summary>Takes a body again and again for the lanes of a mask. It leaves its results in variables, and has no such loop.</summary>
    /// <param name="body">It returns the mask of the lanes that need it again.</param>
    public void Repeat(Lane lanes, Func<Lane> body)
    {
        var pending = Variable(lanes);
        Append(new(LaneOperation.Repeat, PlaceOf(lanes)));
        var first = Instructions.Count;
        repeating = pending.Value;
        var again = body() & Active;
        Write(Block.Inputs, pending.Row, again);
        Append(new(Until, PlaceOf(again)));
        repeating = null;

        // Other lanes have not computed these.
        foreach (var instruction in Instructions.Skip(first).Where(each => !each.IsReadAtEachUse))
        {
            places.Remove(instruction);
        }
    }

    /// <summary>Ends the program, which then returns a bit for each lane of this mask.</summary>
    public void Return(Lane mask) => Append(new(Report, PlaceOf(mask)));

    public Lane Add(LaneOperation operation, Lane x, Lane? y, Lane? z, int number) =>
        Add(new(operation, PlaceOf(x), PlaceOf(y), PlaceOf(z), number));

    private int PlaceOf(Lane? lane) =>
        lane is not { } value ? -1
        : value.Program is null ? Add(new(LaneOperation.Literal, Number: BitConverter.DoubleToInt64Bits(value.Number))).Place
        : value.Place;

    private Lane Add(Instruction instruction) =>
        new(this, places.TryGetValue(instruction, out var place) ? place : places[instruction] = Append(instruction).Place);

    private Lane Append(Instruction instruction)
    {
        Instructions.Add(instruction);
        return new(this, Instructions.Count - 1);
    }
}

/// <summary>A row of inputs that a program changes.</summary>
internal readonly record struct LaneVariable(LaneProgram Program, int Row)
{
    /// <summary>Within a <see cref="LaneProgram.Repeat"/>, setting it changes only the lanes that are being repeated.</summary>
    public Lane Value
    {
        get => Program.ReadNow(Block.Inputs, Row);
        set => Program.Write(Block.Inputs, Row, Program.Active.Then(value, Value));
    }
}
