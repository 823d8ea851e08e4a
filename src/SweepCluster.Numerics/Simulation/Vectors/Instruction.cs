namespace SweepCluster.Numerics.Simulation.Vectors;

/// <summary>What a <see cref="LaneProgram"/> can do. All are exactly rounded, so every width of vector gives the same bits.</summary>
internal enum LaneOperation
{
    // These are read again at each use.
    Literal,
    Constant,
    Load,
    LoadSingles,

    // This reads a row that the program writes, and so keeps its place in the order.
    Reload,

    Add,
    Subtract,
    Multiply,
    Divide,
    MultiplyAdd,
    Sqrt,
    Floor,
    Min,
    Max,

    // A mask has all bits set in the lanes where it holds.
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Xor,
    AndNot,
    Select,

    // On the bits, as unsigned whole numbers.
    AddBits,
    SubtractBits,
    ShiftLeft,
    ShiftRight,
    RotateLeft,

    // These have an effect and no value. The last four end a pass.
    Store,
    StoreLowWords,
    Report,
    Call,
    Repeat,
    Until,
}

/// <summary>The three blocks of rows that a program is given. A row has eight bytes for each lane.</summary>
internal enum Block
{
    Before,
    After,
    Inputs,
}

/// <summary>One operation of a program. Its operands are the places of earlier ones, or −1.</summary>
/// <param name="Number">A literal's bits, a row, a count of bits, or the place of a constant or a function.</param>
internal readonly record struct Instruction(
    LaneOperation Operation,
    int A = -1,
    int B = -1,
    int C = -1,
    long Number = 0,
    Block Block = default
)
{
    public bool IsReadAtEachUse => Operation < LaneOperation.Reload;

    public bool HasEffect => Operation >= LaneOperation.Store;

    public bool EndsPass => Operation >= LaneOperation.Report;

    public IEnumerable<int> Operands => new[] { A, B, C }.Where(operand => operand >= 0);

    /// <summary>Roughly, in cycles.</summary>
    public int Latency =>
        Operation switch
        {
            LaneOperation.Sqrt => 20,
            LaneOperation.Divide => 13,
            >= LaneOperation.Add and <= LaneOperation.Equal => 4,
            _ => IsReadAtEachUse ? 0 : 1,
        };
}
